#pragma once

#include <optional>
#include <string_view>

namespace ergoswarm {

/// All of main() if the command line asks for a host server or a supervisor. Absent if it does not.
[[nodiscard]] std::optional<int> run_host_mode(std::string_view version, int argc, char** argv);

}  // namespace ergoswarm
