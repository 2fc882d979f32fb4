#include "ergoswarm/tests/hosts/harness/lan.h"

#include <fstream>
#include <stdexcept>

#include <fmt/core.h>

#include "ergoswarm/tests/needs.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;

constexpr const char* kSshdConfig = R"(
HostKey /run/etc/host_key
PidFile /run/sshd.pid
PasswordAuthentication no
KbdInteractiveAuthentication no
UsePAM no
MaxStartups 100
# The default exchange takes several times as long.
KexAlgorithms curve25519-sha256
SetEnv PATH={}/bin:/usr/sbin:/usr/bin:/sbin:/bin
Subsystem sftp internal-sftp
)";

bool may_make_namespaces() {
  return geteuid() == 0 &&
         Program({"/usr/bin/unshare", "--net", "--mount", "--time", "true"}).wait() == 0;
}

}  // namespace

Lan::Lan() : switch_("switch", 0, {}) {
  switch_.shell("ip link add switch up type bridge mcast_snooping 0");
  add_host("laptop", {.has_sshd = false})
      .shell("ssh-keygen -q -t ed25519 -N '' -f .ssh/id_ed25519; touch .ssh/config");
}

const TestHost& Lan::add_host(const std::string& name, HostOptions options) {
  const TestHost& host =
      hosts_.emplace_back(name, static_cast<int>(hosts_.size()) + 1, options.clock_ahead);
  plug_in(host);
  for (const TestHost& other : hosts_) {
    for (const auto& [knower, known] : {std::pair(&host, &other), std::pair(&other, &host)}) {
      knower->set_name(known->name(), known->ipv4());
      knower->set_name(known->name() + "-v6", known->ipv6());
    }
  }
  if (options.has_sshd) start_sshd(host);
  return host;
}

// The cable is made from here, as neither end can see the other's processes.
void Lan::plug_in(const TestHost& host) const {
  const std::string port = fmt::format("port{}", hosts_.size());
  Program cable({"/usr/bin/nsenter", fmt::format("--net=/proc/{}/ns/net", switch_.holder()),
                 "/bin/ip", "link", "add", port, "up", "master", "switch", "type", "veth", "peer",
                 "name", "eth0", "netns", std::to_string(host.holder())});
  if (cable.wait() != 0) throw std::runtime_error("cannot make a veth pair: " + cable.output());
  host.shell(fmt::format(
      "ip address add {}/24 dev eth0; ip address add {}/64 dev eth0 nodad; ip link set eth0 up",
      host.ipv4(), host.ipv6()));
}

void Lan::start_sshd(const TestHost& host) const {
  fs::copy_file(laptop().file(".ssh/id_ed25519.pub"), host.file(".ssh/authorized_keys"));
  host.write("/run/etc/sshd_config", fmt::format(kSshdConfig, kTestHome));
  const std::string host_key = host.shell(R"(
    ssh-keygen -q -t ed25519 -N '' -f /run/etc/host_key
    /usr/sbin/sshd -f /run/etc/sshd_config -E /run/sshd.log
    cat /run/etc/host_key.pub)");
  std::ofstream(laptop().file(".ssh/known_hosts"), std::ios::app)
      << fmt::format("{0},{0}-v6,{1},{2} {3}", host.name(), host.ipv4(), host.ipv6(), host_key);
  if (!eventually([&] { return fs::exists(host.file("/run/sshd.pid")); })) {
    throw std::runtime_error("sshd did not start: " + host.shell("cat /run/sshd.log"));
  }
}

void LanTest::SetUp() {
  if (!may_make_namespaces()) {
    return cannot_run(
        "this test makes hosts out of network namespaces, which needs root with CAP_SYS_ADMIN");
  }
  if (lacks({{"iproute2", "/bin/ip"},
             {"nftables", "/usr/sbin/nft"},
             {"openssh-server", "/usr/sbin/sshd"}})) {
    return;
  }
  lan_.emplace();
}

}  // namespace ergoswarm
