#pragma once

#include <functional>
#include <string_view>

#include "ergoswarm/proto/bundle.pb.h"

namespace ergoswarm {

inline constexpr std::string_view kAgentProgram = "ergoswarm-agent";
inline constexpr std::string_view kGroundProgram = "ergoswarm-ground";

/// A program of a live swarm, whose command line is `NAME [--gate] BUNDLE`.
struct BundleProgram {
  std::string_view name;
  std::string_view version;
  std::string_view purpose;
  /// `gated` means that a launcher waits to hear that the process is ready.
  std::function<void(const v1::Bundle& bundle, bool gated)> run;
};

/// All of main(). Returns 2 for bad arguments or a BadBundle, and 1 for any other failure.
[[nodiscard]] int run_program(const BundleProgram& program, int argc, char** argv);

}  // namespace ergoswarm
