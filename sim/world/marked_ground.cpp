#include "ergoswarm/sim/world/marked_ground.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ergoswarm/consensus/digest_reader.h"

namespace ergoswarm {
namespace {

// A new mark covers an older one of its stream in the same cell. With these limits the ground's
// memory depends on the area, not on the mission's age.
constexpr double kCellsPerRange = 2;
constexpr double kMostCells = 65'536;
constexpr std::size_t kMostMarksPerCell = 64;

constexpr std::size_t kMostMarksRead = 64;

double choose_cell_size(const Scenario& scenario) {
  const Box& box = scenario.basis().box();
  return std::max(scenario.mission().comms().range_m() / kCellsPerRange,
                  box.size().maxCoeff() / std::pow(kMostCells, 1.0 / box.dimensions));
}

}  // namespace

MarkedGround::MarkedGround(const Scenario& scenario)
    : scenario_(scenario),
      topology_(scenario.mission()),
      deposits_(scenario.mission(), scenario.team_size(), 0),
      cell_size_(choose_cell_size(scenario)) {}

BulletinPtr MarkedGround::visit(double now, const Point& position, const BulletinPtr& bulletin) {
  if (topology_.jammed(link_position(position))) return nullptr;
  while (const auto deposit = deposits_.take(now)) leave(*deposit);
  deposits_.offer(now, bulletin->message.sender(), {now, position, bulletin});

  auto answer = std::make_shared<Bulletin>();
  answer->message.set_sender(scenario_.team_size());
  // Its own clock reading tells the reader how long the answer took.
  answer->message.set_clock_s(bulletin->message.clock_s());
  std::size_t bytes = answer->bytes();
  for (const Mark* mark : news_near(now, position, bulletin->message)) {
    bytes += Bulletin::bytes_for(*mark->record);
    if (bytes > Bulletin::kMostBytes || answer->records.size() == kMostMarksRead) break;
    answer->add(mark->record, now - mark->written_at);
  }
  return answer->records.empty() ? nullptr : answer;
}

void MarkedGround::leave(const Deposit& deposit) {
  const v1::Bulletin& message = deposit.bulletin->message;
  std::vector<Mark>& marks = cells_[cell_at(deposit.position)];
  for (int i = 0; i < message.items_size(); ++i) {
    const Mark mark{deposit.bulletin->records[i], deposit.at - message.items(i).age_s(),
                    deposit.position, message.sender()};
    const auto covered =
        std::ranges::find(marks, mark.record->id, [](const Mark& old) { return old.record->id; });
    if (covered == marks.end()) {
      if (marks.size() == kMostMarksPerCell) {
        marks.erase(std::ranges::min_element(marks, {}, &Mark::written_at));
      }
      marks.push_back(mark);
    } else if (!covered->record->newer_than(*mark.record)) {
      *covered = mark;
    }
  }
}

// The newest mark of each stream that the reader lacks, freshest first.
std::vector<const MarkedGround::Mark*> MarkedGround::news_near(double now, const Point& position,
                                                               const v1::Bulletin& reader) const {
  const Point reach = Point::Constant(scenario_.mission().comms().range_m());
  const Cell first = cell_at(position - reach);
  const Cell last = cell_at(position + reach);
  std::map<std::pair<std::uint32_t, std::uint32_t>, const Mark*> newest;
  DigestReader known(reader.digest());
  const auto consider = [&](const Mark& mark) {
    const StreamId id = mark.record->id;
    if (id == StreamId{reader.sender(), reader.incarnation()} ||
        known.sequence(id) >= mark.record->sequence ||
        !topology_.in_reach(link_position(mark.position), link_position(position)) ||
        !topology_.connected(mark.left_by, reader.sender(), now)) {
      return;
    }
    const Mark*& best = newest[{id.agent, id.incarnation}];
    if (best == nullptr || mark.record->sequence > best->record->sequence) best = &mark;
  };
  for (int x = first[0]; x <= last[0]; ++x) {
    for (int y = first[1]; y <= last[1]; ++y) {
      const auto end = cells_.upper_bound({x, y, last[2]});
      for (auto cell = cells_.lower_bound({x, y, first[2]}); cell != end; ++cell) {
        std::ranges::for_each(cell->second, consider);
      }
    }
  }

  std::vector<const Mark*> news;
  news.reserve(newest.size());
  for (const auto& [id, mark] : newest) news.push_back(mark);
  std::ranges::stable_sort(news, std::greater{}, &Mark::written_at);
  return news;
}

MarkedGround::Cell MarkedGround::cell_at(const Point& position) const {
  const Box& box = scenario_.basis().box();
  const Eigen::Vector3i cell = ((box.clamp(position) - box.lower) / cell_size_).cast<int>();
  return {cell.x(), cell.y(), cell.z()};
}

std::size_t MarkedGround::marks() const {
  std::size_t count = 0;
  for (const auto& [cell, marks] : cells_) count += marks.size();
  return count;
}

}  // namespace ergoswarm
