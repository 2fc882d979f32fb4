#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ergoswarm/tests/system/harness.h"
#include "ergoswarm/tests/system/recorded.h"

namespace ergoswarm {

/// `ergoswarm run` on a group named scout in a 100 m square, in steps of 0.1 s.
class LiveRun {
 public:
  /// Longer than any test waits, for a run that the test ends once it has seen what it needs.
  static constexpr int kEndless = 1500;

  struct Options {
    int agents = 3;
    int duration_s = 20;
    std::string start = "random";
    /// Further keys of the group.
    std::string group = "max_speed: 1";
    /// Further lines of the mission.
    std::string more;
    std::string speedup = "20";
    std::vector<std::string> flags;
    std::string launcher = built("ergoswarm");
  };

  explicit LiveRun(const Options& options);

  /// Shows the launcher's log if the test has failed.
  ~LiveRun();

  [[nodiscard]] Program& launcher() { return launcher_; }
  [[nodiscard]] std::filesystem::path folder() const { return scratch_ / "out"; }

  /// Of the children whose names, as logged, end with `name`.
  [[nodiscard]] std::vector<pid_t> pids(const std::string& name = "") const;

  [[nodiscard]] Recorded recorded() const;

  /// Waits until what has been recorded meets a condition.
  [[nodiscard]] bool shows(const std::function<bool(const Recorded&)>& condition) const;

  /// Waits until each agent has a row at or after a time.
  [[nodiscard]] bool reaches(double time_s) const;

  /// Waits for the end, and expects exit status 0 and a complete recording.
  [[nodiscard]] Recorded finish();

  /// Presses Ctrl-C, and waits for the end.
  [[nodiscard]] Recorded interrupt();

  /// Whether every child that was ever started has ended.
  [[nodiscard]] bool has_no_children() const;

  /// Whether the launcher has left any of its working files in the folder.
  [[nodiscard]] bool has_hidden_files() const;

 private:
  ScratchFolder scratch_;
  Program launcher_;
};

}  // namespace ergoswarm
