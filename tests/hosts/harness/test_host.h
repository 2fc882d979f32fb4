#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/process/child_process.h"
#include "ergoswarm/tests/system/harness.h"

namespace ergoswarm {

/// Root's home folder on every test host. Its bin/ leads the PATH, and links to this build.
inline constexpr std::string_view kTestHome = "/run/home";

struct Finished {
  /// As a shell gives it, or -1 if the command did not end.
  int status;
  /// Standard output and standard error.
  std::string output;
};

/// A computer made of namespaces: its own network, processes, steady clock, /run, home folder and
/// /etc/hosts. It shares all other files with the test. The namespaces have no names and are held
/// by a process that dies with the test, so nothing is ever left behind.
class TestHost {
 public:
  /// `number` ends its addresses.
  TestHost(std::string name, int number, std::chrono::seconds clock_ahead);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string ipv4() const;
  [[nodiscard]] std::string ipv6() const;

  /// Starts a command there, in the home folder. Signals to the Program reach the command itself.
  [[nodiscard]] std::unique_ptr<Program> start(const std::vector<std::string>& command) const;
  [[nodiscard]] Finished run(const std::vector<std::string>& command) const;

  /// Runs lines of sh, and returns their output. Throws std::runtime_error if one fails.
  std::string shell(const std::string& script) const;  // NOLINT(modernize-use-nodiscard)

  /// Where the test finds a file of the host. A relative path starts from the home folder.
  [[nodiscard]] std::filesystem::path file(const std::filesystem::path& path) const;
  void write(const std::filesystem::path& path, std::string_view bytes) const;

  /// Makes a name mean this address alone, on this host.
  void set_name(const std::string& name, const std::string& address) const;

  /// Replaces the nftables rules for incoming packets, such as "ip saddr 192.0.2.3 drop" or
  /// "numgen random mod 100 < 30 drop". Loopback is spared.
  void filter(const std::vector<std::string>& rules) const;

  /// The process that holds the namespaces, as the test sees it.
  [[nodiscard]] pid_t holder() const { return holder_.pid(); }

 private:
  std::string name_;
  int number_;
  ChildProcess holder_;
};

}  // namespace ergoswarm
