#include "ergoswarm/tests/hosts/harness/test_host.h"

#include <fstream>
#include <stdexcept>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <sched.h>

namespace ergoswarm {
namespace {

// The host's first process. Bash collects orphans while it waits, and its end ends all the others.
constexpr const char* kBoot = R"(
set -e
PATH=/usr/sbin:/usr/bin:/sbin:/bin
mount -t tmpfs -o mode=755 tmpfs /run
mkdir -p /run/etc /run/sshd "$2/bin" "$2/.ssh"
ln -s "$3"/ergoswarm "$3"/ergoswarm-agent "$2/bin"
printf '127.0.0.1 localhost\n::1 localhost\n' >/run/etc/hosts
{ echo "root:x:0:0::$2:/bin/bash"; grep -v '^root:' /etc/passwd; } >/run/etc/passwd
# No password matches NP, yet sshd does not take the account for locked.
echo root:NP::::::: >/run/etc/shadow
for file in hosts passwd shadow; do mount --bind "/run/etc/$file" "/etc/$file"; done
hostname "$1"
ip link set lo up
echo up
read -r
)";

// While it lives, this thread's new children are processes of another host.
class ChildrenBornIn {
 public:
  explicit ChildrenBornIn(const std::string& pid_namespace) { enter(pid_namespace.c_str()); }
  ~ChildrenBornIn() { setns(own_.number(), CLONE_NEWPID); }

  ChildrenBornIn(const ChildrenBornIn&) = delete;
  ChildrenBornIn& operator=(const ChildrenBornIn&) = delete;

 private:
  static void enter(const char* path) {
    const Descriptor other(checked(open(path, O_RDONLY | O_CLOEXEC), path));
    checked(setns(other.number(), CLONE_NEWPID), path);
  }

  Descriptor own_{open("/proc/self/ns/pid", O_RDONLY | O_CLOEXEC)};
};

}  // namespace

TestHost::TestHost(std::string name, int number, std::chrono::seconds clock_ahead)
    : name_(std::move(name)),
      number_(number),
      holder_("/usr/bin/unshare",
              {"--net", "--mount", "--uts", "--pid", "--kill-child", "--mount-proc", "--time",
               fmt::format("--monotonic={}", clock_ahead.count()),
               fmt::format("--boottime={}", clock_ahead.count()), "/bin/bash", "--norc", "-c",
               kBoot, "boot", name_, std::string(kTestHome), built("")}) {
  if (!eventually([this] { return !holder_.read().empty() || holder_.exit(); }) || holder_.exit()) {
    throw std::runtime_error("cannot make the namespaces of " + name_);
  }
}

std::string TestHost::ipv4() const { return fmt::format("192.0.2.{}", number_); }

std::string TestHost::ipv6() const { return fmt::format("2001:db8::{}", number_); }

// nsenter would fork to enter the namespace of processes, and signals would then miss the command.
std::unique_ptr<Program> TestHost::start(const std::vector<std::string>& command) const {
  const std::string spaces = fmt::format("/proc/{}/ns/", holder());
  std::vector<std::string> line{"/usr/bin/nsenter",
                                "--net=" + spaces + "net",
                                "--mount=" + spaces + "mnt",
                                "--uts=" + spaces + "uts",
                                "--time=" + spaces + "time_for_children",
                                "--no-fork",
                                "/usr/bin/env",
                                "--ignore-environment",
                                fmt::format("--chdir={}", kTestHome),
                                fmt::format("HOME={}", kTestHome),
                                fmt::format("PATH={}/bin:/usr/sbin:/usr/bin:/sbin:/bin", kTestHome),
                                "LANG=C.UTF-8"};
  line.insert(line.end(), command.begin(), command.end());
  const ChildrenBornIn host(spaces + "pid_for_children");
  return std::make_unique<Program>(std::move(line));
}

Finished TestHost::run(const std::vector<std::string>& command) const {
  const std::unique_ptr<Program> program = start(command);
  const int status = program->wait().value_or(-1);
  return {status, program->output()};
}

std::string TestHost::shell(const std::string& script) const {
  const auto [status, output] = run({"sh", "-ec", script});
  if (status != 0) throw std::runtime_error(fmt::format("on {}: {}\n{}", name_, script, output));
  return output;
}

std::filesystem::path TestHost::file(const std::filesystem::path& path) const {
  return fmt::format("/proc/{}/root{}", holder(), (kTestHome / path).string());
}

void TestHost::write(const std::filesystem::path& path, std::string_view bytes) const {
  std::filesystem::create_directories(file(path).parent_path());
  std::ofstream(file(path), std::ios::binary) << bytes;
}

void TestHost::set_name(const std::string& name, const std::string& address) const {
  std::ifstream old(file("/etc/hosts"));
  std::string lines;
  for (std::string line; std::getline(old, line);) {
    if (!line.ends_with(' ' + name)) lines += line + '\n';
  }
  write("/run/etc/hosts", fmt::format("{}{} {}\n", lines, address, name));
}

void TestHost::filter(const std::vector<std::string>& rules) const {
  write("/run/etc/rules", fmt::format(R"(flush ruleset
table inet test {{
  chain input {{
    type filter hook input priority 0
    iif lo accept
    {}
  }}
}}
)",
                                      fmt::join(rules, "\n")));
  shell("nft -f /run/etc/rules");
}

}  // namespace ergoswarm
