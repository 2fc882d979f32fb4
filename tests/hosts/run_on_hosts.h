#pragma once

#include <memory>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "ergoswarm/tests/hosts/harness/lan.h"
#include "ergoswarm/tests/system/recorded.h"

namespace ergoswarm {

/// `ergoswarm run` from the laptop into its folder `out`, on a group named scout in a 100 m square.
class RunOnHosts : public LanTest {
 protected:
  using Options = std::vector<std::string>;

  /// Longer than any test waits, for a run that the test ends once it has seen what it needs.
  static constexpr int kEndless = 1500;

  /// Shows the last launcher's log if the test has failed.
  void TearDown() override;

  /// `more` holds the hosts, and any further lines. `group` holds further keys of the group.
  void write_mission(int agents, int duration_s, const std::string& more,
                     const std::string& group = "max_speed: 1");

  /// Each ends any earlier launcher. Missions run at ten times the clock's speed.
  Program& launch(const Options& options = {});
  Program& attach(const Options& options = {});

  [[nodiscard]] std::string output() const { return launcher_->output(); }
  [[nodiscard]] bool says(const std::string& text) const;
  [[nodiscard]] Recorded recorded() { return Recorded::read(laptop().file("out")); }
  [[nodiscard]] bool keeps(const std::string& file);

  /// Waits until the agent has a row at or after a time.
  [[nodiscard]] bool reaches(int agent, double time_s);

  /// Of the agent's latest process, as its host numbers them.
  [[nodiscard]] std::string pid(const std::string& agent) const;

  /// Waits for the end, and expects exit status 0 and a complete recording.
  [[nodiscard]] Recorded finish();

  /// Presses Ctrl-C, and expects exit status 0.
  [[nodiscard]] Recorded interrupt();

  /// How many agents have a process there.
  [[nodiscard]] static int flying_on(const TestHost& host);

  /// Waits until no process and no file of a run is left there.
  [[nodiscard]] static bool comes_clean(const TestHost& host);

 private:
  Program& start(Options command, const Options& options);

  std::unique_ptr<Program> launcher_;
};

}  // namespace ergoswarm
