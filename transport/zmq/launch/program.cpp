#include "ergoswarm/transport/zmq/launch/program.h"

#include <algorithm>
#include <cstdio>
#include <exception>
#include <string>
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

Usage: {} [--gate] BUNDLE

  BUNDLE      A file that holds a binary ergoswarm.v1.Bundle message
  --gate      Agree the start with a launcher, over standard input and output
  -h, --help  Print this text
  --version   Print the version
)";

int complain(const BundleProgram& program, std::string_view text, int status) {
  std::fputs(fmt::format("{}: {}\n", program.name, text).c_str(), stderr);
  return status;
}

}  // namespace

int run_program(const BundleProgram& program, int argc, char** argv) {
  std::vector<std::string_view> arguments(argv + std::min(argc, 1), argv + argc);
  const auto take = [&](std::string_view option) { return std::erase(arguments, option) > 0; };
  if (take("--help") || take("-h")) {
    fmt::print(kHelp, program.purpose, program.name);
    return 0;
  }
  if (take("--version")) {
    fmt::print("{} {}\n", program.name, program.version);
    return 0;
  }
  const bool gated = take(kGateOption);
  if (arguments.size() != 1 || arguments.front().starts_with('-')) {
    return complain(program, "expected [--gate] BUNDLE; see --help", kBadInput);
  }

  const std::string file(arguments.front());
  try {
    program.run(read_bundle(file), gated);
    return 0;
  } catch (const BadBundle& error) {
    return complain(program, file + ": " + error.what(), kBadInput);
  } catch (const std::exception& error) {
    return complain(program, error.what(), kFailed);
  }
}

}  // namespace ergoswarm
