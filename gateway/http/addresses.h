#pragma once

#include <string>
#include <vector>

namespace ergoswarm {

/// The hosts by which a server on that one is reached. For all interfaces, those of this machine.
[[nodiscard]] std::vector<std::string> reachable_hosts(const std::string& listening_host);

/// This machine's name, also as mDNS gives it.
[[nodiscard]] std::vector<std::string> own_host_names();

}  // namespace ergoswarm
