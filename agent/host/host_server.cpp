#include "ergoswarm/agent/host/host_server.h"

#include <array>
#include <cstdio>
#include <map>
#include <stdexcept>

#include <fmt/core.h>
#include <netinet/in.h>
#include <poll.h>

#include "ergoswarm/agent/host/hosted_agent.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {
namespace {

// A launcher asks several times a second. One that vanishes may leave its connection open for
// hours.
constexpr std::chrono::milliseconds kLongestSilence = std::chrono::minutes(1);

// With SO_REUSEADDR as libzmq sets it, since a connection that has just closed is no obstacle.
template <typename Address>
bool refuses_binding(int family, const Address& address) {
  const Descriptor probe(socket(family, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const int yes = 1;
  setsockopt(probe.number(), SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  return bind(probe.number(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 &&
         (errno == EADDRINUSE || errno == EACCES);
}

bool is_busy(std::uint16_t port) {
  return refuses_binding(AF_INET, sockaddr_in{.sin_family = AF_INET, .sin_port = htons(port)}) ||
         refuses_binding(AF_INET6, sockaddr_in6{.sin6_family = AF_INET6, .sin6_port = htons(port)});
}

// Empty once the launcher has gone.
std::string read_input() {
  pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
  std::array<char, kPieceBytes> buffer{};
  if (poll(&input, 1, kLongestSilence.count()) <= 0) return "";
  const ssize_t count = read(STDIN_FILENO, buffer.data(), buffer.size());
  return count > 0 ? std::string(buffer.data(), count) : "";
}

// A launcher that has gone is noticed at the next read.
void write_output(std::string_view bytes) {
  std::fwrite(bytes.data(), 1, bytes.size(), stdout);
  std::fflush(stdout);
}

class HostServer {
 public:
  v1::HostReply answer(const v1::HostRequest& request) {
    if (request.has_check()) return check(request.check());
    if (request.has_launch()) return launch(request.launch());
    if (request.has_poll()) return report(request.poll());
    throw std::runtime_error("the launcher's request is of an unknown kind");
  }

 private:
  static v1::HostReply check(const v1::HostRequest::Check& request) {
    host_folder();
    v1::HostReply reply;
    for (const std::uint32_t port : request.ports()) {
      if (is_busy(port)) reply.add_busy_ports(port);
    }
    return reply;
  }

  v1::HostReply launch(const v1::HostRequest::Launch& request) {
    for (const v1::Bundle& bundle : request.bundles()) {
      hosted(bundle.swarm_id(), bundle.agent())
          .launch(bundle,
                  {.insecure = request.insecure(), .restart_crashed = request.restart_crashed()});
    }
    return {};
  }

  v1::HostReply report(const v1::HostRequest::Poll& request) {
    if (request.has_elapsed_ns()) {
      const auto start = SteadyClock::now() - std::chrono::nanoseconds(request.elapsed_ns());
      for (auto& [name, agent] : agents_) agent.release(start);
    }
    v1::HostReply reply;
    for (const v1::Cursor& cursor : request.cursors()) {
      HostedAgent& agent = hosted(request.swarm_id(), cursor.agent());
      *reply.add_news() = agent.report(cursor);
      if (agent.has_more()) reply.set_has_more(true);
      if (const std::optional<SteadyClock::time_point> start = agent.start()) {
        reply.set_elapsed_ns(std::chrono::nanoseconds(SteadyClock::now() - *start).count());
      }
    }
    return reply;
  }

  HostedAgent& hosted(std::uint64_t swarm_id, std::uint32_t agent) {
    const std::pair name(swarm_id, agent);
    if (!agents_.contains(name)) agents_.try_emplace(name, AgentFolder::of(swarm_id, agent));
    return agents_.at(name);
  }

  std::map<std::pair<std::uint64_t, std::uint32_t>, HostedAgent> agents_;
};

}  // namespace

void run_host_server(std::string_view version) {
  write_output(fmt::format("{}{} {}\n", kHostGreeting, int{v1::FORMAT_VERSION}, version));
  HostServer server;
  FrameBuffer frames;
  for (std::string bytes = read_input(); !bytes.empty(); bytes = read_input()) {
    frames.add(bytes);
    while (const std::optional<std::string_view> frame = frames.next()) {
      v1::HostRequest request;
      if (!request.ParseFromArray(frame->data(), static_cast<int>(frame->size()))) {
        throw std::runtime_error("expected a launcher's requests on standard input");
      }
      write_output(framed(server.answer(request).SerializeAsString()));
    }
  }
}

}  // namespace ergoswarm
