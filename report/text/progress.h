#pragma once

#include <chrono>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

namespace ergoswarm {

/// One line of progress on standard error. On a terminal it is a bar, redrawn in place; elsewhere
/// it is a plain line every few seconds, and so nothing for a short job. Any thread may call it.
class Progress {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Progress(std::string label);
  ~Progress() { clear(); }

  /// `share` runs from 0 to 1, if it is known. Calls that come too soon after the last line are
  /// dropped.
  void show(std::optional<double> share, std::string_view detail,
            Clock::time_point now = Clock::now());

  /// Takes the bar off the terminal, so that other text can be printed.
  void clear();

 private:
  std::string label_;
  bool on_terminal_;
  std::mutex mutex_;
  Clock::time_point next_line_;
  bool drawn_ = false;
};

}  // namespace ergoswarm
