#include "ergoswarm/gateway/http/addresses.h"

#include <array>
#include <climits>

#include <ifaddrs.h>
#include <net/if.h>
#include <netdb.h>
#include <unistd.h>

namespace ergoswarm {

std::vector<std::string> reachable_hosts(const std::string& listening_host) {
  if (listening_host != "0.0.0.0" && listening_host != "::") return {listening_host};
  std::vector<std::string> hosts;
  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0) first = nullptr;
  for (const ifaddrs* at = first; at != nullptr; at = at->ifa_next) {
    const bool is_usable = at->ifa_addr != nullptr && at->ifa_addr->sa_family == AF_INET &&
                           (at->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) == IFF_RUNNING;
    std::array<char, NI_MAXHOST> host{};
    if (is_usable && getnameinfo(at->ifa_addr, sizeof(sockaddr_in), host.data(), host.size(),
                                 nullptr, 0, NI_NUMERICHOST) == 0) {
      hosts.emplace_back(host.data());
    }
  }
  if (first != nullptr) freeifaddrs(first);
  if (hosts.empty()) hosts.emplace_back("localhost");
  return hosts;
}

std::vector<std::string> own_host_names() {
  std::array<char, HOST_NAME_MAX + 1> name{};
  if (gethostname(name.data(), name.size() - 1) != 0) return {};
  return {name.data(), std::string(name.data()) + ".local"};
}

}  // namespace ergoswarm
