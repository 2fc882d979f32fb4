#include <map>

#include <fmt/format.h>
#include <unistd.h>

#include "ergoswarm/cli/commands.h"
#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/deploy/keys/key_folder.h"
#include "ergoswarm/deploy/launcher/support_processes.h"
#include "ergoswarm/deploy/local/local_swarm.h"
#include "ergoswarm/deploy/remote/remote_swarm.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/process/shell_word.h"
#include "ergoswarm/report/files/run_folder.h"

namespace ergoswarm {

/// examples/demo.yaml, built in by CMake.
std::map<std::string_view, std::string_view> demo_files();

namespace {

namespace fs = std::filesystem;

constexpr double kDemoSpeedup = 10;

// Slow enough to follow with a finger, for two hours.
constexpr double kPlaySpeedup = 2;
constexpr const char* kPlayDuration = "duration=14400";

bool wants_gateway(const Arguments& arguments) {
  if (arguments.has_gateway_options && !arguments.with_gateway) {
    throw BadInput(
        "--listen, --port, --tls-cert, --tls-key, --host-name and --tiles are the gateway's; add "
        "--gateway");
  }
  if (arguments.with_gateway && arguments.detach) {
    throw BadInput(
        "--gateway: it would end with the launcher; after --detach, start `ergoswarm gateway DIR`");
  }
  return arguments.with_gateway;
}

ExitStatus report_live_run(const fs::path& folder, LiveOutcome outcome) {
  catch_stop_signals();
  write_and_print_report(folder);
  if (outcome == LiveOutcome::kFinished || outcome == LiveOutcome::kInterrupted)
    return ExitStatus::kDone;
  if (outcome == LiveOutcome::kNothingFlew) print_remark("no vehicle took off");
  if (outcome == LiveOutcome::kVehicleAbandoned)
    print_remark("a vehicle may still be in the air; see the log above");
  if (outcome == LiveOutcome::kAllAgentsDied)
    print_remark("every agent died before the end of the mission");
  return ExitStatus::kFailed;
}

std::optional<Keyring> lasting_keys(const Arguments& arguments) {
  if (arguments.key_folder.empty()) return std::nullopt;
  if (arguments.insecure) {
    throw BadInput(
        "--keys: with --insecure they would keep nobody out; expected only one of the two");
  }
  return read_keyring(arguments.key_folder);
}

RemoteOptions remote_options(const Arguments& arguments, std::optional<GatewayLaunch> gateway) {
  return {.ssh_config = arguments.ssh_config,
          .detach = arguments.detach,
          .stop = arguments.stop,
          .abandon = arguments.abandon,
          .gateway = std::move(gateway)};
}

ExitStatus report_remote_run(const fs::path& folder, const RemoteOutcome& outcome) {
  if (outcome.end) return report_live_run(folder, *outcome.end);
  const std::string attach = fmt::format("`ergoswarm attach {}`", path_word(folder));
  if (outcome.out_of_reach.empty()) {
    print_remark(fmt::format("the run is still on its hosts; {} takes it over", attach));
    std::string commands = support_commands(read_operator_bundle(folder).mission(), folder);
    if (commands.empty()) return ExitStatus::kDone;
    commands.pop_back();
    print_remark("until then, what ran beside the launcher is yours to start:\n" + commands);
    return ExitStatus::kDone;
  }
  report_live_run(folder, LiveOutcome::kInterrupted);
  print_remark(fmt::format(
      "no contact with {}, where agents may still be flying; {} tries again, and with --abandon "
      "gives up on them",
      fmt::join(outcome.out_of_reach, ", "), attach));
  return ExitStatus::kFailed;
}

ExitStatus run_on_hosts(const LoadedMission& loaded, const LiveOptions& live,
                        const Arguments& arguments) {
  const RemoteOptions options = remote_options(arguments, live.gateway);
  const SwarmPlan plan = plan_on_hosts(loaded.mission, live, options);
  check_run_folder(live.work_folder, arguments.overwrite);
  std::vector<HostCheck> checks = check_hosts(plan, options.ssh_config);
  print_result(host_check_table(plan, checks) + '\n');
  if (!can_start_any(plan, checks)) {
    print_remark("no host can start an agent");
    return ExitStatus::kFailed;
  }
  Recorder recorder(prepare_run_folder(live.work_folder, loaded.resolved_yaml, arguments.overwrite),
                    loaded.mission, /*live=*/true);
  return report_remote_run(live.work_folder,
                           launch_on_hosts(plan, std::move(checks), live, options, recorder));
}

ExitStatus run_live(const LoadedMission& loaded, LiveOptions options, const Arguments& arguments) {
  const Scenario scenario(loaded.mission);
  check_live(scenario.mission(), options);
  if (wants_gateway(arguments))
    options.gateway = gateway_launch(scenario.mission(), arguments.gateway);
  if (options.work_folder.empty()) options.work_folder = make_numbered_folder("runs", "demo");
  print_warnings(loaded.mission);
  if (has_real_vehicles(loaded.mission) && !options.auto_takeoff) {
    print_remark(fmt::format("vehicles stay on the ground until `ergoswarm send {} takeoff`",
                             path_word(options.work_folder)));
  }
  if (!loaded.mission.hosts().empty()) return run_on_hosts(loaded, options, arguments);
  if (arguments.detach || !arguments.ssh_config.empty()) {
    throw BadInput(
        fmt::format("{}: the agents run on this machine; expected a mission with `hosts`",
                    arguments.detach ? "--detach" : "--ssh-config"));
  }

  Recorder recorder(
      prepare_run_folder(options.work_folder, loaded.resolved_yaml, arguments.overwrite),
      scenario.mission(), /*live=*/true);
  return report_live_run(options.work_folder,
                         run_local_swarm(scenario.mission(), options, recorder));
}

}  // namespace

ExitStatus run_command(const Arguments& arguments) {
  Overrides overrides = arguments.overrides;
  if (arguments.local) overrides.settings.emplace_back("hosts=null");
  return run_live(load_mission(arguments.mission, overrides),
                  {.speedup = arguments.speedup.value_or(1),
                   .work_folder = arguments.folder,
                   .restart_crashed = arguments.restart,
                   .insecure = arguments.insecure,
                   .auto_takeoff = arguments.auto_takeoff,
                   .keyring = lasting_keys(arguments)},
                  arguments);
}

ExitStatus attach_command(const Arguments& arguments) {
  std::optional<GatewayLaunch> gateway;
  if (wants_gateway(arguments)) {
    gateway = gateway_launch(read_operator_bundle(arguments.folder).mission(), arguments.gateway);
  }
  return report_remote_run(arguments.folder,
                           attach_to_hosts(arguments.folder, remote_options(arguments, gateway)));
}

ExitStatus demo_command(const Arguments& arguments) {
  Arguments demo = arguments;
  demo.with_gateway = true;
  const bool is_for_play = isatty(STDIN_FILENO) == 1 && isatty(STDOUT_FILENO) == 1;
  if (is_for_play) demo.overrides.settings.emplace(demo.overrides.settings.begin(), kPlayDuration);
  const LoadedMission loaded =
      parse_mission(demo_files().at("demo.yaml"), "demo.yaml", demo.overrides);
  if (is_for_play)
    print_remark(
        "open the `steer` address in a browser, and paint; Ctrl-C ends the demo and writes its "
        "report");
  return run_live(loaded,
                  {.speedup = demo.speedup.value_or(is_for_play ? kPlaySpeedup : kDemoSpeedup),
                   .work_folder = demo.folder},
                  demo);
}

}  // namespace ergoswarm
