#include <exception>
#include <map>
#include <string>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "ergoswarm/cli/commands.h"
#include "ergoswarm/cli/program/syntax.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "ergoswarm " ERGOSWARM_VERSION, "Print the version");
    app_.require_subcommand(0, 1);
    app_.footer("Try `ergoswarm demo`. `ergoswarm COMMAND --help` lists a command's options.");

    add("demo", demo_command, "Fly a live swarm on this machine, and steer it; needs no files")
        .overrides()
        .output("; by default a new one under ./runs")
        .speedup()
        .serving();
    add("check", check_command, "Validate a mission, and say what it means")
        .mission()
        .json()
        .preview();
    add("sim", sim_command, "Simulate a mission in virtual time").mission().output().simd();
    add("run", run_command, "Run a mission live, with a process for each agent")
        .mission()
        .output()
        .speedup()
        .restart()
        .auto_takeoff()
        .keys("by default new ones, for this run alone")
        .insecure()
        .hosts()
        .with_gateway();
    add("attach", attach_command, "Take over a run on hosts, and see it to its end")
        .hosted_run()
        .with_gateway();
    add("status", status_command, "Show each agent of a live swarm, and the commands in force")
        .swarm()
        .watch()
        .json();
    add("send", send_command,
        "Launch, pause, recall, land or stop a live swarm, or change its task")
        .swarm()
        .order()
        .json();
    add("gateway", gateway_command, "Serve a page and an HTTP interface that steer a live swarm")
        .swarm()
        .serving()
        .gateway_state();
    add("coordinator", coordinator_command, "Advise a live swarm on bands and on when to charge")
        .swarm()
        .quiet();
    add_keys();
    add("deploy", deploy_command, "Write what Ansible needs to install a permanent fleet")
        .mission()
        .output()
        .keys("by default DIR/keys, which it makes")
        .new_swarm();
    add("plan", plan_command, "Optimise whole trajectories offline").mission().output().simd();
    add("sweep", sweep_command, "Simulate combinations of settings over several seeds")
        .mission()
        .output()
        .sweep()
        .simd();
    add("merge", merge_command, "Join the shards of a sweep").shard_folders().output();
    add("train", train_command, "Learn spectral bands for a mission's team from simulations")
        .mission()
        .training()
        .simd();
    add("compare", compare_command, "Compare ways to give a team spectral bands, on random targets")
        .mission()
        .comparison()
        .json()
        .simd();
    add("score", score_command, "Score trajectories against a mission's target")
        .mission()
        .tracks()
        .json();
    add("report", report_command, "Write a run's report again from its recording").run_folder();
  }

  ExitStatus carry_out(int argc, char** argv) {
    if (argc > 1 && argv[1][0] != '-') require_known(argv[1]);
    try {
      app_.parse(argc, argv);
    } catch (const CLI::CallForVersion& version) {
      print_result(fmt::format("{}\n", version.what()));
      return ExitStatus::kDone;
    } catch (const CLI::Success&) {
      print_result(app_.help());
      return ExitStatus::kDone;
    } catch (const CLI::ParseError& error) {
      throw BadInput(fmt::format("{}; see `ergoswarm {}--help`", error.what(),
                                 chosen().empty() ? "" : chosen() + ' '));
    }
    if (chosen().empty()) throw BadInput("expected a command\n\n" + app_.help());
    return commands_.at(chosen())(arguments_);
  }

 private:
  using Command = ExitStatus (*)(const Arguments&);

  Syntax add(const char* name, Command command, const std::string& help) {
    commands_.emplace(name, command);
    return {*app_.add_subcommand(name, help)->footer(""), arguments_};
  }

  void add_keys() {
    const Command without_action = [](const Arguments&) -> ExitStatus {
      throw BadInput("keys: expected make, add, revoke, list or bundle");
    };
    add("keys", without_action, "Make, add, revoke and list lasting keys");
    CLI::App& keys = *app_.get_subcommand("keys");
    const auto action = [&](const char* name, Command command, const std::string& help) {
      const auto choose = [this, command] { commands_.at("keys") = command; };
      return Syntax(*keys.add_subcommand(name, help)->callback(choose), arguments_).key_folder();
    };
    action("make", keys_make_command, "Make keys for the operator and a mission's agents")
        .mission();
    action("add", keys_add_command, "Make one more key").holder().role();
    action("revoke", keys_revoke_command, "Take a key off the allow-list").holder();
    action("list", keys_list_command, "Say who has a key").json();
    action("bundle", keys_bundle_command, "Write what an observer needs in order to follow a swarm")
        .holder()
        .guest_bundle();
  }

  [[nodiscard]] std::string chosen() const {
    return app_.get_subcommands().empty() ? "" : app_.get_subcommands().front()->get_name();
  }

  void require_known(std::string_view word) const {
    if (commands_.contains(word)) return;
    std::vector<std::string_view> names;
    names.reserve(commands_.size());
    for (const auto& [name, command] : commands_) names.push_back(name);
    const std::optional<std::string_view> meant = nearest(word, names);
    throw BadInput(fmt::format("unknown command '{}'{}; expected {}", shown(word),
                               meant ? fmt::format(" (did you mean {}?)", *meant) : "",
                               alternatives(names)));
  }

  CLI::App app_{"Ergodic coverage for robot swarms.", "ergoswarm"};
  Arguments arguments_;
  std::map<std::string_view, Command> commands_;
};

ExitStatus run_command_line(int argc, char** argv) {
  try {
    return CommandLine().carry_out(argc, argv);
  } catch (const BadInput& error) {
    print_remark(error.what());
    return ExitStatus::kBadInput;
  } catch (const std::exception& error) {
    print_remark(error.what());
    return ExitStatus::kFailed;
  }
}

}  // namespace
}  // namespace ergoswarm

int main(int argc, char** argv) {
  return static_cast<int>(ergoswarm::run_command_line(argc, argv));
}
