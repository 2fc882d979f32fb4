#include "ergoswarm/agent/host/hosted_agent.h"

#include <fstream>
#include <stdexcept>
#include <thread>
#include <utility>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "ergoswarm/mission/model/lives.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/transport/zmq/launch/gate.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr std::size_t kEntriesInReport = 500;

}  // namespace

HostedAgent::HostedAgent(AgentFolder folder) : folder_(std::move(folder)) {
  std::ifstream custody(folder_.custody(), std::ios::binary);
  if (!custody || !custody_.ParseFromIstream(&custody)) custody_.Clear();
  if (custody_.format_version() > v1::FORMAT_VERSION) {
    throw std::runtime_error(
        fmt::format("{} is of version {} and this program reads up to {}; use a later ergoswarm",
                    folder_.path.string(), custody_.format_version(), int{v1::FORMAT_VERSION}));
  }
  follow_rows();
}

HostedAgent::~HostedAgent() {
  if (!is_launched_here_ || custody_.has_start_ns()) return;
  if (supervisor_) supervisor_->signal(SIGKILL);
  const SteadyClock::time_point deadline =
      SteadyClock::now() + patience_at_stop(/*has_vehicle=*/false);
  while (has_processes() && SteadyClock::now() < deadline) {
    signal_group(SIGKILL);
    std::this_thread::sleep_for(2ms);
  }
  std::error_code ignored;
  fs::remove_all(folder_.path, ignored);
}

void HostedAgent::launch(const v1::Bundle& bundle, const SupervisorOptions& options) {
  const std::string failure = "cannot write " + folder_.path.string();
  checked(mkdir(folder_.path.c_str(), S_IRWXU), failure.c_str());
  is_launched_here_ = true;
  write_file(folder_.bundle(), bundle.SerializeAsString(), Readers::kOwner);

  const Descriptor log(checked(
      open(folder_.log().c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, S_IRUSR | S_IWUSR),
      failure.c_str()));
  checked(flock(log.number(), LOCK_EX), failure.c_str());
  std::vector<std::string> arguments{std::string(kSuperviseOption), folder_.path};
  if (options.insecure) arguments.emplace_back(kInsecureOption);
  if (options.restart_crashed) arguments.emplace_back(kRestartOption);
  supervisor_.emplace(fs::read_symlink("/proc/self/exe"), std::move(arguments),
                      ChildOptions{.errors = log.number(), .bond = Bond::kDetached});

  custody_.set_format_version(v1::FORMAT_VERSION);
  custody_.set_process_group(supervisor_->pid());
  custody_.set_has_vehicle(bundle.mission().agents(static_cast<int>(bundle.agent())).has_vehicle());
  for (const double end_s : life_ends_s(bundle.mission(), bundle.agent())) {
    custody_.add_life_ends_s(end_s);
  }
  store_custody();
  follow_rows();
}

void HostedAgent::release(SteadyClock::time_point start) {
  if (!supervisor_ || custody_.has_start_ns()) return;
  supervisor_->write(start_line(start));
  custody_.set_start_ns(std::chrono::nanoseconds(start.time_since_epoch()).count());
  amend_custody();
}

// A process that still holds the lock shows that the machine has not booted since.
std::optional<SteadyClock::time_point> HostedAgent::start() const {
  if (!custody_.has_start_ns() || !has_processes()) return std::nullopt;
  return SteadyClock::time_point(std::chrono::nanoseconds(custody_.start_ns()));
}

v1::AgentNews HostedAgent::report(const v1::Cursor& cursor) {
  grant(cursor.wish());
  has_more_ = false;
  v1::AgentNews news;
  if (!fs::exists(folder_.path)) return news;

  news.set_was_stopped(custody_.was_stopped());
  // Asked before the files are read, so that nothing can be added to them afterwards.
  const bool has_ended = !has_processes();
  add_rows(cursor, news);
  add_log(cursor, has_ended, news);
  add_diary(cursor, news);
  const bool has_yet_to_be_ready = is_starting();
  if (has_ended && !has_more_) {
    news.set_stage(v1::AgentNews::STAGE_OVER);
  } else {
    news.set_stage(has_yet_to_be_ready ? v1::AgentNews::STAGE_STARTING
                                       : v1::AgentNews::STAGE_UNDER_WAY);
  }
  return news;
}

bool HostedAgent::has_processes() const {
  const Descriptor log(open(folder_.log().c_str(), O_RDONLY | O_CLOEXEC));
  return flock(log.number(), LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

bool HostedAgent::is_starting() {
  if (!supervisor_ || supervisor_->exit()) return false;
  supervisor_said_ += supervisor_->read();
  return supervisor_said_ != kReadyLine;
}

void HostedAgent::grant(v1::Cursor::Wish wish) {
  if (!has_processes()) {
    if (wish == v1::Cursor::WISH_FORGET) fs::remove_all(folder_.path);
  } else if (wish == v1::Cursor::WISH_STOP) {
    stop();
  } else if (wish == v1::Cursor::WISH_RETIRE && custody_.process_group() > 1) {
    kill(custody_.process_group(), kRetireSignal);
  }
}

// An agent that has not been released has nothing to put away.
void HostedAgent::stop() {
  if (!stopped_at_) {
    stopped_at_ = SteadyClock::now();
    signal_group(SIGTERM);
    signal_group(SIGCONT);
    custody_.set_was_stopped(true);
    amend_custody();
  }
  const bool is_waiting = is_launched_here_ && !custody_.has_start_ns();
  const auto patience = patience_at_stop(custody_.has_vehicle());
  if (is_waiting || SteadyClock::now() - *stopped_at_ > patience) signal_group(SIGKILL);
}

// While the group has a member, no other process or group can be given its number.
void HostedAgent::signal_group(int number) const {
  if (custody_.process_group() > 1 && has_processes()) kill(-custody_.process_group(), number);
}

void HostedAgent::store_custody() const {
  write_file(folder_.custody(), custody_.SerializeAsString());
}

void HostedAgent::amend_custody() const {
  try {
    store_custody();
  } catch (const std::system_error&) {
    // A full disk must not hold up a start or a stop. Only a later host server is the worse for it.
  }
}

void HostedAgent::follow_rows() {
  rows_.emplace(folder_, std::vector(custody_.life_ends_s().begin(), custody_.life_ends_s().end()));
}

void HostedAgent::add_rows(const v1::Cursor& cursor, v1::AgentNews& news) {
  // Rows that an earlier host server has sent are read many times as fast as they could be asked
  // for.
  constexpr int kMostReads = 50;
  bool is_full = true;
  for (int reads = 0; is_full && news.entries().empty() && reads < kMostReads; ++reads) {
    std::vector<v1::RecordingEntry> entries = rows_->read(kEntriesInReport);
    is_full = entries.size() == kEntriesInReport;
    for (v1::RecordingEntry& entry : entries) {
      if (entry.has_order() || !cursor.has_time_s() ||
          entry.telemetry().time_s() > cursor.time_s()) {
        *news.add_entries() = std::move(entry);
      }
    }
  }
  has_more_ |= is_full;
}

void HostedAgent::add_log(const v1::Cursor& cursor, bool is_whole, v1::AgentNews& news) {
  std::string piece = read_piece(folder_.log(), cursor.log_bytes());
  const bool is_full = piece.size() == kPieceBytes;
  const std::size_t whole_lines = piece.rfind('\n') + 1;
  if (is_full ? whole_lines > 0 : !is_whole) piece.resize(whole_lines);
  news.set_log(std::move(piece));
  has_more_ |= is_full;
}

void HostedAgent::add_diary(const v1::Cursor& cursor, v1::AgentNews& news) {
  const std::string piece = read_piece(folder_.diary(), cursor.diary_bytes());
  FrameBuffer frames;
  frames.add(piece);
  while (const std::optional<std::string_view> frame = frames.next()) {
    v1::DiaryEntry entry;
    if (entry.ParseFromArray(frame->data(), static_cast<int>(frame->size()))) {
      *news.add_diary() = std::move(entry);
    }
  }
  news.set_diary_bytes(piece.size() - frames.size());
  has_more_ |= piece.size() == kPieceBytes && news.diary_bytes() > 0;
}

}  // namespace ergoswarm
