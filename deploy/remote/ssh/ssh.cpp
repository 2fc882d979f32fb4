#include "ergoswarm/deploy/remote/ssh/ssh.h"

#include <stdexcept>
#include <utility>

#include "ergoswarm/mission/model/text/printable.h"

namespace ergoswarm {
namespace {

constexpr std::size_t kErrorBytesKept = 4096;

std::filesystem::path ssh_client() {
  if (std::optional<std::filesystem::path> client = find_program("ssh")) return *client;
  throw std::runtime_error("hosts: there is no ssh on the PATH; install openssh-client");
}

std::vector<std::string> with_config(const std::filesystem::path& config,
                                     std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), "-oBatchMode=yes");
  if (!config.empty()) arguments.insert(arguments.begin(), {"-F", config});
  return arguments;
}

}  // namespace

Ssh::Ssh(const std::filesystem::path& config, std::vector<std::string> arguments)
    : Ssh(config, std::move(arguments), socket_pair()) {}

Ssh::Ssh(const std::filesystem::path& config, std::vector<std::string> arguments,
         std::array<int, 2> errors)
    : errors_(errors[0]),
      process_(ssh_client(), with_config(config, std::move(arguments)),
               {.errors = Descriptor(errors[1]).number()}) {}

std::string Ssh::complaint() {
  said_ += errors_.receive();
  if (said_.size() > kErrorBytesKept) said_.erase(0, said_.size() - kErrorBytesKept);
  const std::string_view lines(said_.data(), said_.find_last_not_of("\r\n ") + 1);
  return harmless(lines.substr(lines.find_last_of('\n') + 1));
}

}  // namespace ergoswarm
