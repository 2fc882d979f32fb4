#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/cli/console.h"
#include "ergoswarm/mission/load/load.h"

// docs/commands.md describes each command. All of them throw BadInput before they write anything.
namespace ergoswarm {

/// What the command line said. Each command reads the fields that it has options for.
struct Arguments {
  std::filesystem::path mission;
  Overrides overrides;
  std::filesystem::path folder;
  bool overwrite = false;
  bool json = false;
  std::optional<double> speedup;
  std::filesystem::path tracks;
};

ExitStatus check_command(const Arguments& arguments);
ExitStatus sim_command(const Arguments& arguments);
ExitStatus run_command(const Arguments& arguments);
ExitStatus demo_command(const Arguments& arguments);
ExitStatus score_command(const Arguments& arguments);
ExitStatus report_command(const Arguments& arguments);

}  // namespace ergoswarm
