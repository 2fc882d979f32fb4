#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sys/types.h>

#include "ergoswarm/process/descriptor.h"

namespace ergoswarm {

/// How a child is tied to its parent.
enum class Bond {
  /// It has a process group of its own, so Ctrl-C reaches only the parent. It dies with the
  /// ChildProcess, or the thread that made it, however that ends.
  kDependent,
  /// It is of the parent's process group. It dies with the ChildProcess, but survives a killed
  /// parent.
  kSameGroup,
  /// It leads a new session and process group, and survives both.
  kDetached,
};

struct ChildOptions {
  /// The descriptor that becomes its standard error.
  int errors = STDERR_FILENO;
  Bond bond = Bond::kDependent;
};

/// A program that shares the parent's standard error and no other descriptor. No call waits for it,
/// except the destructor.
class ChildProcess {
 public:
  struct Exit {
    /// As waitpid(2) gives it.
    int wait_status;

    /// Absent if a signal ended it.
    [[nodiscard]] std::optional<int> code() const;

    /// Such as "exit status 1" or "signal 9, Killed".
    [[nodiscard]] std::string describe() const;
  };

  /// No shell sees the arguments. Throws std::system_error if no process can be made.
  ChildProcess(const std::filesystem::path& program, std::vector<std::string> arguments,
               ChildOptions options = {});
  ~ChildProcess();

  [[nodiscard]] pid_t pid() const { return pid_; }

  /// Absent while it runs.
  [[nodiscard]] std::optional<Exit> exit();

  /// Some or all of what it has written to its standard output since the last call.
  [[nodiscard]] std::string read() { return line_.receive(); }

  /// Writes to its standard input, and returns how many bytes fitted. A short text always does,
  /// unless that is closed.
  std::size_t write(std::string_view bytes);

  /// Does nothing once it has ended, when its pid may be another's.
  void signal(int number);

 private:
  ChildProcess(const std::filesystem::path& program, std::vector<std::string> arguments,
               ChildOptions options, std::array<int, 2> line);

  Descriptor line_;
  Bond bond_;
  pid_t pid_;
  std::optional<Exit> exit_;
};

/// The first program of this name on the PATH.
[[nodiscard]] std::optional<std::filesystem::path> find_program(std::string_view name);

/// Not from PATH, where a program of another version might come first. Throws std::system_error.
[[nodiscard]] std::filesystem::path program_beside_this(std::string_view name);

}  // namespace ergoswarm
