#include "ergoswarm/deploy/remote/ssh/host_line.h"

#include <charconv>

#include <fmt/core.h>

#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/process/shell_word.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

// Each counts from the last byte that moved. SSH may hold megabytes of a launch for a slow link.
constexpr auto kPatienceForLogin = 15s;
constexpr auto kPatienceForLaunch = 60s;
constexpr auto kPatienceForPoll = 5s;

constexpr std::size_t kMostBytesBeforeGreeting = 1 << 16;

// The options are those that scp overrides too, as they are meant for logins.
std::vector<std::string> host_server_arguments(const v1::Host& host) {
  return {"-T",
          "-a",
          "-x",
          "-oClearAllForwardings=yes",
          "-oPermitLocalCommand=no",
          "-oRemoteCommand=none",
          "--",
          host.ssh(),
          fmt::format("exec {} {}", shell_word(host.program()), kHostOption)};
}

}  // namespace

HostLine::HostLine(const v1::Host& host, const std::filesystem::path& ssh_config)
    : program_(host.program()), ssh_(ssh_config, host_server_arguments(host)) {}

void HostLine::ask(const v1::HostRequest& request) {
  request_ = framed(request.SerializeAsString());
  request_sent_ = 0;
  is_asking_ = true;
  patience_ = request.has_launch() ? kPatienceForLaunch : kPatienceForPoll;
  if (version_.empty()) patience_ = kPatienceForLogin;
  silence_.reset();
  write_request();
}

std::optional<v1::HostReply> HostLine::receive() {
  if (!failure_.empty()) return std::nullopt;
  const std::optional<ChildProcess::Exit> exit = ssh_.process().exit();
  std::ignore = ssh_.complaint();
  read_output();
  if (!failure_.empty()) return std::nullopt;
  write_request();

  if (const std::optional<std::string_view> frame = replies_.next()) {
    v1::HostReply reply;
    if (std::exchange(is_asking_, false) &&
        reply.ParseFromArray(frame->data(), static_cast<int>(frame->size()))) {
      return reply;
    }
    failure_ = "its answer makes no sense";
  } else if (exit) {
    failure_ = explain(*exit);
  } else if (is_asking_ && silence_.read() > patience_) {
    failure_ = fmt::format("no answer in {} s", patience_.count());
  }
  return std::nullopt;
}

// In bounded batches, so that a host that floods the line holds up no other.
void HostLine::read_output() {
  constexpr int kMostReads = 64;
  for (int reads = 0; reads < kMostReads && failure_.empty(); ++reads) {
    const std::string bytes = ssh_.process().read();
    if (bytes.empty()) return;
    if (version_.empty()) {
      read_greeting(bytes);
    } else {
      replies_.add(bytes);
      silence_.reset();
    }
  }
}

// A login script may print anything before it.
void HostLine::read_greeting(std::string_view bytes) {
  before_greeting_ += bytes;
  const std::size_t start = before_greeting_.find(kHostGreeting);
  const std::size_t end = before_greeting_.find('\n', start);
  if (end == std::string::npos) {
    if (before_greeting_.size() > kMostBytesBeforeGreeting) {
      failure_ = fmt::format("{} is not {}", harmless(program_), kAgentProgram);
    }
    return;
  }
  std::string_view line = std::string_view(before_greeting_).substr(start, end - start);
  line.remove_prefix(kHostGreeting.size());
  int format = 0;
  std::from_chars(line.data(), line.data() + line.size(), format);
  version_ = line.empty() ? "?" : harmless(line.substr(line.rfind(' ') + 1));
  if (format != v1::FORMAT_VERSION) {
    failure_ = fmt::format("its format version is {} and ours is {}; install the same release",
                           format, int{v1::FORMAT_VERSION});
  }
}

void HostLine::write_request() {
  while (!version_.empty() && request_sent_ < request_.size()) {
    const std::size_t count =
        ssh_.process().write(std::string_view(request_).substr(request_sent_));
    if (count == 0) return;
    request_sent_ += count;
    silence_.reset();
  }
}

std::string HostLine::explain(const ChildProcess::Exit& exit) {
  constexpr int kShellFoundNoProgram = 127;
  if (exit.code() == kShellFoundNoProgram) {
    return fmt::format("{} is not there; install it, or give its path as `program`",
                       harmless(program_));
  }
  const std::string complaint = ssh_.complaint();
  return complaint.empty() ? fmt::format("the session ended ({})", exit.describe()) : complaint;
}

}  // namespace ergoswarm
