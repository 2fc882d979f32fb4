#include "ergoswarm/tests/fleet/systemd_host.h"

#include <stdexcept>

#include <fmt/core.h>
#include <unistd.h>

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;

// Where this process is in the unified hierarchy.
constexpr const char* kPrintOwnCgroup = R"sh(
  top=$(findmnt --types cgroup2 --first-only --noheadings --output TARGET)
  printf %s "$top$(sed -n 's/^0:://p' /proc/self/cgroup)")sh";

// False while any process is left in it.
bool remove_cgroup(const fs::path& cgroup) {
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(cgroup, error)) {
    if (entry.is_directory(error)) remove_cgroup(entry);
  }
  fs::remove(cgroup, error);
  return !error;
}

}  // namespace

bool SystemdHost::is_possible() {
  Program finder({"/bin/sh", "-ec", kPrintOwnCgroup});
  return finder.wait() == 0 && access(finder.output().c_str(), W_OK) == 0;
}

SystemdHost::SystemdHost(Lan& lan, const std::string& name)
    : laptop_(lan.laptop()),
      machine_(lan.add_host(name)),
      cgroup_(fs::path(machine_.shell(kPrintOwnCgroup)) /
              fmt::format("ergoswarm-test-{}", machine_.holder())) {
  // systemd starts its own sshd, and the programs are to come from a package.
  machine_.shell(R"(
    kill $(cat /run/sshd.pid)
    while test -e /run/sshd.pid; do sleep 0.01; done
    rm bin/*)");
  boot();
}

void SystemdHost::boot() {
  fs::create_directory(cgroup_);
  init_ = machine_.start({ERGOSWARM_SOURCE_DIR "/tests/fleet/boot-systemd", cgroup_});
  const auto answers = [&] { return laptop_.run({"ssh", machine_.name(), "true"}).status == 0; };
  if (eventually([&] { return init_->status() || answers(); }) && !init_->status()) return;
  const std::string output = init_->output();
  cut_power();
  throw std::runtime_error("systemd did not boot: " + output);
}

void SystemdHost::cut_power() {
  init_.reset();
  EXPECT_TRUE(eventually([&] { return remove_cgroup(cgroup_); })) << cgroup_;
}

std::string SystemdHost::shell(const std::string& script) const {
  const auto [status, output] = laptop_.run({"ssh", machine_.name(), "set -e\n" + script});
  if (status == 0) return output;
  throw std::runtime_error(fmt::format("on {}: {}\n{}", machine_.name(), script, output));
}

}  // namespace ergoswarm
