#include <csignal>

#include "ergoswarm/cli/commands.h"
#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/mission/load/instructions.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {

ExitStatus gateway_command(const Arguments& arguments) {
  // A tablet that leaves, or a log that nobody reads, is no reason to leave the swarm.
  std::signal(SIGPIPE, SIG_IGN);
  const v1::Bundle bundle = read_operator_bundle(arguments.folder);
  GatewayOptions options = arguments.gateway;
  if (options.state_file.empty()) {
    const std::filesystem::path& place = arguments.folder;
    options.state_file = (is_directory(place) ? place : place.parent_path()) / kGatewayStateFile;
  }
  run_gateway(bundle, options, keep_outs_with, standard_error_log("gateway"), print_result);
  return ExitStatus::kDone;
}

GatewayLaunch gateway_launch(const v1::Mission& mission, const GatewayOptions& options) {
  check_gateway(mission, options);
  GatewayLaunch launch{.print = print_result};
  const auto pass = [&](const char* option, const std::string& value) {
    if (!value.empty()) launch.options.push_back(std::string(option) + '=' + value);
  };
  const Listening& listening = options.listening;
  pass("--listen", listening.host);
  pass("--port", listening.port ? std::to_string(*listening.port) : "");
  pass("--tls-cert", listening.certificate);
  pass("--tls-key", listening.private_key);
  for (const std::string& name : options.host_names) pass("--host-name", name);
  pass("--tiles", options.base_map.address);
  pass("--tiles-credit", options.base_map.credit);
  return launch;
}

}  // namespace ergoswarm
