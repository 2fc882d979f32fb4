#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <vector>

#include "ergoswarm/consensus/bulletin.h"
#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/transport/link/inbox.h"
#include "ergoswarm/transport/link/topology.h"

namespace ergoswarm {

/// The medium of the stigmergic scheme: records left at places, to be read by whoever comes within
/// range. It does no I/O; in a live run a small process holds one.
///
/// Writing goes through the link model here, and reading goes through it in the reader's inbox. A
/// partition or one-way link hides an agent's marks from those who could not have heard it.
class MarkedGround {
 public:
  /// Keeps a reference to the scenario.
  explicit MarkedGround(const Scenario& scenario);

  /// Leaves the bulletin's records at `position`, and returns those within range that its digest
  /// does not list; null if there are none. The answer's sender is the index after the last
  /// agent's.
  [[nodiscard]] BulletinPtr visit(double now, const Point& position, const BulletinPtr& bulletin);

  [[nodiscard]] std::size_t marks() const;

 private:
  using Cell = std::array<int, 3>;

  struct Mark {
    RecordPtr record;
    double written_at;
    Point position;
    std::uint32_t left_by;
  };

  struct Deposit {
    double at;
    Point position;
    BulletinPtr bulletin;
  };

  void leave(const Deposit& deposit);
  [[nodiscard]] std::vector<const Mark*> news_near(double now, const Point& position,
                                                   const v1::Bulletin& reader) const;
  [[nodiscard]] Cell cell_at(const Point& position) const;

  const Scenario& scenario_;
  Topology topology_;
  Inbox<Deposit> deposits_;
  double cell_size_;
  std::map<Cell, std::vector<Mark>> cells_;
};

}  // namespace ergoswarm
