#include "ergoswarm/consensus/ledger.h"

#include <algorithm>
#include <tuple>

#include "ergoswarm/proto/finds.h"

namespace ergoswarm {
namespace {

bool is_archive(const Ledger::Entry& entry) { return entry.incarnation == StreamId::kArchive; }

// How many gaps the running averages remember. Each counts once however long it was, so a
// partition is soon forgotten.
constexpr double kStreamMemory = 20;
constexpr double kLedgerMemory = 50;

// The finds that are added count as the older.
void add_findings(const Findings& more, Findings& sum) {
  sum.finds.insert(sum.finds.begin(), more.finds.begin(), more.finds.end());
  const auto too_many = std::max<std::ptrdiff_t>(0, std::ssize(sum.finds) - kMostFinds);
  sum.finds.erase(sum.finds.begin(), sum.finds.begin() + too_many);
  if (sum.evidence.size() == 0) {
    sum.evidence = more.evidence;
  } else if (more.evidence.size() > 0) {
    sum.evidence += more.evidence;
  }
}

}  // namespace

Ledger::Ledger(std::uint32_t team_size) : agents_(team_size) {
  // Allocated together, the entries lie in order in memory, and a scan runs straight through them.
  for (std::vector<Entry>& entries : agents_) entries.reserve(1);
}

bool Ledger::merge(const RecordPtr& record, double written_at, double now) {
  std::vector<Entry>& entries = agents_.at(record->id.agent);
  const auto held = std::ranges::find(entries, record->id.incarnation, &Entry::incarnation);
  if (held == entries.end()) {
    entries.push_back({record, record->id.incarnation, record->sequence, written_at});
    tidy(entries);
    return true;
  }
  const bool same_sequence = record->sequence == held->sequence;
  const bool is_news = same_sequence ? held->record != record && record->newer_than(*held->record)
                                     : record->sequence > held->sequence;
  if (!is_news) {
    // Delays that nobody measured make a record look younger, so the oldest estimate is the best.
    if (same_sequence) held->written_at = std::min(held->written_at, written_at);
    return false;
  }
  const double gap = now - held->written_at;
  held->usual_gap += static_cast<float>((gap - held->usual_gap) / kStreamMemory);
  usual_gap_ += (gap - usual_gap_) / kLedgerMemory;
  held->record = record;
  held->sequence = record->sequence;
  held->written_at = written_at;
  if (is_archive(*held)) tidy(entries);
  return true;
}

// Marks what the archive stands for, moves that to the back, and keeps to the limit.
void Ledger::tidy(std::vector<Entry>& entries) {
  const auto archive = std::ranges::find_if(entries, is_archive);
  const std::span folded =
      archive == entries.end() ? std::span<const std::uint32_t>() : archive->record->folded;
  const auto since_folded = [&](const Entry& entry) {
    return std::ranges::find(folded, entry.incarnation) - folded.begin();
  };
  for (Entry& entry : entries) entry.folded = since_folded(entry) < std::ssize(folded);

  if (entries.size() > kMostStreamsPerAgent) {
    // The earliest folded must go first: once the archive stops naming it, it would count again.
    const double newest = std::ranges::max(entries, {}, &Entry::written_at).written_at;
    entries.erase(std::ranges::min_element(entries, {}, [&](const Entry& entry) {
      return std::tuple(!entry.folded, -since_folded(entry), is_archive(entry),
                        entry.written_at == newest, entry.record->covered_s());
    }));
  }
  std::ranges::sort(entries, {},
                    [](const Entry& entry) { return std::tuple(entry.folded, entry.incarnation); });
}

const Ledger::Entry* Ledger::find(StreamId id) const {
  const auto entries = streams(id.agent);
  const auto found = std::ranges::find(entries, id.incarnation, &Entry::incarnation);
  return found == entries.end() ? nullptr : &*found;
}

const Ledger::Entry* Ledger::latest(std::uint32_t agent) const {
  const Entry* newest = nullptr;
  for (const Entry& entry : streams(agent)) {
    if (is_archive(entry)) continue;
    if (newest == nullptr || entry.written_at > newest->written_at) newest = &entry;
  }
  return newest;
}

double Ledger::covered_s(std::uint32_t agent) const {
  double seconds = 0;
  for (const Entry& entry : streams(agent)) seconds += entry.record->covered_s();
  return seconds;
}

RecordPtr fold_oldest(const RecordRules& rules, const Ledger& ledger, StreamId self,
                      double quiet_since) {
  // Leaving the last few alone gives their final records time to come home.
  constexpr std::size_t kLeftUnfolded = 3;
  std::vector<const Ledger::Entry*> finished;
  for (const Ledger::Entry& entry : ledger.streams(self.agent)) {
    if (!is_archive(entry) && entry.record->id != self) finished.push_back(&entry);
  }
  if (finished.size() <= kLeftUnfolded) return nullptr;
  const Ledger::Entry& oldest = *std::ranges::min(finished, {}, &Ledger::Entry::written_at);
  if (oldest.written_at > quiet_since) return nullptr;

  const StreamId id{self.agent, StreamId::kArchive};
  std::vector parts{&oldest};
  std::vector folded{oldest.incarnation};
  std::uint32_t folds = 1;
  if (const Ledger::Entry* archive = ledger.find(id)) {
    parts.push_back(archive);
    folded.insert(folded.end(), archive->record->folded.begin(), archive->record->folded.end());
    folded.resize(std::min<std::size_t>(folded.size(), Record::kMostFolded));
    folds += archive->record->sequence >> 8;
  }
  Standing standing;
  for (const Ledger::Entry* part : parts)
    standing.epoch = std::max(standing.epoch, part->record->standing.epoch);
  const Ledger::Entry* live = ledger.find(self);
  const double now = live != nullptr ? live->written_at : quiet_since;
  Coefficients integral = Coefficients::Zero(rules.coefficients);
  for (const Ledger::Entry* part : parts) {
    const Record& record = *part->record;
    Coefficients kept = faded(record.integral.cast<double>(), rules.fading, now - part->written_at);
    if (record.standing.epoch != standing.epoch) kept.setZero();
    integral += kept;
    standing.earlier_s += record.standing.earlier_s + (record.integral[0] - kept[0]);
    add_findings(record.standing.findings, standing.findings);
  }
  // The low byte lets a digest tell apart two archives that were begun in ignorance of each other.
  return write_record(rules, id, folds << 8 | (self.incarnation & 0xff), integral, {}, folded,
                      standing);
}

}  // namespace ergoswarm
