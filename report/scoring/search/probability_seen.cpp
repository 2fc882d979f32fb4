#include "ergoswarm/report/scoring/search/probability_seen.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ergoswarm/mission/model/search/search_terms.h"

namespace ergoswarm {
namespace {

constexpr int kParticles = 16384;

// A particle with less chance of having been missed is left out from then on.
constexpr double kSpentChance = 1e-4;

// Agents' rows interleave loosely in a live run, so this many looks at a time are put in order.
constexpr size_t kLooksInBatch = 1 << 18;

}  // namespace

ProbabilitySeen::ProbabilitySeen(const v1::Mission& mission, double end_s)
    : mission_(mission),
      legs_(mission),
      drifters_(Drifters::standing_for_prior(mission, kParticles)),
      open_looks_(mission.agents_size()),
      slots_(end_s) {
  for (const v1::Member& member : mission.agents()) sensors_.push_back(sensor_of(mission, member));
  for (int index = 0; index < drifters_.size(); ++index)
    particles_.push_back({Spot::Zero(), Spot::Zero(), 1, index});
  move_to(0);
}

void ProbabilitySeen::add(const v1::Telemetry& row) {
  const auto [from, to] = legs_.add(row);
  std::optional<size_t>& open = open_looks_[row.agent()];
  if (to.mode != v1::MODE_COVER) return open.reset();
  const Legs::End& start = from.mode == v1::MODE_COVER ? from : to;
  const double seconds = static_cast<double>(to.step - start.step) * mission_.time_step_s();
  if (open && seconds > 0 && looks_[*open].seconds + seconds <= longest_look_s(row.agent())) {
    Look& look = looks_[*open];
    look.way.to = to.position.head<2>();
    look.time_s = row.time_s();
    look.seconds += seconds;
    return;
  }
  open = looks_.size();
  looks_.push_back(
      {{start.position.head<2>(), to.position.head<2>()}, row.time_s(), seconds, row.agent()});
  if (looks_.size() == kLooksInBatch) take_looks();
}

// Legs that are tiny beside the sensor and the mission are joined, or a wide sensor would try every
// particle at every step.
double ProbabilitySeen::longest_look_s(std::uint32_t agent) const {
  const search::Sensor& sensor = sensors_[agent];
  return std::min(sensor.radius_m / sensor.speed_mps / 20, mission_.duration_s() / 1000);
}

ProbabilitySeen::Curve ProbabilitySeen::finish() {
  take_looks();
  Curve curve{.half_s = half_s_};
  double seen = 0;
  for (size_t slot = 0; slot < TimeSlots::kCount; ++slot) {
    seen += seen_in_slot_[slot];
    curve.history.add(slots_.end_s(slot), std::min(seen / kParticles, 1.0));
  }
  return curve;
}

void ProbabilitySeen::take_looks() {
  std::ranges::stable_sort(looks_, {}, &Look::time_s);
  for (const Look& look : looks_) take(look);
  looks_.clear();
  std::ranges::fill(open_looks_, std::nullopt);
}

void ProbabilitySeen::take(const Look& look) {
  const double ticks = drifters_.are_still() ? 0 : look.time_s / drifters_.tick_s();
  if (static_cast<int>(ticks) != tick_) move_to(static_cast<int>(ticks));
  if (2 * spent_ > particles_.size()) sort_into_cells();
  if (particles_.empty()) return;

  const search::Sensor& sensor = sensors_[look.agent];
  const Spot reach = Spot::Constant(sensor.radius_m + stray_m_);
  const Eigen::AlignedBox2d around(look.way.from.cwiseMin(look.way.to) - reach,
                                   look.way.from.cwiseMax(look.way.to) + reach);
  if (!around.intersects(bounds_)) return;
  const Eigen::Array2i first = cell_at(around.min());
  const Eigen::Array2i last = cell_at(around.max());
  double seen = 0;
  for (int row = first.y(); row <= last.y(); ++row) {
    const int end = cell_starts_[row * cells_.x() + last.x() + 1];
    for (int place = cell_starts_[row * cells_.x() + first.x()]; place < end; ++place) {
      Particle& particle = particles_[place];
      if (particle.missed < kSpentChance) continue;
      const Spot spot = particle.start + (ticks - tick_) * particle.shift;
      const double taken = particle.missed * sensor.chance(look.way, look.seconds, spot);
      seen += taken;
      particle.missed -= taken;
      spent_ += particle.missed < kSpentChance ? 1 : 0;
    }
  }
  seen_in_slot_[slots_.at(look.time_s)] += seen;
  seen_ += seen;
  if (!half_s_ && 2 * seen_ >= kParticles) half_s_ = look.time_s;
}

void ProbabilitySeen::move_to(int tick) {
  const bool is_next = tick == tick_ + 1;
  tick_ = tick;
  double most_m2 = 0;
  for (Particle& particle : particles_) {
    particle.start = is_next ? particle.start + particle.shift
                             : drifters_.at(particle.index, tick * drifters_.tick_s());
    particle.shift = drifters_.at(particle.index, (tick + 1) * drifters_.tick_s()) - particle.start;
    most_m2 = std::max(most_m2, particle.shift.squaredNorm());
  }
  stray_m_ = std::sqrt(most_m2) / 2;
  sort_into_cells();
}

void ProbabilitySeen::sort_into_cells() {
  constexpr double kMostCellsAcross = 128;
  std::erase_if(particles_, [](const Particle& one) { return one.missed < kSpentChance; });
  spent_ = 0;
  if (particles_.empty()) return;

  const auto middle = [](const Particle& one) -> Spot { return one.start + one.shift / 2; };
  bounds_.setEmpty();
  for (const Particle& particle : particles_) bounds_.extend(middle(particle));
  cell_m_ = std::max(bounds_.sizes().maxCoeff() / kMostCellsAcross, 1e-6);
  cells_ = (bounds_.sizes() / cell_m_).array().cast<int>() + 1;

  // A counting sort, as it is done anew in every tick.
  std::vector<int> cells;
  cells.reserve(particles_.size());
  cell_starts_.assign(cells_.prod() + 1, 0);
  for (const Particle& particle : particles_) {
    const Eigen::Array2i cell = cell_at(middle(particle));
    ++cell_starts_[cells.emplace_back(cell.y() * cells_.x() + cell.x())];
  }
  std::partial_sum(cell_starts_.begin(), cell_starts_.end(), cell_starts_.begin());
  std::vector<Particle> sorted(particles_.size());
  for (size_t i = 0; i < cells.size(); ++i) sorted[--cell_starts_[cells[i]]] = particles_[i];
  particles_ = std::move(sorted);
}

Eigen::Array2i ProbabilitySeen::cell_at(const Spot& spot) const {
  const Eigen::Array2d place = (spot - bounds_.min()) / cell_m_;
  return place.max(0).min((cells_ - 1).cast<double>()).cast<int>();
}

}  // namespace ergoswarm
