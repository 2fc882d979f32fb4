#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/transport/zmq/security/complaints.h"

namespace ergoswarm {

inline constexpr std::string_view kAgentProgram = "ergoswarm-agent";
inline constexpr std::string_view kGroundProgram = "ergoswarm-ground";

inline constexpr std::string_view kInsecureOption = "--insecure";
inline constexpr std::string_view kStateOption = "--state";
inline constexpr std::string_view kOrdersOption = "--orders";
inline constexpr std::string_view kRecordOption = "--record";
inline constexpr std::string_view kAutoTakeoffOption = "--auto-takeoff";

/// Makes the agent's program a host's server, whose first line starts with the greeting.
inline constexpr std::string_view kHostOption = "--host";
inline constexpr std::string_view kHostGreeting = "ergoswarm-host ";

/// What the command line said. Only an agent takes more than the first.
struct ProgramOptions {
  /// A launcher waits to hear that the process is ready.
  bool gated = false;
  bool insecure = false;
  /// Empty: no checkpoint is kept.
  std::filesystem::path state_folder;
  /// Empty: orders are kept with the checkpoint, if at all.
  std::filesystem::path orders_folder;
  bool records = false;
  bool auto_takeoff = false;
};

/// A program of a live swarm, whose command line is `NAME [OPTION]... BUNDLE`.
struct BundleProgram {
  std::string_view name;
  std::string_view version;
  std::string_view purpose;
  bool is_agent = false;
  std::function<void(const v1::Bundle&, const ProgramOptions&)> run;
};

/// All of main(). Returns 2 for bad arguments or a BadBundle, and 1 for any other failure.
[[nodiscard]] int run_program(const BundleProgram& program, int argc, char** argv);

/// Puts a name before each line.
[[nodiscard]] Log standard_error_log(std::string name);

}  // namespace ergoswarm
