#include "ergoswarm/gateway/swarm/scoreboard.h"

#include <algorithm>
#include <stdexcept>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/planner/metric.h"
#include "ergoswarm/report/scoring/scorer.h"

namespace ergoswarm {
namespace {

constexpr int kMostReadings = 400;

// Drops every other one of the older half.
void thin(google::protobuf::RepeatedField<float>& values) {
  int kept = 0;
  for (int i = 0; i < values.size(); ++i) {
    if (i % 2 == 0 || i >= kMostReadings / 2) values[kept++] = values[i];
  }
  values.Truncate(kept);
}

}  // namespace

Scoreboard::Scoreboard(const v1::Mission& mission, int columns, int rows, v1::Tally& tally)
    : basis_(area_box(mission), kReportedModes),
      waves_(basis_),
      columns_(columns),
      rows_(rows),
      tally_(tally) {
  if (tally.covered_s_size() == columns * rows && tally.integral_size() == basis_.size() &&
      tally.metrics_size() == tally.metric_times_s_size()) {
    return;
  }
  tally.Clear();
  tally.mutable_covered_s()->Resize(columns * rows, 0);
  tally.mutable_integral()->Resize(basis_.size(), 0);
}

void Scoreboard::set_task(const TaskVersions& versions, const v1::Mission& mission) {
  try {
    target_ = target_coefficients(mission, basis_);
  } catch (const std::invalid_argument&) {
    // Its ground is too small to show on the target's map.
    target_.reset();
  }
  if (versions == TaskVersions{tally_.target_version(), tally_.keep_outs_version()}) return;
  tally_.set_target_version(versions.target);
  tally_.set_keep_outs_version(versions.keep_outs);
  std::ranges::fill(*tally_.mutable_integral(), 0);
}

void Scoreboard::add(const v1::Telemetry& row, double seconds) {
  if (row.mode() != v1::MODE_COVER) return;
  const Box& box = basis_.box();
  const Point position = to_point(row.position());
  const auto cell = [&](int axis, int cells) {
    if (axis >= box.dimensions) return 0;
    const double place = (position[axis] - box.lower[axis]) / box.size()[axis];
    return static_cast<int>(std::clamp(place * cells, 0.0, cells - 1.0));
  };
  tally_.mutable_covered_s()->at(cell(1, rows_) * columns_ + cell(0, columns_)) +=
      static_cast<float>(seconds);

  if (row.target_version() != tally_.target_version() ||
      row.keep_outs_version() != tally_.keep_outs_version())
    return;
  Eigen::Map<Coefficients> integral(tally_.mutable_integral()->mutable_data(), basis_.size());
  basis_.sample(position, waves_);
  basis_.deposit(waves_, seconds, integral);
}

void Scoreboard::take_reading(double time_s) {
  const Eigen::Map<const Coefficients> integral(tally_.integral().data(), basis_.size());
  const auto& times = tally_.metric_times_s();
  if (!target_ || !(integral[0] > 0) ||
      (!times.empty() && *times.rbegin() >= static_cast<float>(time_s)))
    return;
  tally_.add_metric_times_s(static_cast<float>(time_s));
  tally_.add_metrics(static_cast<float>(fourier_metric(basis_, integral / integral[0], *target_)));
  if (tally_.metrics_size() < kMostReadings) return;
  thin(*tally_.mutable_metric_times_s());
  thin(*tally_.mutable_metrics());
}

}  // namespace ergoswarm
