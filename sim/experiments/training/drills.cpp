#include "ergoswarm/sim/experiments/training/drills.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/planner/draw.h"
#include "ergoswarm/report/scoring/agent_tally.h"
#include "ergoswarm/report/scoring/scorer.h"
#include "ergoswarm/report/scoring/sensed_target.h"
#include "ergoswarm/sim/engine/simulation.h"

namespace ergoswarm {
namespace {

Point draw_free_place(const v1::Mission& mission, const FreeSpace& space, std::mt19937_64& random) {
  constexpr int kMostTries = 10'000;
  const Box box = area_box(mission);
  for (int tried = 0; tried < kMostTries; ++tried) {
    Point place = box.lower;
    for (int axis = 0; axis < box.dimensions; ++axis)
      place[axis] += draw_between(0.1, 0.9, random) * box.size()[axis];
    if (space.contains(place)) return place;
  }
  return to_point(mission.agents(0).start());
}

// Two to five peaks, from a thirtieth to an eighth of the area in deviation, on a faint ground.
void draw_target(v1::Mission& mission) {
  constexpr double kGround = 0.05;
  std::mt19937_64 random(mission.seed() + 1);
  const Box box = area_box(mission);
  const FreeSpace space = free_space(mission);
  mission.clear_target();
  double peaks_weight = 0;
  for (auto peaks = 2 + random() % 4; peaks > 0; --peaks) {
    v1::TargetLayer& layer = *mission.add_target();
    layer.set_weight(draw_between(0.3, 1, random));
    peaks_weight += layer.weight();
    const Point mean = draw_free_place(mission, space, random);
    const double share = std::exp(draw_between(std::log(1 / 30.0), std::log(1 / 8.0), random));
    v1::TargetLayer::Gaussian& peak = *layer.mutable_gaussian();
    for (int row = 0; row < box.dimensions; ++row) {
      peak.add_mean(mean[row]);
      for (int column = 0; column < box.dimensions; ++column)
        peak.add_covariance(row == column ? std::pow(share * box.size()[row], 2) : 0);
    }
  }
  v1::TargetLayer& ground = *mission.add_target();
  ground.mutable_uniform();
  ground.set_weight(kGround * peaks_weight);
}

// A drill is scored against its own target, so no order may replace that.
void drop_new_targets(v1::Mission& mission) {
  auto& events = *mission.mutable_events();
  const auto sends_target = [](const v1::Event& event) {
    return event.send().instruction().has_target();
  };
  events.erase(std::remove_if(events.begin(), events.end(), sends_target), events.end());
}

Scorer scorer_for(const v1::Mission& mission) {
  Cadence every_step;
  for (std::int64_t step = 0; step <= last_step(mission); ++step)
    every_step.add(time_of(mission, step));
  return {mission, std::vector(mission.agents_size(), every_step)};
}

}  // namespace

Drills::Drills(const std::filesystem::path& file, Overrides overrides)
    : source_name_(file.string()),
      yaml_(read_mission_file(file)),
      overrides_(std::move(overrides)) {
  // The mission may name a file of bands that is yet to be learned.
  overrides_.settings.emplace_back("coordinator.bands=none");
  overrides_.settings.emplace_back("target=[{uniform: {}}]");
  pattern_ = Scenario(load(overrides_.seed)).mission();
  if (has_map(pattern_)) {
    throw BadInput(source_name_ +
                   ": a search, and a method that steers by a map, take no bands; expected a "
                   "mission that covers with horizon or smc");
  }
}

v1::Mission Drills::drill(Purpose purpose, std::uint64_t index) const {
  const std::uint64_t first = std::mt19937_64(pattern_.seed())();
  v1::Mission mission = load((first + index) << 2 | static_cast<std::uint64_t>(purpose));
  draw_target(mission);
  drop_new_targets(mission);
  return mission;
}

v1::Mission Drills::load(std::optional<std::uint64_t> seed) const {
  return parse_mission(yaml_, source_name_, {seed, overrides_.settings}).mission;
}

std::optional<DrillScore> fly_drill(v1::Mission drill, const Allocation& allocation,
                                    Scoring scoring, const CarryOn& carry_on) {
  set_bands(drill, allocation);
  const Scenario scenario(std::move(drill));
  const v1::Mission& mission = scenario.mission();
  Scorer scorer = scorer_for(mission);
  std::optional<SensedTarget> sensed;
  if (scoring == Scoring::kAlsoSeen && SensedTarget::applies_to(mission))
    sensed.emplace(mission, scorer.end_s());

  const Simulation::Observer observe = [&](const v1::Telemetry& row) {
    scorer.add(row.agent(), to_track_row(row));
    if (sensed) sensed->add(row);
  };
  for (Simulation simulation(scenario); !simulation.finished(); simulation.advance(observe)) {
    if (!carry_on()) return std::nullopt;
  }

  const std::optional<Metrics> metrics = scorer.metrics();
  if (!metrics) throw BadInput("no agent ever covers in this mission, so it has no score");
  DrillScore score{metrics->ergodic, metrics->settled};
  if (sensed) score.seen = sensed->history().value.back();
  return score;
}

}  // namespace ergoswarm
