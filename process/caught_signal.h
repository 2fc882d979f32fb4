#pragma once

#include <csignal>

namespace ergoswarm {

/// While it lives, one signal is only noted, for a loop that polls. A SIGHUP that nohup has made
/// the process ignore stays ignored.
class CaughtSignal {
 public:
  explicit CaughtSignal(int number);
  ~CaughtSignal() { sigaction(number_, &before_, nullptr); }

  CaughtSignal(const CaughtSignal&) = delete;
  CaughtSignal& operator=(const CaughtSignal&) = delete;

  [[nodiscard]] bool has_come() const;

  /// The same, and forgets that it came.
  bool take();

 private:
  int number_;
  struct sigaction before_ {};
};

}  // namespace ergoswarm
