#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/process/child_process.h"

namespace ergoswarm {

/// One run of the OpenSSH client. It asks no questions, and keeps its complaints off the terminal.
class Ssh {
 public:
  /// An empty `config` stands for the user's own. Throws std::runtime_error if there is no client.
  Ssh(const std::filesystem::path& config, std::vector<std::string> arguments);

  [[nodiscard]] ChildProcess& process() { return process_; }

  /// The last line so far of its standard error, harmless to a terminal. Call it now and then, as
  /// the client stalls if nobody reads that.
  [[nodiscard]] std::string complaint();

 private:
  Ssh(const std::filesystem::path& config, std::vector<std::string> arguments,
      std::array<int, 2> errors);

  Descriptor errors_;
  ChildProcess process_;
  std::string said_;
};

}  // namespace ergoswarm
