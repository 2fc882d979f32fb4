#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <vector>

#include "ergoswarm/consensus/bulletin.h"

namespace ergoswarm {

/// What an agent learns of its links from the bulletins that it hears directly: who is near, how
/// much is lost, and how late things arrive. No two clocks need agree.
class Neighbours {
 public:
  struct Arrival {
    /// Seconds on the way, counting any wait in a backlog.
    double delay;
    /// False for a repeat, or a bulletin that a later one has passed.
    bool in_order;
  };

  Neighbours(std::uint32_t team_size, StreamId self)
      : self_(self), peers_(team_size), last_echoed_(self.agent) {}

  Arrival hear(double now, const v1::Bulletin& bulletin);

  /// Returns the clocks of a few of those heard since then, each in its turn, so that they can
  /// measure their round trips.
  void add_echoes(double now, double since, v1::Bulletin& bulletin);

  [[nodiscard]] int heard_since(double time) const;

  /// The usual Arrival::delay.
  [[nodiscard]] double latency() const { return quickest_trip_ + usual_wait_; }

  /// The share of neighbours' bulletins that has lately arrived.
  [[nodiscard]] double delivery() const { return 1 / sent_per_heard_; }

 private:
  struct Peer {
    std::uint32_t incarnation = StreamId::kArchive;
    std::uint32_t serial = 0;
    double heard_at = -std::numeric_limits<double>::infinity();
    /// Our clock less theirs, on the bulletin that came quickest.
    double least_offset = 0;
  };

  void note_wait(double wait);

  StreamId self_;
  std::vector<Peer> peers_;
  /// The incarnation heard before each peer's present one, whose bulletins may still be on the way.
  std::map<std::uint32_t, Peer> replaced_;
  std::uint32_t last_echoed_;
  double quickest_trip_ = 0;
  int trips_measured_ = 0;
  double usual_wait_ = 0;
  double sent_per_heard_ = 1;
};

}  // namespace ergoswarm
