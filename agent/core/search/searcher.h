#pragma once

#include <optional>
#include <span>

#include "ergoswarm/consensus/forecast.h"
#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// The part of an agent that turns its own looks and its teammates' records into a map of where to
/// look next.
class Searcher {
 public:
  /// Keeps references to the scenario, the ledger and the forecast.
  Searcher(const Scenario& scenario, StreamId self, const Ledger& ledger, const Forecast& forecast);

  /// Call it when the task has changed, before the forecast begins the epoch that this returns.
  /// Effort outlasts a task, unless that leaves the drift or joins it.
  [[nodiscard]] std::uint64_t take_up(const TaskPtr& task, double now);

  /// For a step of covering. Returns where to book that time, which is where the water there began,
  /// and is absent if that was outside the box.
  [[nodiscard]] std::optional<Point> look(double now, const Point& position);

  void read(const search::Reading& reading);

  /// Draws the outlook afresh. Teammates' plans, which are about as long as the agent's own, count
  /// as nearly flown.
  void refresh(double now, const Plan& own_plan);
  [[nodiscard]] double refreshed_at() const { return refreshed_at_; }

  [[nodiscard]] search::Outlook& outlook() { return outlook_; }

  /// Whether what the sensors see takes the target's place.
  [[nodiscard]] bool sets_target() const { return belief_ || localiser_; }

  /// What steers a controller that was made for the task's target to the outlook instead. The
  /// integrals are the team's.
  [[nodiscard]] Eigen::MatrixXd surplus(std::span<const double> ahead,
                                        const Eigen::MatrixXd& integrals) const;

  /// These two are empty but in a localisation.
  [[nodiscard]] Eigen::VectorXf evidence() const;
  [[nodiscard]] std::optional<v1::Estimate> estimate() const;

 private:
  void begin_afresh();
  void mark(double now, const Spot& here, const Spot& origin);
  [[nodiscard]] const search::Atlas& atlas() const { return *task_->atlas; }
  [[nodiscard]] search::Field effort_of_others(double now, double claimed_s) const;
  void leave_sectors_to_strangers(double now, search::Field& effort);
  [[nodiscard]] search::Field whereabouts() const;

  const Scenario& scenario_;
  StreamId self_;
  const Ledger& ledger_;
  const Forecast& forecast_;
  const search::Sensor& sensor_;
  /// The team's sensors, each kind once.
  std::vector<search::Sensor> kinds_;
  TaskPtr task_;
  search::Outlook outlook_;
  /// At most one of these two.
  std::optional<search::Belief> belief_;
  std::optional<search::Localiser> localiser_;
  /// Only beside a belief that goes stale. To that, all old looks are alike, and a patrol could
  /// keep to one loop for ever. This one forgets only as fast as the agent could see everything.
  std::optional<search::Belief> long_memory_;
  /// Of the task's prior, one for each member. Empty until they are needed.
  Eigen::ArrayXXi sectors_;
  double first_refreshed_at_ = HUGE_VAL;
  double refreshed_at_ = -HUGE_VAL;
  double looked_at_ = -HUGE_VAL;
  /// The track is on the maps up to there, which was that long ago.
  Spot marked_to_ = Spot::Zero();
  double unmarked_s_ = 0;
};

}  // namespace ergoswarm
