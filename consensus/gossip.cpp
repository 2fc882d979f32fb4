#include "ergoswarm/consensus/gossip.h"

#include <algorithm>
#include <limits>

namespace ergoswarm {
namespace {

constexpr double kDefaultRecordsPerPeriod = 12;

// On a lossy link, those heard in the last period alone would too seldom get an echo.
constexpr double kPeriodsToEcho = 10;

// What a digest takes apart from its lines, and a byte or two for lengths that grow.
constexpr std::size_t kDigestHeaderBytes = 24;

}  // namespace

Gossip::Gossip(const Options& options, double now)
    : options_(options),
      started_at_(now),
      ledger_(options.rules.team_size),
      neighbours_(options.rules.team_size, options.self),
      relay_(ledger_, options.self, options.period) {}

void Gossip::hear(double now, const Bulletin& bulletin) {
  const Neighbours::Arrival arrival = neighbours_.hear(now, bulletin.message);
  for (int i = 0; i < bulletin.message.items_size(); ++i) {
    const RecordPtr& record = bulletin.records[i];
    if (record->id == options_.self) continue;
    ledger_.merge(record, now - arrival.delay - bulletin.message.items(i).age_s(), now);
  }
  if (arrival.in_order && !options_.leaves_marks) {
    relay_.hear({now, arrival.delay, neighbours_.delivery()}, bulletin);
  }
}

BulletinPtr Gossip::publish(double now, const Coefficients& integral, const Plan& plan,
                            const Standing& standing) {
  const StreamId self = options_.self;
  const RecordPtr own = write_record(options_.rules, self, sequence_, integral, plan, {}, standing);
  auto bulletin = std::make_shared<Bulletin>();
  bulletin->message.set_sender(self.agent);
  bulletin->message.set_incarnation(self.incarnation);
  bulletin->message.set_serial(sequence_);
  bulletin->message.set_clock_s(now);
  bulletin->add(own, 0);
  neighbours_.add_echoes(now, now - kPeriodsToEcho * options_.period, bulletin->message);

  // Unspent bytes are kept only towards the next bulletin, so a quiet spell earns no burst.
  const double least = static_cast<double>(bulletin->bytes() + kDigestHeaderBytes);
  const double allowance =
      options_.bandwidth ? *options_.bandwidth * options_.period : kDefaultRecordsPerPeriod * least;
  saved_bytes_ = std::min(saved_bytes_, least) + allowance;
  if (saved_bytes_ < least) return nullptr;
  const double budget = std::min<double>(saved_bytes_, Bulletin::kMostBytes);

  enter_own(now, own);
  relay_.add_digest(static_cast<std::size_t>(std::min(budget / 4, budget - least)),
                    *bulletin->message.mutable_digest());
  add_relays(now, static_cast<std::size_t>(budget), *bulletin);

  const std::size_t bytes = bulletin->bytes();
  saved_bytes_ -= static_cast<double>(bytes);
  bytes_sent_ += bytes;
  return bulletin;
}

void Gossip::write_down(double now, const Coefficients& integral, const Standing& standing) {
  enter_own(now,
            write_record(options_.rules, options_.self, sequence_, integral, {}, {}, standing));
}

void Gossip::remember(double now, const RecordPtr& record, double written_at) {
  if (record->id != options_.self) ledger_.merge(record, std::min(written_at, now), now);
}

void Gossip::enter_own(double now, const RecordPtr& own) {
  ++sequence_;
  ledger_.merge(own, now, now);
  // A checkpoint may be outdated, and what is folded can no longer be mended. So teammates get time
  // to bring newer records, unless lives are so short that the ledger would overflow.
  const bool is_crowded =
      ledger_.streams(options_.self.agent).size() > Ledger::kMostStreamsPerAgent / 2;
  if (now - started_at_ < settling_time() && !is_crowded) return;
  if (const RecordPtr archive =
          fold_oldest(options_.rules, ledger_, options_.self, now - settling_time())) {
    ledger_.merge(archive, now, now);
  }
}

void Gossip::add_relays(double now, std::size_t budget, Bulletin& bulletin) {
  constexpr double kPeriodsUntilGone = 2.5;
  constexpr std::uint32_t kTrickleEvery = 4;
  const Relay::Link link{now, neighbours_.latency(), neighbours_.delivery()};
  const int listeners = neighbours_.heard_since(now - kPeriodsUntilGone * options_.period);
  relay_.add_wanted(link, budget, bulletin);

  // Whoever comes by next, or listens over a one-way link, has sent no digest.
  if (listeners == 0) {
    relay_.add_unasked(link, budget, std::numeric_limits<std::size_t>::max(), bulletin);
  } else if (listeners + 1U < ledger_.team_size() && sequence_ % kTrickleEvery == 0) {
    relay_.add_unasked(link, budget, 1, bulletin);
  }
}

// A mark is written and then read. The ground answers a bulletin, so what is read also waits for
// the next turn; that counts as half a period, as marks that are passed by chance come singly.
double Gossip::latency() const {
  const double one_way = neighbours_.latency();
  return options_.leaves_marks ? options_.period / 2 + 2 * one_way : one_way;
}

bool Gossip::has_twin() const {
  return std::ranges::any_of(ledger_.streams(options_.self.agent), [&](const Ledger::Entry& entry) {
    const StreamId id = entry.record->id;
    return id != options_.self && id.incarnation != StreamId::kArchive &&
           entry.written_at > started_at_ + settling_time();
  });
}

// Long enough for a dead stream's last bulletins to have stopped arriving.
double Gossip::settling_time() const { return 10 * options_.period + 2 * neighbours_.latency(); }

}  // namespace ergoswarm
