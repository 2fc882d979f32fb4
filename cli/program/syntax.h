#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "ergoswarm/cli/commands.h"

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
class Option;
}  // namespace CLI

namespace ergoswarm {

/// Declares one command's arguments, in the order that its help lists them.
class Syntax {
 public:
  Syntax(CLI::App& command, Arguments& arguments) : command_(command), arguments_(arguments) {}

  Syntax& mission();
  Syntax& overrides();
  /// Without a `fallback` to describe, the folder is required.
  Syntax& output(const std::string& fallback = "");
  Syntax& json();
  Syntax& preview();
  Syntax& speedup();
  Syntax& restart();
  Syntax& auto_takeoff();
  Syntax& insecure();
  Syntax& hosts();
  Syntax& hosted_run();
  Syntax& simd();
  Syntax& sweep();
  Syntax& shard_folders();
  Syntax& training();
  Syntax& comparison();
  Syntax& swarm();
  Syntax& watch();
  Syntax& quiet();
  Syntax& serving();
  Syntax& with_gateway();
  Syntax& gateway_state();
  Syntax& order();
  Syntax& key_folder();
  Syntax& keys(const std::string& fallback);
  Syntax& new_swarm();
  Syntax& holder();
  Syntax& role();
  Syntax& guest_bundle();
  Syntax& tracks();
  Syntax& run_folder();

 private:
  Syntax& ssh_config();
  Syntax& jobs();
  Syntax& targets(const std::string& purpose, size_t fallback);
  CLI::Option* value(const std::string& name, const std::string& placeholder,
                     const std::string& help, const std::function<void(const std::string&)>& take);
  CLI::Option* path(const std::string& name, std::filesystem::path& to, const std::string& help);
  CLI::Option* repeated(const std::string& name, const std::string& placeholder,
                        std::vector<std::string>& to, const std::string& help);

  CLI::App& command_;
  Arguments& arguments_;
};

}  // namespace ergoswarm
