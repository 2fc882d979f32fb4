#include "ergoswarm/transport/zmq/launch/program.h"

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <exception>
#include <optional>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/launch/gate.h"

namespace ergoswarm {
namespace {

constexpr int kFailed = 1;
constexpr int kBadInput = 2;

constexpr std::string_view kHelp = R"({}
`ergoswarm run` starts it for you.

Usage: {} {}

  BUNDLE       A file that holds a binary ergoswarm.v1.Bundle message
  --gate       Agree the start with a launcher, over standard input and output
{}  -h, --help   Print this text
  --version    Print the version, and that of the formats
)";

constexpr std::string_view kAgentHelp =
    R"(  --insecure   Listen beyond loopback although the bundle has no key
  --state DIR  Keep a checkpoint in this folder, and resume from it
  --record     Also record every step there
  --orders DIR Keep the operator's commands in this folder, even with no --state
  --auto-takeoff
               Arm a real vehicle and take off, once, as soon as it passes its preflight checks
  --host       In place of all the rest: serve a launcher over standard input and output
)";

std::string_view usage(const BundleProgram& program) {
  return program.is_agent ? "[--gate] [--insecure] [--state DIR [--record]] [--orders DIR] "
                            "[--auto-takeoff] BUNDLE"
                          : "[--gate] BUNDLE";
}

bool take(std::vector<std::string_view>& arguments, std::string_view option) {
  return std::erase(arguments, option) > 0;
}

// Empty if the option is missing. One that lacks its value is left in place.
std::string_view take_value(std::vector<std::string_view>& arguments, std::string_view option) {
  const auto found = std::ranges::find(arguments, option);
  if (arguments.end() - found < 2 || found[1].empty()) return {};
  const std::string_view value = found[1];
  arguments.erase(found, found + 2);
  return value;
}

// Absent unless just the bundle is left over.
std::optional<ProgramOptions> take_options(const BundleProgram& program,
                                           std::vector<std::string_view>& arguments) {
  ProgramOptions options{.gated = take(arguments, kGateOption)};
  if (program.is_agent) {
    options.insecure = take(arguments, kInsecureOption);
    options.records = take(arguments, kRecordOption);
    options.auto_takeoff = take(arguments, kAutoTakeoffOption);
    options.state_folder = take_value(arguments, kStateOption);
    options.orders_folder = take_value(arguments, kOrdersOption);
  }
  if (arguments.size() != 1 || arguments.front().starts_with('-') ||
      (options.records && options.state_folder.empty())) {
    return std::nullopt;
  }
  return options;
}

}  // namespace

int run_program(const BundleProgram& program, int argc, char** argv) {
  const Log complain = standard_error_log(std::string(program.name));
  std::vector<std::string_view> arguments(argv + std::min(argc, 1), argv + argc);
  if (take(arguments, "--help") || take(arguments, "-h")) {
    fmt::print(kHelp, program.purpose, program.name, usage(program),
               program.is_agent ? kAgentHelp : "");
    return 0;
  }
  if (take(arguments, "--version")) {
    fmt::print("{} {} (format {})\n", program.name, program.version, int{v1::FORMAT_VERSION});
    return 0;
  }
  const std::optional<ProgramOptions> options = take_options(program, arguments);
  if (!options) {
    complain(fmt::format("expected {}; see --help", usage(program)));
    return kBadInput;
  }

  // Neither a log that nobody reads nor a file that may not grow is a reason to stop flying.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);

  const std::string file(arguments.front());
  try {
    program.run(read_bundle(file), *options);
    return 0;
  } catch (const BadBundle& error) {
    complain(file + ": " + error.what());
    return kBadInput;
  } catch (const std::exception& error) {
    complain(error.what());
    return kFailed;
  }
}

Log standard_error_log(std::string name) {
  return [name = std::move(name)](const std::string& text) {
    std::fputs(fmt::format("{}: {}\n", name, text).c_str(), stderr);
  };
}

}  // namespace ergoswarm
