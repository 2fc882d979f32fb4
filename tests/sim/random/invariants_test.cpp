#include <algorithm>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "ergoswarm/mission/load/describe/describe_energy.h"
#include "ergoswarm/mission/load/describe/describe_safety.h"
#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/report/recording.h"
#include "ergoswarm/report/summary.h"
#include "ergoswarm/sim/engine/simulation.h"
#include "ergoswarm/sim/experiments/recorded_simulation.h"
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
    record_simulation(scenario_, recorder, [](double) { return true; });
    summary_ = summarise(file);
    Recording(file).replay({.row = [&](const v1::Telemetry& row) { rows_.push_back(row); }});
  }

  void TearDown() override {
    if (HasFailure()) fmt::print("`ergoswarm sim` repeats it from this mission:\n{}", drawn_.yaml);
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

  // An agent is exempt from both while it recovers, so that has to be brief.
  void expect_little_exempt_time() const {
    for (const AgentSummary& agent : summary_.agents) {
      EXPECT_LE(agent.recovering_s, 60) << agent.name;
    }
  }

  void expect_above_reserve() const {
    if (!summary_.energy) return;
    EXPECT_EQ(summary_.energy->overbooked_s(), 0);
    const bool may_dip = redraws_keep_outs(mission_) ||
                         !shortfalls(mission_, assess_sustainability(scenario_)).empty();
    for (const EnergyUse& use : summary_.energy->agents) {
      if (!use.least) continue;
      EXPECT_GE(use.least->charge, may_dip ? use.least->reserve / 3 : use.least->reserve)
          << mission_.agents(static_cast<int>(use.least->agent)).name() << " at "
          << use.least->time_s << " s";
    }
  }

  // It flies the mission again as resolved, and looks into each agent's ledger on the way.
  void expect_repeatable_with_no_time_counted_twice() const {
    const Scenario again(parse_mission(drawn_.loaded.resolved_yaml, "resolved.yaml").mission);
    std::vector<double> covered_s(again.team_size());
    std::size_t rows = 0;
    bool is_same = true;
    for (Simulation simulation(again); !simulation.finished();) {
      simulation.advance([&](const v1::Telemetry& row) {
        is_same = is_same && rows < rows_.size() &&
                  row.SerializeAsString() == rows_[rows++].SerializeAsString();
        covered_s[row.agent()] += row.mode() == v1::MODE_COVER ? mission_.time_step_s() : 0;
      });
      const double now = time_of(mission_, simulation.step());
      ASSERT_TRUE(is_same) << "the runs part before " << now << " s";
      for (std::uint32_t viewer = 0; viewer < again.team_size(); ++viewer) {
        const Agent* agent = simulation.agent(viewer);
        for (std::uint32_t of = 0; agent != nullptr && of < again.team_size(); ++of) {
          constexpr double kRounding = 1e-3;
          ASSERT_LE(agent->ledger().covered_s(of), covered_s[of] + kRounding)
              << "in the ledger of agent " << viewer << " at " << now << " s, of agent " << of;
        }
      }
    }
    EXPECT_EQ(rows, rows_.size());
  }

 private:
  const Drawn drawn_ = first_accepted_mission(GetParam());
  const v1::Mission& mission_ = drawn_.loaded.mission;
  const Scenario scenario_{mission_};
  const ScratchFolder folder_;
  RunSummary summary_;
  std::vector<v1::Telemetry> rows_;
};

INSTANTIATE_TEST_SUITE_P(Seed, Invariants, testing::Range(1, 1 + missions_to_fly(30)),
                         testing::PrintToStringParamName());

TEST_P(Invariants, Hold) {
  expect_finite();
  expect_inside_the_free_area();
  expect_separated();
  expect_little_exempt_time();
  expect_above_reserve();
  expect_repeatable_with_no_time_counted_twice();
}

}  // namespace
}  // namespace ergoswarm
