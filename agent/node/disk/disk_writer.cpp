#include "ergoswarm/agent/node/disk/disk_writer.h"

#include <chrono>
#include <utility>

#include "ergoswarm/agent/node/disk/checkpoint_file.h"
#include "ergoswarm/report/files/atomic_file.h"

namespace ergoswarm {
namespace {

// About a quarter of an hour of rows at 10 Hz, in 2 MB.
constexpr std::size_t kMostUnwrittenEntries = 10'000;

constexpr std::chrono::seconds kPauseAfterFault{1};

// Returns why it failed, or nothing.
std::string attempt(const std::function<void()>& write) try {
  write();
  return "";
} catch (const std::exception& error) {
  return error.what();
}

}  // namespace

void DiskWriter::Work::take_over(Work& newer) {
  for (auto& [name, checkpoint] : newer.files) files[name] = std::move(checkpoint);
  for (Entry& entry : newer.entries) {
    if (entries.size() < kMostUnwrittenEntries) entries.push_back(std::move(entry));
  }
  newer = {};
}

DiskWriter::DiskWriter(std::filesystem::path folder, const v1::Mission& mission,
                       std::string recording)
    : folder_(std::move(folder)),
      mission_(mission),
      recording_(std::move(recording)),
      thread_([this] { run(); }) {}

DiskWriter::~DiskWriter() {
  {
    const std::scoped_lock lock(mutex_);
    is_ending_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void DiskWriter::store(std::string_view name, v1::Checkpoint checkpoint) {
  const std::scoped_lock lock(mutex_);
  waiting_.files[std::string(name)] = std::move(checkpoint);
  wake_.notify_one();
}

void DiskWriter::record(Entry entry) {
  const std::scoped_lock lock(mutex_);
  if (recording_.empty() || waiting_.entries.size() == kMostUnwrittenEntries) return;
  waiting_.entries.push_back(std::move(entry));
  wake_.notify_one();
}

std::string DiskWriter::fault() const {
  const std::scoped_lock lock(mutex_);
  return fault_;
}

void DiskWriter::run() {
  attempt([this] { remove_drafts(); });
  Work work;
  std::unique_lock lock(mutex_);
  for (bool is_last_round = false; !is_last_round;) {
    if (fault_.empty()) {
      wake_.wait(lock, [this] { return is_ending_ || !waiting_.is_empty(); });
    } else {
      wake_.wait_for(lock, kPauseAfterFault, [this] { return is_ending_; });
    }
    is_last_round = is_ending_;
    work.take_over(waiting_);
    lock.unlock();
    const std::string rows_fault = attempt([&] { write_entries(work.entries); });
    const std::string files_fault = attempt([&] { write_files(work.files); });
    lock.lock();
    fault_ = files_fault.empty() ? rows_fault : files_fault;
  }
}

// A Recorder keeps what it could not write, and would take more without limit.
void DiskWriter::write_entries(std::deque<Entry>& entries) {
  if (recording_.empty()) return;
  if (!recorder_) {
    std::filesystem::create_directories(folder_);
    recorder_.emplace(folder_ / recording_, mission_, /*live=*/true);
  }
  recorder_->flush();
  while (!entries.empty()) {
    const Entry entry = std::move(entries.front());
    entries.pop_front();
    std::visit([this](const auto& message) { recorder_->add(message); }, entry);
  }
  recorder_->flush();
}

void DiskWriter::write_files(std::map<std::string, v1::Checkpoint>& files) const {
  while (!files.empty()) {
    const auto& [name, checkpoint] = *files.begin();
    std::filesystem::create_directories((folder_ / name).parent_path());
    write_file(folder_ / name, checkpoint_bytes(checkpoint), Readers::kOwner);
    files.erase(files.begin());
  }
}

// Each kill in the middle of a write leaves one.
void DiskWriter::remove_drafts() const {
  for (const auto& file : std::filesystem::directory_iterator(folder_)) {
    const std::filesystem::path name = file.path().stem().stem();
    if (file.path().extension() == ".tmp" && (name == kCheckpointFile || name == kOrdersFile)) {
      std::filesystem::remove(file);
    }
  }
}

}  // namespace ergoswarm
