#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sys/types.h>

#include "ergoswarm/deploy/host/descriptor.h"

namespace ergoswarm {

/// A program that cannot outlive this object, or the thread that made it, however that ends. It has
/// a process group of its own, so Ctrl-C reaches only the parent. It shares the parent's standard
/// error and no other descriptor. No call waits for it, except the destructor.
class ChildProcess {
 public:
  struct Exit {
    /// As waitpid(2) gives it.
    int wait_status;

    /// Such as "exit status 1" or "signal 9, Killed".
    [[nodiscard]] std::string describe() const;
  };

  /// No shell sees the arguments. Throws std::system_error if no process can be made.
  ChildProcess(const std::filesystem::path& program, std::vector<std::string> arguments);
  ~ChildProcess();

  [[nodiscard]] pid_t pid() const { return pid_; }

  /// Absent while it runs.
  [[nodiscard]] std::optional<Exit> exit();

  /// Some or all of what it has written to its standard output since the last call.
  [[nodiscard]] std::string read();

  /// Writes a short text to its standard input, unless that is closed.
  void write(std::string_view text);

  /// Does nothing once it has ended, when its pid may be another's.
  void signal(int number);

 private:
  ChildProcess(const std::filesystem::path& program, std::vector<std::string> arguments,
               std::array<int, 2> line);

  Descriptor line_;
  pid_t pid_;
  std::optional<Exit> exit_;
};

}  // namespace ergoswarm
