#include "ergoswarm/cli/program/syntax.h"

#include <charconv>
#include <cstdint>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/planner/simd.h"
#include "ergoswarm/sim/experiments/training/training.h"

namespace ergoswarm {
namespace {

// CLI11's own conversion reads 010 as 8, and lets a number that is too large saturate.
template <typename Number>
Number to_number(std::string_view option, const std::string& text, std::string_view expected) {
  Number number{};
  const char* last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, number);
  if (error != std::errc() || end != last) {
    throw BadInput(fmt::format("{}: got '{}'; expected {}", option, shown(text), expected));
  }
  return number;
}

Shard to_shard(const std::string& text) {
  const size_t slash = text.find('/');
  constexpr std::string_view kExpected = "I/N, as in 2/8";
  if (slash == std::string::npos) {
    throw BadInput(fmt::format("--shard: got '{}'; expected {}", shown(text), kExpected));
  }
  return {to_number<size_t>("--shard", text.substr(0, slash), kExpected),
          to_number<size_t>("--shard", text.substr(slash + 1), kExpected)};
}

void pin_simd(const std::string& name) {
  try {
    pin_simd_target(name);
  } catch (const std::invalid_argument& error) {
    throw BadInput(fmt::format("--simd: {}", error.what()));
  }
}

}  // namespace

Syntax& Syntax::mission() {
  path("MISSION", arguments_.mission, "A mission file in YAML")->required();
  return overrides();
}

Syntax& Syntax::overrides() {
  value("--seed", "N", "Replace the mission's seed", [&to = arguments_](const std::string& text) {
    to.overrides.seed = to_number<std::uint64_t>("--seed", text, "a whole number, at least 0");
  });
  repeated("--set", "KEY=VALUE", arguments_.overrides.settings,
           "Change a key of the mission, as in comms.loss=0.5");
  return *this;
}

Syntax& Syntax::output(const std::string& fallback) {
  path("-o,--output", arguments_.folder, "The folder to write into" + fallback)
      ->type_name("DIR")
      ->required(fallback.empty());
  command_.add_flag("--overwrite", arguments_.overwrite, "Replace earlier results in the folder");
  return *this;
}

Syntax& Syntax::json() {
  command_.add_flag("--json", arguments_.json, "Print JSON");
  return *this;
}

Syntax& Syntax::preview() {
  path("--preview", arguments_.preview, "Also draw the area, target and starts on a web page")
      ->type_name("FILE.html");
  return *this;
}

Syntax& Syntax::speedup() {
  value("--speedup", "X", "Seconds of the mission for each second on the clock",
        [&to = arguments_](const std::string& text) {
          to.speedup = to_number<double>("--speedup", text, "a positive, finite number");
        });
  return *this;
}

Syntax& Syntax::restart() {
  command_.add_flag("--restart", arguments_.restart,
                    "Start an agent that crashes again, from its checkpoint");
  return *this;
}

Syntax& Syntax::auto_takeoff() {
  command_.add_flag(
      "--auto-takeoff", arguments_.auto_takeoff,
      "Arm each real vehicle and take off, as soon as it passes its preflight checks");
  return *this;
}

Syntax& Syntax::insecure() {
  command_.add_flag("--insecure", arguments_.insecure,
                    "Use no keys for connections, so that anybody can join and listen");
  return *this;
}

Syntax& Syntax::hosts() {
  command_.add_flag("--local", arguments_.local, "Ignore the mission's hosts");
  command_.add_flag("--detach", arguments_.detach,
                    "Return once the agents on the hosts have started");
  return ssh_config();
}

Syntax& Syntax::hosted_run() {
  path("DIR", arguments_.folder, "The output folder of a `run` on hosts")->required();
  command_.add_flag("--stop", arguments_.stop, "End the run now, as Ctrl-C does");
  command_.add_flag("--abandon", arguments_.abandon,
                    "Give up on hosts that are out of reach at the end");
  return ssh_config();
}

Syntax& Syntax::simd() {
  value("--simd", "NAME", "Use this instruction set, to repeat another machine's bytes", pin_simd);
  return *this;
}

Syntax& Syntax::sweep() {
  repeated("--vary", "KEY=A,B,C", arguments_.variations, "Try each of these values for a key");
  value("--seeds", "N", "Runs of each combination, counting up from the seed; 1 by default",
        [&to = arguments_](const std::string& text) {
          to.seeds = to_number<std::uint64_t>("--seeds", text, "a whole number, at least 1");
        });
  jobs();
  value("--shard", "I/N", "Do only the Ith of N shares of the runs, counting from 1",
        [&to = arguments_](const std::string& text) { to.shard = to_shard(text); });
  return *this;
}

Syntax& Syntax::shard_folders() {
  command_.add_option("SHARDS", arguments_.shard_folders, "The output folders of one sweep")
      ->type_name("DIR")
      ->required();
  return *this;
}

Syntax& Syntax::training() {
  path("-o,--output", arguments_.bands_output, "The file to write the bands into")
      ->type_name("FILE")
      ->required();
  command_.add_flag("--overwrite", arguments_.overwrite, "Replace that file");
  value("--form", "FORM", "What each group learns: curve (the default), band or weights",
        [&to = arguments_](const std::string& text) { to.form = text; });
  return targets("learn from", TrainingOptions().targets).jobs();
}

Syntax& Syntax::comparison() {
  repeated("--bands", "FILE", arguments_.band_files, "Also try the bands that `train` wrote there");
  return targets("compare on", Contest().targets).jobs();
}

Syntax& Syntax::targets(const std::string& purpose, size_t fallback) {
  value("--targets", "N", fmt::format("Random targets to {}; {} by default", purpose, fallback),
        [&to = arguments_](const std::string& text) {
          to.targets = to_number<size_t>("--targets", text, "a whole number, at least 1");
        });
  return *this;
}

Syntax& Syntax::jobs() {
  value("--jobs", "N", "Runs at a time; one for each core by default",
        [&to = arguments_](const std::string& text) {
          to.jobs = to_number<size_t>("--jobs", text, "a whole number, at least 1");
        });
  return *this;
}

Syntax& Syntax::swarm() {
  path("DIR", arguments_.folder, "The output folder of a `run` or a `deploy`, or a bundle file")
      ->required();
  return *this;
}

Syntax& Syntax::watch() {
  command_.add_flag("--watch", arguments_.watch, "Print it again every second, until Ctrl-C");
  return *this;
}

Syntax& Syntax::quiet() {
  command_.add_flag("--quiet", arguments_.quiet, "Log only what goes wrong");
  return *this;
}

Syntax& Syntax::serving() {
  GatewayOptions& to = arguments_.gateway;
  const auto text = [this](const char* name, const char* placeholder, const char* help,
                           std::string& field) {
    return value(name, placeholder, help, [name, &field](const std::string& given) {
      if (given.empty()) throw BadInput(fmt::format("{}: got nothing", name));
      field = given;
    });
  };
  const auto take_port = [&to](const std::string& given) {
    to.listening.port = to_number<std::uint16_t>("--port", given, "a port from 0 to 65535");
  };
  for (CLI::Option* option : {
           text("--listen", "ADDRESS", "127.0.0.1 by default; 0.0.0.0 lets tablets in",
                to.listening.host),
           value("--port", "N", "By default the one used last, or 8470, or else any that is free",
                 take_port),
           path("--tls-cert", to.listening.certificate, "Serve HTTPS with this certificate, in PEM")
               ->type_name("FILE"),
           path("--tls-key", to.listening.private_key, "That certificate's private key")
               ->type_name("FILE"),
           repeated("--host-name", "NAME", to.host_names,
                    "A name by which tablets ask for this machine"),
           text("--tiles", "URL", "A base map, as in https://HOST/{z}/{x}/{y}.png",
                to.base_map.address),
           text("--tiles-credit", "TEXT", "The credit that its makers ask for", to.base_map.credit),
       }) {
    option->group("The gateway")->each([&all = arguments_](const std::string&) {
      all.has_gateway_options = true;
    });
  }
  return *this;
}

Syntax& Syntax::with_gateway() {
  command_
      .add_flag("--gateway", arguments_.with_gateway,
                "Serve a page to steer from, and print its address")
      ->group("The gateway");
  return serving();
}

Syntax& Syntax::gateway_state() {
  path("--state", arguments_.gateway.state_file,
       "Keep the tokens and the painting here; DIR/gateway.state by default")
      ->type_name("FILE");
  command_.add_flag("--new-tokens", arguments_.gateway.renews_tokens,
                    "Shut out all who have the present tokens");
  return *this;
}

Syntax& Syntax::order() {
  value("COMMAND", "", "One of those below", [&to = arguments_](const std::string& text) {
    to.order = text;
  })->required();
  // As a list of CLI11's own, a SPEC in brackets would be split at its commas.
  command_.allow_extras()->callback(
      [&command = command_, &to = arguments_] { to.order_details = command.remaining(); });
  command_.footer(
      "After COMMAND:\n"
      "  pause|resume|recall|stop [AGENT...]   These agents or groups, or else all\n"
      "  takeoff|land [AGENT...]               Real vehicles; takeoff arms them if all are ready\n"
      "  target SPEC                           Layers in YAML, a file, or `mission`\n"
      "  keep-outs SPEC                        Regions in YAML, a file, `none` or `mission`\n"
      "  keys KEYDIR                           The folder's allow-list");
  repeated("--via", "AGENT", arguments_.via, "Hand it to this agent alone, which passes it on");
  value("--wait", "SECONDS",
        "Wait this long for all to hold it, and fail if they do not; for a takeoff, first as long "
        "for all to be ready",
        [&to = arguments_](const std::string& text) {
          constexpr std::string_view kExpected = "a number of seconds, at least 0";
          to.wait_s = to_number<double>("--wait", text, kExpected);
          if (*to.wait_s >= 0) return;
          throw BadInput(fmt::format("--wait: got '{}'; expected {}", shown(text), kExpected));
        });
  return *this;
}

Syntax& Syntax::key_folder() {
  path("KEYDIR", arguments_.key_folder, "The folder of keys")->required();
  return *this;
}

Syntax& Syntax::keys(const std::string& fallback) {
  path("--keys", arguments_.key_folder, "The folder of keys to use; " + fallback)
      ->type_name("KEYDIR");
  return *this;
}

Syntax& Syntax::new_swarm() {
  command_.add_flag("--new-swarm", arguments_.new_swarm,
                    "Start again from time 0, even if the mission is the same");
  return *this;
}

Syntax& Syntax::holder() {
  value("NAME", "", "Whose key it is", [&to = arguments_](const std::string& text) {
    to.holder = text;
  })->required();
  return *this;
}

Syntax& Syntax::role() {
  value("--role", "ROLE",
        "agent, coordinator, observer or operator; by default agent for a name like scout-3, "
        "coordinator for that name, else observer",
        [&to = arguments_](const std::string& text) { to.role = text; });
  return *this;
}

Syntax& Syntax::guest_bundle() {
  path("DIR", arguments_.folder, "The output folder of a `run` or a `deploy`")->required();
  path("-o,--output", arguments_.guest_bundle, "The file to write")
      ->type_name("FILE.bundle")
      ->required();
  command_.add_flag("--overwrite", arguments_.overwrite, "Replace a file of that name");
  return *this;
}

Syntax& Syntax::tracks() {
  path("TRACKS", arguments_.tracks, "A CSV file with the columns t, agent, x and y")->required();
  return *this;
}

Syntax& Syntax::run_folder() {
  path("DIR", arguments_.folder, "The output folder of a `sim` or a `run`")->required();
  return *this;
}

Syntax& Syntax::ssh_config() {
  path("--ssh-config", arguments_.ssh_config, "Use this in place of ~/.ssh/config")
      ->type_name("FILE");
  return *this;
}

CLI::Option* Syntax::value(const std::string& name, const std::string& placeholder,
                           const std::string& help,
                           const std::function<void(const std::string&)>& take) {
  return command_.add_option_function<std::string>(name, take, help)->type_name(placeholder);
}

// An empty path is what a script passes when its variable is not set.
CLI::Option* Syntax::path(const std::string& name, std::filesystem::path& to,
                          const std::string& help) {
  return value(name, "", help, [name, &to](const std::string& text) {
    if (text.empty()) throw BadInput(name + ": got nothing; expected a path");
    to = text;
  });
}

// One value for each use, so that it swallows no positional and keeps its commas and brackets.
CLI::Option* Syntax::repeated(const std::string& name, const std::string& placeholder,
                              std::vector<std::string>& to, const std::string& help) {
  return command_.add_option(name, to, help + "; repeatable")
      ->allow_extra_args(false)
      ->option_text(placeholder);
}

}  // namespace ergoswarm
