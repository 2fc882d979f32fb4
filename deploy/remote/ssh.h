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

/// The text as one word that means only itself to sh, bash, zsh, csh and fish.
[[nodiscard]] std::string shell_word(std::string_view text);

/// For a command that a message suggests: quoted only if it has to be.
[[nodiscard]] std::string path_word(const std::filesystem::path& path);

/// What another machine said, cut to a line's length and with no control characters.
[[nodiscard]] std::string harmless(std::string_view text);

}  // namespace ergoswarm
