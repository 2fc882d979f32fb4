#include "ergoswarm/agent/core/search/searcher.h"

#include <algorithm>
#include <array>
#include <utility>

#include "ergoswarm/mission/model/sharing_period.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/planner/search/map/sectors.h"

namespace ergoswarm {

Searcher::Searcher(const Scenario& scenario, StreamId self, const Ledger& ledger,
                   const Forecast& forecast)
    : scenario_(scenario),
      self_(self),
      ledger_(ledger),
      forecast_(forecast),
      sensor_(scenario.sensors().at(self.agent)),
      task_(scenario.task()) {
  for (const search::Sensor& sensor : scenario.sensors()) {
    if (std::ranges::count(kinds_, sensor) == 0) kinds_.push_back(sensor);
  }
  if (const v1::Search& search = scenario.mission().search(); search.has_localise()) {
    search::Sensor sensor = sensor_of(scenario.mission(), scenario.member(self.agent));
    sensor.radius_m = sensor_.radius_m;
    localiser_.emplace(atlas().grid, sensor, noise_of(search.localise()));
  }
  begin_afresh();
}

void Searcher::begin_afresh() {
  outlook_.drift.reset();
  if (scenario_.current() != nullptr && !atlas().is_sent)
    outlook_.drift.emplace(*scenario_.current());
  search::Decay decay = decay_of(scenario_.mission());
  outlook_.spread_m2 = decay.spread_m2ps * scenario_.mission().duration_s();
  if (!has_belief(scenario_.mission()) || localiser_) return;
  belief_.emplace(atlas(), decay);
  if (decay.stale_s == HUGE_VAL) return;
  decay.stale_s = std::max(decay.stale_s, atlas().grid.area() / sensor_.sweep_rate());
  long_memory_.emplace(atlas(), decay);
}

std::uint64_t Searcher::take_up(const TaskPtr& task, double now) {
  const TaskPtr former = task_;
  const bool drifts = scenario_.current() != nullptr;
  if (belief_ && task != former) belief_->move_to(*task->atlas, effort_of_others(now, 0));
  if (long_memory_ && task != former) long_memory_->move_to(*task->atlas, effort_of_others(now, 0));
  task_ = task;
  sectors_ = {};
  if (task->target != former->target) outlook_.waypoints_passed = 0;
  if (drifts && atlas().is_sent != former->atlas->is_sent) begin_afresh();
  refreshed_at_ = -HUGE_VAL;
  return drifts && atlas().is_sent ? 1 : 0;
}

std::optional<Point> Searcher::look(double now, const Point& position) {
  const Spot here = position.head<2>();
  const std::optional<search::Backtrack>& drift = outlook_.drift;
  const Spot origin = drift ? drift->origin_of(here, now - drift->time_s()) : here;
  if (belief_ && outlook_.worth.size() > 0) mark(now, here, origin);
  const Point booked = search::to_space(origin);
  return !drift || atlas().grid.box().contains(booked) ? std::optional(booked) : std::nullopt;
}

// A wide sensor has thousands of cells under it, so short steps are marked several at once.
void Searcher::mark(double now, const Spot& here, const Spot& origin) {
  const double step_s = scenario_.mission().time_step_s();
  if (now - std::exchange(looked_at_, now) > 1.5 * step_s) marked_to_ = here;
  unmarked_s_ += step_s;
  if (unmarked_s_ * sensor_.speed_mps < atlas().grid.cell_size().minCoeff() / 3) return;
  const Spot from = std::exchange(marked_to_, here);
  const double seconds = std::exchange(unmarked_s_, 0);
  belief_.value().add_own(sensor_, {from + origin - here, origin}, seconds);
  if (long_memory_) long_memory_->add_own(sensor_, {from + origin - here, origin}, seconds);
  search::sweep(atlas().grid, sensor_, {from, here}, seconds,
                [&](const search::Cell& cell, float effort) {
                  // Below this it would end in subnormal numbers, which are slow.
                  constexpr float kLeastWorth = 1e-25F;
                  float& worth = search::at(outlook_.worth, cell);
                  if (worth > kLeastWorth) worth *= std::exp(-effort);
                });
}

void Searcher::read(const search::Reading& reading) {
  if (localiser_) localiser_->add(reading);
}

void Searcher::refresh(double now, const Plan& own_plan) {
  constexpr double kShareClaimed = 0.7;
  const double claimed_s = own_plan.leg_ends.empty() ? 0 : kShareClaimed * own_plan.leg_ends.back();
  refreshed_at_ = now;
  first_refreshed_at_ = std::min(first_refreshed_at_, now);
  if (outlook_.drift) outlook_.drift->advance_to(now);
  if (localiser_) {
    outlook_.worth = localiser_->information(whereabouts());
  } else if (belief_) {
    search::Field others = effort_of_others(now, claimed_s);
    leave_sectors_to_strangers(now, others);
    belief_->age_to(now);
    outlook_.worth = belief_->posterior(others);
    if (long_memory_) {
      long_memory_->age_to(now);
      outlook_.worth += long_memory_->posterior(others) / 2;
    }
    if (outlook_.drift) outlook_.worth = outlook_.drift->carried(atlas().grid, outlook_.worth);
  } else {
    return;
  }
  outlook_.worth *= atlas().ground;
  // All may have drifted out of the area.
  if (!(outlook_.worth > 0).any()) outlook_.worth = atlas().ground;
}

// That takes in this agent's own earlier incarnations.
search::Field Searcher::effort_of_others(double now, double claimed_s) const {
  search::Field effort = atlas().grid.zeros();
  for (const search::Sensor& kind : kinds_) {
    Eigen::MatrixXd integral = Coefficients::Zero(scenario_.basis().size());
    forecast_.add_teammates(now, std::array{claimed_s}, integral, [&](std::uint32_t agent) {
      return scenario_.sensors()[agent] == kind;
    });
    if (integral(0, 0) > 0) effort += search::effort_of(atlas(), scenario_.basis(), kind, integral);
  }
  return effort;
}

// Agents that have never heard of each other would all fly the one best path. So each member has a
// sector of the prior, and a stranger's counts as partly searched: it comes later, but it does
// come.
void Searcher::leave_sectors_to_strangers(double now, search::Field& effort) {
  constexpr double kPeriodsToIntroduce = 3;
  constexpr float kEffortAssumed = 2;
  if (now - first_refreshed_at_ < kPeriodsToIntroduce * sharing_period(scenario_.mission())) return;
  Eigen::ArrayXf assumed = Eigen::ArrayXf::Zero(scenario_.team_size());
  for (std::uint32_t agent = 0; agent < scenario_.team_size(); ++agent) {
    if (agent != self_.agent && ledger_.streams(agent).empty() &&
        !joins_late(scenario_.mission(), agent))
      assumed[agent] = kEffortAssumed;
  }
  if (!assumed.any()) return;
  if (sectors_.size() == 0)
    sectors_ = search::sectors(atlas().grid, atlas().prior, static_cast<int>(assumed.size()));
  effort += sectors_.unaryExpr([&](int sector) { return assumed[sector]; });
}

search::Field Searcher::whereabouts() const {
  Coefficients others = Coefficients::Zero(scenario_.basis().size());
  for (std::uint32_t agent = 0; agent < ledger_.team_size(); ++agent) {
    for (const Ledger::Entry& entry : ledger_.streams(agent)) {
      const Eigen::VectorXf& evidence = entry.record->standing.findings.evidence;
      if (entry.record->id != self_ && evidence.size() > 0) others += evidence.cast<double>();
    }
  }
  // Cut off sharply, the modes would ring, and the exponential would make peaks of the ripples.
  const Eigen::ArrayXd numbers = search::wavenumbers(scenario_.basis());
  others.array() *= (-4 * (numbers / std::max(numbers.maxCoeff(), 1e-12)).square()).exp();
  return localiser_.value().posterior(atlas().prior, atlas().cosines.field_of(others));
}

// A search's belief is owed the time that one pass over its likely ground would take.
Eigen::MatrixXd Searcher::surplus(std::span<const double> ahead,
                                  const Eigen::MatrixXd& integrals) const {
  Coefficients wanted = atlas().cosines.coefficients_of(outlook_.worth);
  wanted /= std::max(wanted[0], 1e-300);
  const double owed_s =
      atlas().grid.area() / std::max(1.0, wanted.squaredNorm()) / sensor_.sweep_rate();
  Eigen::MatrixXd surplus(wanted.size(), std::ssize(ahead));
  for (int column = 0; column < surplus.cols(); ++column) {
    surplus.col(column) = ahead[column] * (task_->target - wanted);
    if (!localiser_) surplus.col(column) -= owed_s * wanted;
    // The modes blur the belief, so only its own track can drive a vehicle off a searched peak. In
    // a drift that track is booked elsewhere, and the peak moves on by itself.
    if (!outlook_.drift)
      surplus.col(column) += integrals.col(column) - integrals(0, column) * wanted;
  }
  surplus.row(0).setZero();
  return surplus;
}

Eigen::VectorXf Searcher::evidence() const {
  if (!localiser_) return {};
  return atlas().cosines.coefficients_of(localiser_->evidence()).cast<float>();
}

std::optional<v1::Estimate> Searcher::estimate() const {
  if (!localiser_) return std::nullopt;
  const auto [mean, error_m] = localiser_->estimate(whereabouts());
  v1::Estimate estimate;
  estimate.set_x(mean.x());
  estimate.set_y(mean.y());
  estimate.set_error_m(error_m);
  return estimate;
}

}  // namespace ergoswarm
