#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

#include "ergoswarm/tests/scratch_folder.h"
#include "ergoswarm/transport/zmq/event_loop.h"

namespace ergoswarm {

/// Whether the condition comes true within a minute.
[[nodiscard]] bool eventually(const std::function<bool()>& condition);

/// The same, running the loop meanwhile.
[[nodiscard]] bool eventually(EventLoop& loop, const std::function<bool()>& condition);

/// False for a process that has ended, even if nobody has collected its status.
[[nodiscard]] bool is_alive(pid_t pid);

/// One of this build's programs, or of those in $ERGOSWARM_PROGRAM_DIR.
[[nodiscard]] std::string built(const std::string& name);

/// A program run as from a shell, and killed if the test ends first.
class Program {
 public:
  explicit Program(std::vector<std::string> command);
  ~Program();

  void signal(int number) const;

  /// As a shell gives it: 128 and the signal's number if one ended it. Absent while it runs.
  [[nodiscard]] std::optional<int> status();

  /// Absent if it does not end.
  [[nodiscard]] std::optional<int> wait();

  /// Standard output and standard error so far.
  [[nodiscard]] std::string output() const { return folder_.read("output"); }

 private:
  ScratchFolder folder_;
  pid_t pid_ = 0;
  std::optional<int> status_;
};

}  // namespace ergoswarm
