#include "ergoswarm/agent/core/agent.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ergoswarm/agent/core/search/find_log.h"
#include "ergoswarm/agent/core/search/searcher.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/sharing_period.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {
namespace {

// The first row of integrals is their time, which is what the target's share is of.
Eigen::MatrixXd surplus_of(const Eigen::MatrixXd& integrals, const Coefficients& target) {
  return integrals - target * integrals.row(0);
}

std::uint64_t seed_of(StreamId self) { return std::uint64_t{self.agent} << 32 | self.incarnation; }

Plan rest_of(const Plan& plan, double seconds_flown) {
  Plan rest;
  for (const double end : plan.leg_ends) {
    if (end > seconds_flown) rest.leg_ends.push_back(end - seconds_flown);
  }
  rest.leg_means = plan.leg_means.rightCols(std::ssize(rest.leg_ends));
  return rest;
}

}  // namespace

Agent::Agent(const Scenario& scenario, StreamId self, std::int64_t first_step,
             const Authority& authority, std::shared_ptr<TaskShelf> shelf)
    : scenario_(scenario),
      mission_(scenario.mission()),
      self_(self),
      period_(sharing_period(scenario.mission())),
      turns_(scenario, self.agent, period_),
      sends_from_(time_of(mission_, first_step) + (period_ - mission_.comms().period_s())),
      courier_(OrderBook(authority, scenario.team_size(),
                         [&mission = mission_](const v1::Instruction& instruction) {
                           return can_follow(mission, instruction);
                         }),
               courier_options(scenario, self.agent)),
      counsel_(scenario, self.agent, authority),
      shelf_(shelf ? std::move(shelf) : std::make_shared<TaskShelf>(scenario)),
      task_(scenario.task()),
      footing_{.home = scenario.start(self.agent).position},
      charge_(first_charge(scenario.member(self.agent))),
      lookout_(scenario, self.agent, seed_of(self), time_of(mission_, first_step)),
      gossip_(gossip_options(scenario, self), time_of(mission_, first_step)),
      forecast_(gossip_.ledger(), forecast_options(scenario, self)),
      waves_(scenario.basis()),
      integral_(Coefficients::Zero(scenario.basis().size())),
      fading_(record_rules(scenario).fading),
      faded_at_(time_of(mission_, first_step)) {
  if (task_->atlas) searcher_ = std::make_unique<Searcher>(scenario, self, ledger(), forecast_);
  if (charge_) cycle_.emplace(scenario, self.agent, seed_of(self));
  take_up_work();
}

Agent::~Agent() = default;

v1::Memory Agent::memory(std::int64_t step) const {
  v1::Memory memory;
  memory.set_time_s(time_of(mission_, step));
  for (std::uint32_t agent = 0; agent < scenario_.team_size(); ++agent) {
    for (const Ledger::Entry& entry : ledger().streams(agent)) {
      v1::Bulletin::Item& item = *memory.add_records();
      item.set_record(entry.record->encoded);
      item.set_age_s(static_cast<float>(memory.time_s() - entry.written_at));
    }
  }
  for (const OrderBook::Entry& entry : orders().entries())
    *memory.add_orders() = entry.signed_order;
  return memory;
}

void Agent::remember(std::int64_t step, const v1::Memory& memory) {
  const double now = time_of(mission_, step);
  const RecordRules rules = record_rules(scenario_);
  for (const v1::Bulletin::Item& item : memory.records()) {
    const RecordPtr record = read_record(rules, item.record());
    // If the clock has gone back, the records keep their ages.
    const double written_at = std::min(memory.time_s(), now) - item.age_s();
    if (record && std::isfinite(written_at)) gossip_.remember(now, record, written_at);
  }
  for (const v1::SignedOrder& order : memory.orders()) take(step, order);
}

void Agent::hear(std::int64_t step, const Bulletin& bulletin) {
  ++bulletins_heard_;
  gossip_.hear(time_of(mission_, step), bulletin);
}

void Agent::hear(std::int64_t step, const v1::Beacon& beacon) {
  lookout_.hear(time_of(mission_, step), beacon);
}

OrderBook::Verdict Agent::hear(std::int64_t step, std::uint32_t sender,
                               const v1::Dispatch& dispatch) {
  const double now = time_of(mission_, step);
  if (!dispatch.has_advice()) return courier_.hear(now, sender, dispatch);
  OrderBook::Verdict on_advice = counsel_.hear(now, sender, dispatch.advice());
  // Advice is replaced so often that some is always on its way late.
  if (on_advice == OrderBook::Verdict::kOutdated && sender < scenario_.team_size())
    on_advice = OrderBook::Verdict::kHeld;
  const bool has_orders =
      dispatch.has_asks() || !dispatch.receipts().empty() || !dispatch.orders().empty();
  return has_orders ? std::max(on_advice, courier_.hear(now, sender, dispatch)) : on_advice;
}

void Agent::hear(std::int64_t /*step*/, const v1::DockPermit& permit) {
  if (cycle_) cycle_->hear(permit);
}

OrderBook::Verdict Agent::take(std::int64_t step, const v1::SignedOrder& order) {
  return courier_.take(time_of(mission_, step), order);
}

void Agent::sense(std::int64_t step, const Point& from, const v1::Detection& detection,
                  bool is_simulated) {
  if (mission_.search().has_localise()) {
    return searcher_->read(
        {from.head<2>(), !detection.is_miss(),
         detection.has_bearing_rad() ? std::optional(detection.bearing_rad()) : std::nullopt});
  }
  if (!mission_.has_search() || detection.is_miss()) return;
  log_find(find_from(detection, self_.agent, time_of(mission_, step), from, is_simulated), ledger(),
           least_sensor_radius(mission_), standing_.findings.finds);
}

void Agent::heed(const Footing& footing) {
  lookout_.move_to(footing.level);
  if (!footing_.must_return) overruled_version_ = orders().order_for(self_.agent).version();
  const bool was_sidelined = std::exchange(footing_, footing).sidelined.has_value();
  if (was_sidelined == footing.sidelined.has_value()) return;
  // It may be anywhere by the time that it is back, and have a new battery.
  if (cycle_) cycle_.emplace(scenario_, self_.agent, seed_of(self_));
  take_up_work();
}

Agent::Output Agent::tick(std::int64_t step, const State& state, std::optional<double> charge) {
  const double now = time_of(mission_, step);
  follow_orders(now);
  if (counsel_.review(now) && controller_) take_up_work();
  if (charge) charge_ = charge;
  std::optional<Point> wanted;
  if (cycle_ && !footing_.sidelined) {
    const bool was_away = is_away();
    wanted = cycle_->step({*task_, now, state, footing_.home, *charge_, conduct_, counsel_});
    if (is_away() != was_away) take_up_work();
    standing_.leaves_in_s = controller_ ? cycle_->leaves_in_s() : HUGE_VAL;
  }
  const State on_plan = scenario_.to_planning(state);
  if (!is_away()) wanted = wanted_command(step, on_plan);
  const std::optional<Perch> landed = perch(now, state);
  const auto [command, action] =
      landed || footing_.sidelined
          ? SafetyFilter::Verdict{Point::Zero(), SafetyFilter::Action::kPassed}
          : lookout_.guard(now, state, wanted);
  last_action_ = action;
  if (controller_ && action == SafetyFilter::Action::kChanged) controller_->hindered();
  has_stopped_ = may_stop(now, state);

  Output output{.command = command,
                .bulletin = turns_.publishes(step) ? publish(now) : nullptr,
                .beacon = lookout_.beacon(now, state),
                .refuge = lookout_.refuge(),
                .dispatch = dispatch(now),
                .perch = landed,
                .dock_request = cycle_ ? cycle_->request() : std::nullopt,
                .has_stopped = has_stopped_};
  if (mode() == v1::MODE_COVER) book_step(now, on_plan.position);
  return output;
}

void Agent::book_step(double now, const Point& position) {
  const std::optional<Point> booked = searcher_ ? searcher_->look(now, position) : position;
  if (!booked) {
    standing_.earlier_s += mission_.time_step_s();
    return;
  }
  scenario_.basis().sample(*booked, waves_);
  scenario_.basis().deposit(waves_, mission_.time_step_s(), integral_);
}

void Agent::let_integral_fade(double now) {
  if (fading_.size() == 0) return;
  const double before_s = integral_[0];
  integral_ = faded(integral_, fading_, now - std::exchange(faded_at_, now));
  standing_.earlier_s += std::max(0.0, before_s - integral_[0]);
  constexpr double kNothingLeftS = 1e-9;
  if (integral_[0] < kNothingLeftS) integral_.setZero();
}

void Agent::follow_orders(double now) {
  const TaskVersions versions = task_versions(orders());
  const v1::Instruction::Conduct conduct = conduct_due();
  if (versions == versions_ && conduct == conduct_) return;
  controller_.reset();
  way_home_.reset();

  const TaskPtr former = std::exchange(task_, shelf_->task_for(orders()));
  if (task_->terrain != former->terrain) lookout_.move_to(task_->terrain->space());
  if (cycle_ && task_->terrain != former->terrain) cycle_->reroute();
  versions_ = versions;
  // What was covered for another task would be a debt that takes as long again to pay off.
  std::uint64_t epoch = std::max(versions.target, versions.keep_outs);
  if (searcher_) {
    const std::uint64_t of_search = searcher_->take_up(task_, now);
    if (searcher_->sets_target()) epoch = of_search;
  }
  if (epoch != standing_.epoch) {
    standing_.epoch = epoch;
    standing_.earlier_s += integral_[0];
    integral_.setZero();
    forecast_.begin_epoch(epoch);
  }

  if (std::exchange(conduct_, conduct) != conduct) {
    conduct_since_ = now;
    if (cycle_) cycle_->interrupt();
  }
  take_up_work();
}

v1::Instruction::Conduct Agent::conduct_due() const {
  const v1::Order& order = orders().order_for(self_.agent);
  const v1::Instruction& said = order.instruction();
  const bool is_stale_pause = said.conduct() == v1::Instruction::CONDUCT_PAUSE &&
                              said.lift() == v1::Instruction::LIFT_NONE &&
                              order.version() == overruled_version_;
  const bool gives_way = said.conduct() == v1::Instruction::CONDUCT_COVER || is_stale_pause;
  return footing_.must_return && gives_way ? v1::Instruction::CONDUCT_RECALL : said.conduct();
}

void Agent::take_up_work() {
  controller_.reset();
  way_home_.reset();
  home_by_s_.reset();
  const bool is_free = !is_away() && !footing_.sidelined;
  standing_.is_resting = !is_free || conduct_ != v1::Instruction::CONDUCT_COVER;
  if (!standing_.is_resting) {
    controller_ =
        scenario_.controller(*task_, self_.agent, seed_of(self_), period_, counsel_.band(),
                             searcher_ ? &searcher_->outlook() : nullptr);
    replanned_at_ = -HUGE_VAL;
  } else if (is_free && conduct_ == v1::Instruction::CONDUCT_RECALL) {
    way_home_.emplace(scenario_.journey(*task_, self_.agent, seed_of(self_), footing_.home));
  }
}

// One that is recalled or stopped waits on the ground, where it uses no charge.
std::optional<Perch> Agent::perch(double now, const State& state) const {
  if (!cycle_ && !scenario_.member(self_.agent).has_vehicle()) return std::nullopt;
  if (cycle_ && cycle_->perch()) return cycle_->perch();
  const bool is_told =
      orders().order_for(self_.agent).instruction().lift() == v1::Instruction::LIFT_LAND ||
      conduct_ == v1::Instruction::CONDUCT_STOP;
  // It does not come down in a keep-out, or on a teammate.
  const bool is_still =
      scenario_.can_land(self_.agent, state) && last_action_ != SafetyFilter::Action::kRecovering;
  const bool lands = (is_told && (is_still || footing_.sidelined)) ||
                     (is_done_returning(now) && scenario_.can_land(self_.agent, state));
  return lands ? std::optional(Perch()) : std::nullopt;
}

// A real vehicle cannot wait in the air for a way to open.
bool Agent::is_done_returning(double now) const {
  if (!way_home_) return false;
  if (way_home_->stage() == Journey::Stage::kArrived) return true;
  return home_by_s_ && (way_home_->stage() == Journey::Stage::kCutOff || now > *home_by_s_);
}

bool Agent::has_let_go() const {
  return footing_.sidelined == v1::MODE_GROUND || footing_.sidelined == v1::MODE_RELEASED;
}

std::optional<v1::Dispatch> Agent::dispatch(double now) {
  std::optional<v1::Dispatch> dispatch = courier_.dispatch(now);
  if (std::optional<v1::Dispatch> advice = counsel_.dispatch(now)) {
    if (!dispatch) dispatch.emplace();
    *dispatch->mutable_advice() = std::move(*advice);
  }
  return dispatch;
}

std::optional<Point> Agent::wanted_command(std::int64_t step, const State& on_plan) {
  const double now = time_of(mission_, step);
  if (way_home_) {
    if (!home_by_s_ && scenario_.member(self_.agent).has_vehicle()) {
      constexpr double kPatienceS = 120;
      home_by_s_ = now + kPatienceS + 3 * way_home_->seconds_from(on_plan.position);
    }
    if (is_done_returning(now)) return std::nullopt;
    const std::optional<Point> command = way_home_->steer(on_plan);
    return command ? std::optional(scenario_.from_planning(*command)) : std::nullopt;
  }
  if (!controller_) return std::nullopt;
  const bool is_turn = turns_.replans(step);
  if (is_turn || now >= replanned_at_ + controller_->replan_interval())
    replan(now, on_plan, is_turn);
  return scenario_.from_planning(controller_->steer(on_plan));
}

// It stays until all have the order and have heard so, but not for ever: some may be dead.
bool Agent::may_stop(double now, const State& state) const {
  if (conduct_ != v1::Instruction::CONDUCT_STOP) return false;
  constexpr double kLeastPeriods = 3;
  const Courier::Options link = courier_options(scenario_, self_.agent);
  const double periods = (now - conduct_since_ - link.delay) / link.period;
  const Dynamics& dynamics = scenario_.dynamics(self_.agent);
  const bool is_braking = dynamics.loiter_radius() == 0 && state.velocity.norm() > 0 &&
                          now - conduct_since_ < dynamics.braking_time();
  const auto is_held_by_all = [](const OrderBook::Entry& entry) {
    return std::find(entry.holders.begin(), entry.holders.end(), false) == entry.holders.end();
  };
  if (periods < kLeastPeriods || is_braking) return false;
  return now - conduct_since_ >= longest_farewell(scenario_, self_.agent) ||
         (mode() == v1::MODE_STOP && std::ranges::all_of(orders().entries(), is_held_by_all));
}

BulletinPtr Agent::publish(double now) {
  let_integral_fade(now);
  if (searcher_) standing_.findings.evidence = searcher_->evidence();
  if (scenario_.scheme().medium == Scheme::Medium::kNothing) {
    gossip_.write_down(now, integral_, standing_);
    return nullptr;
  }
  if (now < sends_from_) return nullptr;
  // Records are in the drift's frame, and only a method that steers by a map plans in that.
  const bool has_plan = controller_ && (!searcher_ || !searcher_->outlook().drift ||
                                        search::method_named(mission_.planner().method()));
  const Plan plan = has_plan ? rest_of(controller_->plan(), now - replanned_at_) : Plan();
  return gossip_.publish(now, integral_, plan, standing_);
}

v1::Mode Agent::mode() const {
  if (has_let_go() && conduct_ == v1::Instruction::CONDUCT_STOP) return v1::MODE_STOP;
  if (footing_.sidelined) return *footing_.sidelined;
  if (last_action_ == SafetyFilter::Action::kRecovering) return v1::MODE_RECOVER;
  if (controller_) return v1::MODE_COVER;
  if (is_away() && conduct_ != v1::Instruction::CONDUCT_STOP) return *cycle_->mode();
  if (way_home_)
    return way_home_->stage() == Journey::Stage::kArrived ? v1::MODE_HOME : v1::MODE_RETURN;
  return conduct_ == v1::Instruction::CONDUCT_STOP ? v1::MODE_STOP : v1::MODE_PAUSE;
}

void Agent::replan(double now, const State& state, bool is_turn) {
  if (searcher_ && (is_turn || now >= searcher_->refreshed_at() + period_))
    searcher_->refresh(now, controller_->plan());
  const std::span<const double> ahead = controller_->checkpoints();
  Eigen::MatrixXd integrals = integral_.replicate(1, std::ssize(ahead));
  if (!ahead.empty() && !news_comes_too_late()) {
    forecast_.add_teammates(now, ahead, integrals);
    damp(now, ahead, integrals);
  }
  const bool is_searching = searcher_ && searcher_->sets_target() && !ahead.empty();
  controller_->replan(state, is_searching ? searcher_->surplus(ahead, integrals)
                                          : surplus_of(integrals, task_->target));
  replanned_at_ = now;
}

// Answering plans that have long been replaced is worse than covering the target alone.
bool Agent::news_comes_too_late() const {
  constexpr double kLatestInHorizons = 0.4;
  const std::vector<double>& ends = controller_->plan().leg_ends;
  return !ends.empty() && gossip_.neighbours().latency() > kLatestInHorizons * ends.back();
}

// Teammates expect this agent to follow its last published plan. It departs from that only far
// enough to mend its own share of the error that would then remain.
void Agent::damp(double now, std::span<const double> ahead, Eigen::MatrixXd& integrals) const {
  const Ledger::Entry* published = ledger().find(self_);
  if (published == nullptr || published->record->standing.epoch != standing_.epoch) return;
  const double age = now - published->written_at;
  Eigen::MatrixXf promised = Eigen::MatrixXf::Zero(integrals.rows(), integrals.cols());
  add_plan(*published->record, age, ahead, 1, promised);
  add_plan(*published->record, age, std::vector<double>(ahead.size()), -1, promised);

  // Waiting for the next step is part of any delay that is measured, but overlaps no turn.
  const double latency = std::max(0.0, gossip_.latency() - mission_.time_step_s() / 2);
  const double share = forecast_.share_to_mend(now, latency);
  integrals = share * integrals - (1 - share) * promised.cast<double>();
}

}  // namespace ergoswarm
