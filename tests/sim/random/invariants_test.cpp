#include <algorithm>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "ergoswarm/mission/load/describe/describe_energy.h"
#include "ergoswarm/mission/load/describe/describe_safety.h"
#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/report/files/recorder.h"
#include "ergoswarm/report/summary.h"
#include "ergoswarm/sim/engine/simulation.h"
#include "ergoswarm/tests/scratch_folder.h"
#include "ergoswarm/tests/sim/random/any_mission.h"
#include "ergoswarm/tests/sim/random/dice.h"

namespace ergoswarm {
namespace {

struct Drawn {
  std::string yaml;
  LoadedMission loaded;
};

Drawn first_accepted_mission(std::uint64_t seed) {
  constexpr int kMostAttempts = 50;
  for (int attempt = 0;; ++attempt) {
    const std::string yaml = any_mission(seed, attempt);
    try {
      return {yaml, parse_mission(yaml, "random.yaml")};
    } catch (const BadInput&) {
      if (attempt == kMostAttempts) throw;
    }
  }
}

bool redraws_keep_outs(const v1::Mission& mission) {
  return std::ranges::any_of(mission.events(), [](const v1::Event& event) {
    return event.send().instruction().has_keep_outs();
  });
}

bool is_finite(const v1::Telemetry& row) {
  const auto all_finite = [](const auto& numbers) {
    return std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); });
  };
  const v1::Estimate& estimate = row.status().estimate();
  return all_finite(row.position()) && all_finite(row.status().view()) &&
         std::isfinite(row.heading_rad() + row.battery() + row.status().age_of_information_s() +
                       estimate.x() + estimate.y() + estimate.error_m());
}

// What must hold of any mission that `check` accepts. Each exception is one that the docs state.
class Invariants : public testing::TestWithParam<int> {
 protected:
  void SetUp() override {
    const std::filesystem::path file = folder_ / "recording.bin";
    Recorder recorder(file, mission_, /*live=*/false);
    Simulation simulation(scenario_);
    while (!simulation.finished()) {
      simulation.advance([&](const v1::Telemetry& row) {
        recorder.add(rows_.emplace_back(row));
        covered_s_[row.agent()] += row.mode() == v1::MODE_COVER ? mission_.time_step_s() : 0;
      });
      look_into_ledgers(simulation);
    }
    for (const v1::Order& order : simulation.orders()) recorder.add(order);
    recorder.finish();
    summary_ = summarise(file);
  }

  void TearDown() override {
    if (HasFailure()) fmt::print("`ergoswarm sim` repeats it from this mission:\n{}", drawn_.yaml);
  }

  // So that a reader can see how often each check has had something to find.
  void print_what_happened() const {
    const auto is_restarted = [](const AgentSummary& agent) { return agent.starts > 1; };
    const std::vector<std::pair<std::string_view, bool>> facts{
        {"obstacles", !scenario_.space().rings().empty()},
        {"beacons", scenario_.has_beacons() && long_silences(mission_).empty()},
        {"unpromised-separation", !long_silences(mission_).empty()},
        {"charging", summary_.energy && summary_.energy->team.charges > 0},
        {"promised-reserve", summary_.energy && is_reserve_promised()},
        {"advice", summary_.advised_share > 0},
        {"search", summary_.search.has_value()},
        {"restart", std::ranges::any_of(summary_.agents, is_restarted)},
        {"new-task", !summary_.replaced_tasks.empty()}};
    fmt::print("had:");
    for (const auto& [name, is_so] : facts) fmt::print("{}{}", is_so ? " " : "", is_so ? name : "");
    fmt::print("\n");
  }

  void expect_finite() const {
    // A recording's reader skips rows that are not.
    EXPECT_EQ(summary_.skipped_entries, 0);
    EXPECT_TRUE(std::ranges::all_of(rows_, is_finite));
    EXPECT_TRUE(std::isfinite(summary_.ergodic_metric.value_or(0) +
                              summary_.settled_metric.value_or(0) +
                              summary_.sensed_share.value_or(0)));
  }

  void expect_inside_the_free_area() const {
    const auto moves = [](const v1::Station& station) { return station.speed_mps() > 0; };
    if (redraws_keep_outs(mission_) && std::ranges::any_of(mission_.stations(), moves)) return;
    EXPECT_EQ(summary_.clearance.violations, 0);
  }

  void expect_separated() const {
    if (long_silences(mission_).empty()) {
      EXPECT_EQ(summary_.separation.violations, 0);
    }
  }

  // An agent is exempt from both while it recovers, so that has to be brief. It also waits to hear
  // from those near it, until it has forgotten them.
  void expect_little_exempt_time() const {
    const double waiting_s = scenario_.has_beacons() ? mission_.safety().timeout_s() : 0;
    for (const AgentSummary& agent : summary_.agents) {
      EXPECT_LE(agent.recovering_s, 60 + waiting_s) << agent.name;
    }
  }

  void expect_above_reserve() const {
    if (!summary_.energy) return;
    EXPECT_EQ(summary_.energy->overbooked_s(), 0);
    const double share_kept = is_reserve_promised() ? 1 : 1.0 / 3;
    for (const EnergyUse& use : summary_.energy->agents) {
      if (!use.least) continue;
      EXPECT_GE(use.least->charge, share_kept * use.least->reserve)
          << mission_.agents(static_cast<int>(use.least->agent)).name() << " at "
          << use.least->time_s << " s";
    }
  }

  void expect_no_time_counted_twice() const {
    constexpr double kRoundingS = 1e-3;
    EXPECT_LE(most_overcounted_s_, kRoundingS);
  }

  void expect_the_same_again_as_resolved() const {
    const Scenario again(parse_mission(drawn_.loaded.resolved_yaml, "resolved.yaml").mission);
    std::size_t rows = 0;
    for (Simulation simulation(again); !simulation.finished() && !HasFailure();) {
      simulation.advance([&](const v1::Telemetry& row) {
        EXPECT_TRUE(row.SerializeAsString() == rows_.at(rows++).SerializeAsString())
            << "agent " << row.agent() << " differs at " << row.time_s() << " s";
      });
    }
  }

 private:
  void look_into_ledgers(const Simulation& simulation) {
    for (std::uint32_t viewer = 0; viewer < covered_s_.size(); ++viewer) {
      const Agent* agent = simulation.agent(viewer);
      for (std::uint32_t of = 0; agent != nullptr && of < covered_s_.size(); ++of) {
        most_overcounted_s_ =
            std::max(most_overcounted_s_, agent->ledger().covered_s(of) - covered_s_[of]);
      }
    }
  }

  [[nodiscard]] bool is_reserve_promised() const {
    return !redraws_keep_outs(mission_) &&
           shortfalls(mission_, assess_sustainability(scenario_)).empty();
  }

  const Drawn drawn_ = first_accepted_mission(GetParam());
  const v1::Mission& mission_ = drawn_.loaded.mission;
  const Scenario scenario_{mission_};
  const ScratchFolder folder_;
  RunSummary summary_;
  std::vector<v1::Telemetry> rows_;
  std::vector<double> covered_s_ = std::vector<double>(scenario_.team_size());
  /// The most by which any ledger has had more of an agent's time than that.
  double most_overcounted_s_ = 0;
};

INSTANTIATE_TEST_SUITE_P(Seed, Invariants, testing::Range(1, 1 + missions_to_fly(40)),
                         testing::PrintToStringParamName());

TEST_P(Invariants, Hold) {
  expect_finite();
  expect_inside_the_free_area();
  expect_separated();
  expect_little_exempt_time();
  expect_above_reserve();
  expect_no_time_counted_twice();
  // This doubles the cost.
  if (GetParam() % 4 == 0) expect_the_same_again_as_resolved();
  print_what_happened();
}

}  // namespace
}  // namespace ergoswarm
