#pragma once

#include <string_view>

namespace ergoswarm {

/// Serves one launcher over standard input and output, as proto/host.proto lays down, until that
/// input ends or falls silent. Agents that have been released carry on.
void run_host_server(std::string_view version);

}  // namespace ergoswarm
