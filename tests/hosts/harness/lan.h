#pragma once

#include <chrono>
#include <list>
#include <optional>
#include <string>

#include <gtest/gtest.h>

#include "ergoswarm/tests/hosts/harness/test_host.h"

namespace ergoswarm {

struct HostOptions {
  /// Lets the laptop's root in, with the key and the known_hosts in the laptop's ~/.ssh.
  bool has_sshd = true;
  /// Of its steady clock, against the test's.
  std::chrono::seconds clock_ahead{0};
};

/// A laptop and any number of hosts on one switch, cut off from every other network. On all of
/// them a host's NAME means its IPv4 address, and NAME-v6 its IPv6 address.
class Lan {
 public:
  Lan();

  [[nodiscard]] const TestHost& laptop() const { return hosts_.front(); }

  const TestHost& add_host(const std::string& name, HostOptions options = {});

 private:
  void plug_in(const TestHost& host) const;
  void start_sshd(const TestHost& host) const;

  TestHost switch_;
  std::list<TestHost> hosts_;
};

/// Skips its tests where hosts cannot be made, but fails them if CI is true.
class LanTest : public testing::Test {
 protected:
  void SetUp() override;

  [[nodiscard]] Lan& lan() { return lan_.value(); }
  [[nodiscard]] const TestHost& laptop() { return lan().laptop(); }

 private:
  std::optional<Lan> lan_;
};

}  // namespace ergoswarm
