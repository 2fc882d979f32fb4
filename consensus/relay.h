#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "ergoswarm/consensus/bulletin.h"
#include "ergoswarm/consensus/ledger.h"

namespace ergoswarm {

/// Chooses which of other streams' records to pass on.
///
/// For each agent it keeps one number: the sequence that the worst-informed listener is believed to
/// hold. Listeners' digests pull that down, and each airing of a record, by anyone, pushes it up by
/// the chance that it got through. The most useful record is the one furthest ahead of the belief.
/// So a clear link carries no relays, and memory does not grow with the number of listeners.
///
/// A listener that has lost its memory lacks many streams of one agent. Those go together, as their
/// holders may not live long enough to pass on one a period.
class Relay {
 public:
  /// How the link looks at the moment.
  struct Link {
    double now;
    double delay;
    double delivery;
  };

  Relay(const Ledger& ledger, StreamId self, double period)
      : ledger_(ledger), self_(self), period_(period), demands_(ledger.team_size()) {}

  /// Call after the bulletin's records are in the ledger.
  void hear(const Link& link, const Bulletin& bulletin);

  /// Adds what listeners lack, while the bulletin stays within `budget` bytes.
  void add_wanted(const Link& link, std::size_t budget, Bulletin& bulletin);

  /// For listeners who cannot say what they lack: adds up to `count` records, favouring fresh ones
  /// that have not been passed on lately.
  void add_unasked(const Link& link, std::size_t budget, std::size_t count, Bulletin& bulletin);

  /// Lists what the ledger holds in about `budget` bytes. A large team takes several bulletins.
  void add_digest(std::size_t budget, v1::Bulletin::Digest& digest);

 private:
  // In rising order of how surely an airing reaches this agent's own listeners.
  enum class Voice : std::uint8_t { kNobody, kAuthor, kTeammate, kSelf };

  struct Demand {
    std::uint32_t incarnation = StreamId::kArchive;
    Voice aired_by = Voice::kNobody;
    /// A listener missed an airing by this voice, and so may be out of its range.
    Voice unheard = Voice::kNobody;
    double believed_sequence = std::numeric_limits<double>::infinity();
    /// When the last airing reached its listeners.
    double aired_at = -std::numeric_limits<double>::infinity();
  };

  struct Candidate {
    double usefulness;
    const Ledger::Entry* entry;
  };

  void note_airing(const Link& link, const Record& record, Voice voice);
  void note_digest(const Link& link, const v1::Bulletin::Digest& digest);
  /// A listener holds an older sequence of the stream than the ledger does; -1 if it holds none.
  void note_lack(const Link& link, StreamId id, double ours, double theirs);
  [[nodiscard]] double lag(std::uint32_t agent) const;
  void add_best(const Link& link, std::vector<Candidate> candidates, std::size_t budget,
                std::size_t count, Bulletin& bulletin);

  const Ledger& ledger_;
  StreamId self_;
  double period_;
  std::vector<Demand> demands_;
  /// Finished streams that a digest has not listed since the last bulletin, and nobody has aired.
  std::vector<StreamId> unlisted_;
  std::uint32_t next_in_digest_ = 0;
};

}  // namespace ergoswarm
