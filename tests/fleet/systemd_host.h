#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "ergoswarm/tests/hosts/harness/lan.h"

namespace ergoswarm {

/// A test host with a real systemd as its first process, and a disk of its own in memory.
class SystemdHost {
 public:
  /// Whether this machine lets the test make the control groups that systemd needs.
  [[nodiscard]] static bool is_possible();

  SystemdHost(Lan& lan, const std::string& name);
  ~SystemdHost() { cut_power(); }

  SystemdHost(const SystemdHost&) = delete;
  SystemdHost& operator=(const SystemdHost&) = delete;

  /// Returns once its sshd answers.
  void boot();
  void cut_power();

  /// Runs lines of shell as root, over SSH from the laptop. Throws std::runtime_error if one fails.
  std::string shell(const std::string& script) const;  // NOLINT(modernize-use-nodiscard)

 private:
  const TestHost& laptop_;
  const TestHost& machine_;
  std::filesystem::path cgroup_;
  std::unique_ptr<Program> init_;
};

}  // namespace ergoswarm
