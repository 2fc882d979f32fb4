#include "ergoswarm/consensus/relay.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ergoswarm/consensus/digest_reader.h"

namespace ergoswarm {
namespace {

// A record is worth its bytes once a listener is more likely to lack it than to have it.
constexpr double kLeastLag = 0.5;

constexpr std::size_t kBytesPerDigestLine = 9;

// Every listener reads every line, and more would show more gaps than a bulletin can fill.
constexpr std::size_t kMostDigestLines = 128;

}  // namespace

void Relay::hear(const Link& link, const Bulletin& bulletin) {
  for (const RecordPtr& record : bulletin.records) {
    const bool by_author = record->id.agent == bulletin.message.sender();
    note_airing(link, *record, by_author ? Voice::kAuthor : Voice::kTeammate);
  }
  note_digest(link, bulletin.message.digest());
}

void Relay::note_airing(const Link& link, const Record& record, Voice voice) {
  if (record.id == self_) return;
  std::erase(unlisted_, record.id);
  Demand& demand = demands_[record.id.agent];
  if (demand.incarnation != record.id.incarnation) {
    if (lag(record.id.agent) >= kLeastLag) return;
    demand = {.incarnation = record.id.incarnation, .believed_sequence = record.sequence - 1.0};
  }
  if (voice <= demand.unheard) return;
  demand.believed_sequence +=
      link.delivery * std::max(0.0, record.sequence - demand.believed_sequence);
  demand.aired_by = voice;
  demand.aired_at = link.now + (voice == Voice::kSelf ? link.delay : 0);
  if (voice == Voice::kSelf || lag(record.id.agent) < kLeastLag) demand.unheard = Voice::kNobody;
}

void Relay::note_digest(const Link& link, const v1::Bulletin::Digest& digest) {
  DigestReader reader(digest);
  for (std::uint32_t agent = digest.first(); agent < digest.last(); ++agent) {
    for (const Ledger::Entry& entry : ledger_.streams(agent)) {
      const StreamId id{agent, entry.incarnation};
      const std::optional<std::uint32_t> listed = reader.sequence(id);
      if ((listed && *listed >= entry.sequence) || id == self_) continue;
      if (!listed && &entry != ledger_.latest(agent) && std::ranges::count(unlisted_, id) == 0) {
        unlisted_.push_back(id);
      }
      note_lack(link, id, entry.sequence, listed ? static_cast<double>(*listed) : -1.0);
    }
  }
}

void Relay::note_lack(const Link& link, StreamId id, double ours, double theirs) {
  Demand& demand = demands_[id.agent];
  const bool tracked = demand.incarnation == id.incarnation;
  // The digest cannot show what reached its sender while it was on its way.
  if (tracked && demand.aired_at > link.now - link.delay) theirs += std::ceil(link.delay / period_);
  const double known_lag = tracked ? ours - demand.believed_sequence : lag(id.agent);
  if (ours <= theirs || ours - theirs <= known_lag) return;
  if (!tracked) demand = {.incarnation = id.incarnation};
  demand.believed_sequence = theirs;
  demand.unheard = std::max(demand.unheard, std::min(demand.aired_by, Voice::kTeammate));
}

double Relay::lag(std::uint32_t agent) const {
  const Demand& demand = demands_[agent];
  const Ledger::Entry* entry = ledger_.find({agent, demand.incarnation});
  return entry == nullptr ? 0 : entry->sequence - demand.believed_sequence;
}

void Relay::add_wanted(const Link& link, std::size_t budget, Bulletin& bulletin) {
  std::vector<Candidate> candidates;
  for (std::uint32_t agent = 0; agent < demands_.size(); ++agent) {
    if (const double behind = lag(agent); behind >= kLeastLag) {
      candidates.push_back({behind, ledger_.find({agent, demands_[agent].incarnation})});
    }
  }
  add_best(link, std::move(candidates), budget, demands_.size(), bulletin);

  candidates = {};
  for (const StreamId id : std::exchange(unlisted_, {})) {
    const Ledger::Entry* entry = ledger_.find(id);
    if (entry != nullptr) candidates.push_back({entry->record->covered_s(), entry});
  }
  add_best(link, std::move(candidates), budget, std::numeric_limits<std::size_t>::max(), bulletin);
}

void Relay::add_unasked(const Link& link, std::size_t budget, std::size_t count,
                        Bulletin& bulletin) {
  std::vector<Candidate> candidates;
  for (std::uint32_t agent = 0; agent < demands_.size(); ++agent) {
    for (const Ledger::Entry& entry : ledger_.streams(agent)) {
      if (std::ranges::count(bulletin.records, entry.record) > 0) continue;
      const double waited = link.now - entry.relayed_at;
      candidates.push_back({waited / (link.now - entry.written_at + period_), &entry});
    }
  }
  add_best(link, std::move(candidates), budget, count, bulletin);
}

void Relay::add_best(const Link& link, std::vector<Candidate> candidates, std::size_t budget,
                     std::size_t count, Bulletin& bulletin) {
  std::ranges::make_heap(candidates, {}, &Candidate::usefulness);
  for (std::size_t used = bulletin.bytes(); count > 0 && !candidates.empty(); --count) {
    std::ranges::pop_heap(candidates, {}, &Candidate::usefulness);
    const Ledger::Entry& entry = *candidates.back().entry;
    candidates.pop_back();
    used += Bulletin::bytes_for(*entry.record);
    if (used > budget) return;
    bulletin.add(entry.record, link.now - entry.written_at);
    note_airing(link, *entry.record, Voice::kSelf);
    entry.relayed_at = static_cast<float>(link.now);
  }
}

void Relay::add_digest(std::size_t budget, v1::Bulletin::Digest& digest) {
  const std::size_t lines = std::min(budget / kBytesPerDigestLine, kMostDigestLines);
  std::uint32_t agent = next_in_digest_;
  digest.set_first(agent);
  for (; agent < demands_.size(); ++agent) {
    const auto streams = ledger_.streams(agent);
    if (digest.agent_size() + streams.size() > lines) break;
    for (const Ledger::Entry& entry : streams) {
      digest.add_agent(agent);
      digest.add_incarnation(entry.incarnation);
      digest.add_sequence(entry.sequence);
    }
  }
  digest.set_last(agent);
  next_in_digest_ = agent % demands_.size();
}

}  // namespace ergoswarm
