#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/cli/console.h"
#include "ergoswarm/deploy/launcher/gateway_launch.h"
#include "ergoswarm/gateway/gateway.h"
#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/sim/experiments/sweep/plan.h"

// docs/commands.md describes each command. All of them throw BadInput before they write anything.
namespace ergoswarm {

/// What the command line said. Each command reads the fields that it has options for.
struct Arguments {
  std::filesystem::path mission;
  Overrides overrides;
  std::filesystem::path folder;
  bool overwrite = false;
  bool json = false;
  std::filesystem::path preview;
  std::optional<double> speedup;
  bool restart = false;
  bool auto_takeoff = false;
  bool insecure = false;
  bool local = false;
  bool detach = false;
  bool stop = false;
  bool abandon = false;
  std::filesystem::path ssh_config;
  std::filesystem::path tracks;
  std::vector<std::string> variations;
  std::uint64_t seeds = 1;
  std::optional<size_t> jobs;
  Shard shard;
  std::vector<std::string> shard_folders;
  bool watch = false;
  bool quiet = false;
  std::string order;
  std::vector<std::string> order_details;
  std::vector<std::string> via;
  std::optional<double> wait_s;
  std::filesystem::path key_folder;
  std::string holder;
  std::optional<std::string> role;
  std::filesystem::path guest_bundle;
  bool new_swarm = false;
  std::filesystem::path bands_output;
  std::optional<std::string> form;
  std::optional<size_t> targets;
  std::vector<std::string> band_files;
  bool with_gateway = false;
  /// Whether the command line had any of the gateway's options.
  bool has_gateway_options = false;
  GatewayOptions gateway;
};

ExitStatus check_command(const Arguments& arguments);
ExitStatus sim_command(const Arguments& arguments);
ExitStatus run_command(const Arguments& arguments);
ExitStatus attach_command(const Arguments& arguments);
ExitStatus demo_command(const Arguments& arguments);
ExitStatus status_command(const Arguments& arguments);
ExitStatus send_command(const Arguments& arguments);
ExitStatus coordinator_command(const Arguments& arguments);
ExitStatus gateway_command(const Arguments& arguments);
ExitStatus keys_make_command(const Arguments& arguments);
ExitStatus keys_add_command(const Arguments& arguments);
ExitStatus keys_revoke_command(const Arguments& arguments);
ExitStatus keys_list_command(const Arguments& arguments);
ExitStatus keys_bundle_command(const Arguments& arguments);
ExitStatus deploy_command(const Arguments& arguments);
ExitStatus plan_command(const Arguments& arguments);
ExitStatus sweep_command(const Arguments& arguments);
ExitStatus merge_command(const Arguments& arguments);
ExitStatus train_command(const Arguments& arguments);
ExitStatus compare_command(const Arguments& arguments);
ExitStatus score_command(const Arguments& arguments);
ExitStatus report_command(const Arguments& arguments);

/// How a launcher starts a gateway with those options. Throws BadInput if it could not start.
[[nodiscard]] GatewayLaunch gateway_launch(const v1::Mission& mission,
                                           const GatewayOptions& options);

/// Those of `check`, to standard error.
void print_warnings(const v1::Mission& mission);

/// How each command that makes a run ends.
void write_and_print_report(const std::filesystem::path& folder);

}  // namespace ergoswarm
