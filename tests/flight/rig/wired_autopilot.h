#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <random>
#include <string>
#include <thread>

#include "ergoswarm/process/descriptor.h"
#include "ergoswarm/tests/flight/rig/test_autopilot.h"

namespace ergoswarm {

/// A TestAutopilot that runs in real time, on loopback or a pseudo-terminal.
class WiredAutopilot {
 public:
  enum class Wire {
    /// It sends to a port where the agent listens.
    kUdpClient,
    /// It answers only the first port that it hears from.
    kUdpServer,
    kTcpServer,
    kTerminal,
  };

  /// `loss` is the share of the frames that are dropped, each way.
  WiredAutopilot(const TestAutopilot::Options& options, Wire wire, double loss = 0);
  ~WiredAutopilot();

  /// As a mission gives it.
  [[nodiscard]] const std::string& address() const { return address_; }

  /// Looks at it, or changes it, between two of its moments.
  auto with(const auto& action) {
    const std::scoped_lock lock(mutex_);
    return action(*autopilot_);
  }

  /// A client then sends from another port.
  void reboot();

 private:
  void open_socket(int type);
  void open_terminal();
  void run();
  void read_all();

  Wire wire_;
  std::string address_;
  std::mutex mutex_;
  std::unique_ptr<TestAutopilot> autopilot_;
  std::mt19937 random_;
  std::bernoulli_distribution is_lost_;
  std::uint16_t port_ = 0;
  Descriptor listener_;
  Descriptor line_;
  std::atomic<bool> must_end_ = false;
  std::thread thread_;
};

}  // namespace ergoswarm
