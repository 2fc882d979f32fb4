#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>

#include "ergoswarm/deploy/remote/ssh/ssh.h"
#include "ergoswarm/deploy/remote/waking_clock.h"
#include "ergoswarm/proto/host.pb.h"
#include "ergoswarm/transport/zmq/launch/frames.h"

namespace ergoswarm {

/// One SSH session with the server of a host. Its command line holds nothing of the mission but
/// the program's path, quoted. No call waits.
class HostLine {
 public:
  /// An empty `ssh_config` stands for the user's own.
  HostLine(const v1::Host& host, const std::filesystem::path& ssh_config);

  /// Only while idle. Nothing is sent until the host server has shown that it is of this format.
  void ask(const v1::HostRequest& request);

  /// Moves what bytes it can, and returns the reply once that is whole. Call it often.
  [[nodiscard]] std::optional<v1::HostReply> receive();

  [[nodiscard]] bool is_idle() const { return !is_asking_ && failure_.empty(); }

  /// Why the line is of no more use. Empty while it is.
  [[nodiscard]] const std::string& failure() const { return failure_; }

  /// Of the program on the host. Empty until it has said.
  [[nodiscard]] const std::string& version() const { return version_; }

 private:
  void read_output();
  void read_greeting(std::string_view bytes);
  void write_request();
  [[nodiscard]] std::string explain(const ChildProcess::Exit& exit);

  std::string program_;
  Ssh ssh_;
  std::string before_greeting_;
  std::string version_;
  std::string request_;
  std::size_t request_sent_ = 0;
  FrameBuffer replies_;
  bool is_asking_ = false;
  std::chrono::seconds patience_{0};
  WakingClock silence_;
  std::string failure_;
};

}  // namespace ergoswarm
