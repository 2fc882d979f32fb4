#include "ergoswarm/deploy/local/reserved_port.h"

#include <netinet/in.h>
#include <sys/socket.h>

namespace ergoswarm {
namespace {

constexpr const char* kNoPort = "cannot reserve a port on 127.0.0.1";

}  // namespace

ReservedPort::ReservedPort()
    : socket_(checked(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0), kNoPort)) {
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  socklen_t size = sizeof address;
  checked(bind(socket_.number(), generic, size), kNoPort);
  checked(getsockname(socket_.number(), generic, &size), kNoPort);

  // Only now, so that the port chosen above is not one that another launcher holds in this way.
  const int shared = 1;
  checked(setsockopt(socket_.number(), SOL_SOCKET, SO_REUSEADDR, &shared, sizeof shared), kNoPort);
  endpoint_ = {std::string(kLoopbackHost), ntohs(address.sin_port)};
}

}  // namespace ergoswarm
