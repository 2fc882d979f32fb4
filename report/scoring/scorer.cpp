#include "ergoswarm/report/scoring/scorer.h"

#include <algorithm>
#include <bit>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/planner/metric.h"

namespace ergoswarm {
namespace {

constexpr int kSlots = 100;
constexpr int kSettledSlots = kSlots / 2;

// Both have a margin, so that rounding does not decide a case that lies exactly on the line.
constexpr double kOutageGaps = 5 + 1e-6;
constexpr double kSlotMarginS = 1e-9;

}  // namespace

void Cadence::add(double time_s) {
  if (last_s_) {
    const double gap_s = time_s - *last_s_;
    if (gaps_++ == 0) first_gap_s_ = gap_s;
    // Floats that are not negative sort as their bits do.
    const std::uint32_t key = std::bit_cast<std::uint32_t>(static_cast<float>(gap_s)) >> 8;
    ++bins_.try_emplace(key, Bin{.gap_s = gap_s}).first->second.count;
  }
  last_s_ = time_s;
}

double Cadence::median_gap_s() const {
  return gaps_ == 0 ? 0 : (gap_at((gaps_ - 1) / 2) + gap_at(gaps_ / 2)) / 2;
}

double Cadence::gap_at(std::uint64_t rank) const {
  auto bin = bins_.begin();
  for (; rank >= bin->second.count; ++bin) rank -= bin->second.count;
  return bin->second.gap_s;
}

Scorer::Scorer(const v1::Mission& mission, const std::vector<Cadence>& agents)
    : basis_(area_box(mission), kReportedModes),
      waves_(basis_),
      target_(target_coefficients(mission, basis_)),
      integrals_(Eigen::MatrixXd::Zero(basis_.size(), kSlots)) {
  double end_s = 0;
  for (const Cadence& cadence : agents) {
    agents_.push_back({cadence.first_gap_s(), cadence.median_gap_s()});
    end_s = std::max(end_s, cadence.last_s().value_or(0));
  }
  for (int slot = 1; slot < kSlots; ++slot) slot_ends_s_.push_back(end_s * slot / kSlots);
  slot_ends_s_.push_back(end_s);
}

void Scorer::add(size_t agent, const TrackRow& row) {
  Agent& track = agents_[agent];
  const double gap_s = track.last_s ? row.time_s - *track.last_s : track.first_gap_s;
  track.last_s = row.time_s;
  if (!row.covering) return;

  const double weight = gap_s > kOutageGaps * track.median_gap_s ? track.median_gap_s : gap_s;
  const auto slot =
      std::lower_bound(slot_ends_s_.begin(), slot_ends_s_.end() - 1, row.time_s - kSlotMarginS);
  basis_.sample(row.position, waves_);
  basis_.deposit(waves_, weight, integrals_.col(slot - slot_ends_s_.begin()));
}

std::optional<Metrics> Scorer::metrics() const {
  Metrics metrics;
  Coefficients integral = Coefficients::Zero(basis_.size());
  for (int slot = 0; slot < kSlots; ++slot) {
    integral += integrals_.col(slot);
    const double covered_s = integral[0];
    metrics.ergodic = fourier_metric(basis_, integral / (covered_s > 0 ? covered_s : 1), target_);
    if (slot >= kSlots - kSettledSlots) metrics.settled += metrics.ergodic / kSettledSlots;
    if (covered_s > 0) metrics.history.add(slot_ends_s_[slot], metrics.ergodic);
  }
  if (metrics.history.value.empty()) return std::nullopt;
  return metrics;
}

}  // namespace ergoswarm
