#include "ergoswarm/agent/node/disk/agent_storage.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/agent/node/disk/checkpoint_file.h"

namespace ergoswarm {

AgentStorage::AgentStorage(const v1::Bundle& bundle, const ProgramOptions& options,
                           std::uint32_t process, Log log)
    : bundle_(bundle),
      log_(std::move(log)),
      boot_id_(boot_id()),
      keeps_checkpoints_(!options.state_folder.empty()),
      complaints_(log_) {
  const std::filesystem::path& folder =
      keeps_checkpoints_ ? options.state_folder : options.orders_folder;
  if (folder.empty()) return;
  if (keeps_checkpoints_) {
    found_ = read_checkpoint(folder / kCheckpointFile, bundle, log_).value_or(v1::Checkpoint());
  }
  orders_file_ =
      std::filesystem::absolute(options.orders_folder.empty() ? folder : options.orders_folder) /
      kOrdersFile;
  if (const auto orders = read_checkpoint(orders_file_, bundle, log_)) {
    *found_.mutable_memory()->mutable_orders() = orders->memory().orders();
  }
  writer_.emplace(folder, bundle.mission(),
                  options.records ? fmt::format("rows-{}.bin", process) : "");
}

std::optional<SteadyClock::time_point> AgentStorage::found_start() const {
  if (boot_id_.empty() || found_.boot_id() != boot_id_) return std::nullopt;
  return SteadyClock::time_point(std::chrono::nanoseconds(found_.start_ns()));
}

// However fast the mission runs, a flash card is not asked for more than four writes a second.
bool AgentStorage::is_due(bool has_just_published) const {
  constexpr double kLeastGapS = 0.25;
  const double period_s = bundle_.mission().comms().period_s() / bundle_.speedup();
  const double gap_s = std::max(kLeastGapS, (has_just_published ? 0.5 : 1.5) * period_s);
  return keeps_checkpoints_ && SteadyClock::now() - stored_at_ >= clock_span(gap_s);
}

void AgentStorage::store(v1::Checkpoint checkpoint, std::optional<SteadyClock::time_point> start) {
  if (!writer_) return;
  v1::Checkpoint orders;
  orders.set_format_version(v1::FORMAT_VERSION);
  orders.set_swarm_id(bundle_.swarm_id());
  orders.set_agent(bundle_.agent());
  checkpoint.MergeFrom(orders);

  orders.mutable_memory()->mutable_orders()->Swap(checkpoint.mutable_memory()->mutable_orders());
  std::string signatures;
  for (const v1::SignedOrder& order : orders.memory().orders()) signatures += order.signature();
  if (std::exchange(stored_orders_, signatures) != signatures) {
    writer_->store(orders_file_.native(), std::move(orders));
  }

  if (!keeps_checkpoints_) return;
  if (start) {
    checkpoint.set_boot_id(boot_id_);
    checkpoint.set_start_ns(std::chrono::nanoseconds(start->time_since_epoch()).count());
  }
  writer_->store(kCheckpointFile, std::move(checkpoint));
  stored_at_ = SteadyClock::now();
  log_change_of_fault();
}

void AgentStorage::record(const DiskWriter::Entry& entry) {
  if (writer_) writer_->record(entry);
}

void AgentStorage::log_change_of_fault() {
  const std::string now = fault();
  if (std::exchange(was_faulty_, !now.empty()) == !now.empty()) return;
  complaints_.add(Complaints::Kind::kDisk,
                  now.empty() ? "the disk can be written again" : now + "; flying on");
}

}  // namespace ergoswarm
