#include "ergoswarm/agent/core/energy/charge_cycle.h"

#include <utility>

namespace ergoswarm {

ChargeCycle::ChargeCycle(const Scenario& scenario, std::uint32_t agent, std::uint64_t seed)
    : scenario_(scenario), agent_(agent), seed_(seed), watch_(scenario, agent) {}

void ChargeCycle::hear(const v1::DockPermit& permit) {
  if (visit_) visit_->hear(permit);
}

void ChargeCycle::reroute() {
  journey_.reset();
  if (visit_) visit_->reroute();
  watch_.forget();
  must_choose_again_ = true;
}

void ChargeCycle::interrupt() {
  if (!perch()) enter(Stage::kAtWork);
}

std::optional<Point> ChargeCycle::step(const Situation& situation) {
  if (situation.conduct != v1::Instruction::CONDUCT_STOP) decide(situation);
  std::optional<Point> command = steer(situation);
  is_full_ = situation.charge >= 1;
  is_charging_ = visit_ && visit_->may_charge(situation.now) && !is_full_;

  request_.reset();
  if (left_station_ || (visit_ && visit_->has_asked())) {
    request_.emplace();
    request_->set_agent(agent_);
    request_->set_time_s(situation.now);
    request_->set_station(left_station_ ? *left_station_ : visit_->station());
    request_->set_is_leaving(std::exchange(left_station_, std::nullopt).has_value());
  }
  return command;
}

void ChargeCycle::decide(const Situation& situation) {
  using enum RangeWatch::Destination::Kind;
  const bool is_covering = situation.conduct == v1::Instruction::CONDUCT_COVER;
  const bool is_paused = situation.conduct == v1::Instruction::CONDUCT_PAUSE;
  const RangeWatch::Reading reading{
      situation.task, situation.now,    situation.state.position,
      situation.home, situation.charge, is_covering ? situation.counsel.appointment() : nullptr};
  const bool must_choose_again = std::exchange(must_choose_again_, false);

  if (stage_ == Stage::kLanded) {
    // Keep-outs may have been lifted, or a station have come near.
    if (!watch_.keep_up(reading) || is_paused) return;
    const RangeWatch::Destination found = watch_.choose(reading);
    if (found.kind == kStation && watch_.can_afford(situation.charge, found.station)) {
      set_out(situation, found);
    }
  } else if (perch()) {
    watch_.keep_up(reading);
    if (is_paused || !is_done_charging(situation)) return;
    // Where it left off may be a landing place that another has now, as after a restart.
    const double way_m = (goal_ - situation.state.position).norm();
    const bool is_far = way_m > 2 * scenario_.stations()[visit_->station()].radius();
    enter(is_covering && is_far ? Stage::kOutbound : Stage::kAtWork);
  } else if (stage_ == Stage::kVisiting || stage_ == Stage::kLanding) {
    watch_.keep_up(reading);
    if (must_give_up(situation.charge) || (visit_ && visit_->is_cut_off() && !must_choose_again)) {
      set_out(situation, {kHere});
    } else if (must_choose_again) {
      set_out(situation, watch_.choose(reading));
    } else if (visit_ && watch_.is_running_late(situation.charge, visit_->station())) {
      visit_->wait_anywhere();
    }
  } else if (const auto destination = watch_.must_leave_for(reading)) {
    goal_ = situation.state.position;
    set_out(situation, *destination);
  } else if (stage_ == Stage::kOutbound && is_back_at_work(situation)) {
    enter(Stage::kAtWork);
  }
}

// Only a station is worth any of the reserve.
bool ChargeCycle::must_give_up(double charge) const {
  return visit_ ? watch_.is_spent(charge) : watch_.is_down_to_reserve(charge);
}

void ChargeCycle::set_out(const Situation& situation, const RangeWatch::Destination& destination) {
  using enum RangeWatch::Destination::Kind;
  if (destination.kind == kStation) {
    if (visit_ && visit_->station() == destination.station) return;
    enter(Stage::kVisiting);
    visit_.emplace(scenario_, watch_.timer(), agent_, seed_, destination.station);
    return;
  }
  enter(Stage::kLanding);
  if (destination.kind == kStart) {
    journey_.emplace(scenario_.journey(situation.task, agent_, seed_, situation.home));
  }
}

void ChargeCycle::enter(Stage stage) {
  if (visit_ && visit_->has_asked()) left_station_ = visit_->station();
  visit_.reset();
  journey_.reset();
  stage_ = stage;
}

bool ChargeCycle::is_done_charging(const Situation& situation) const {
  return situation.charge >= 1 ||
         (situation.counsel.is_called_back() && watch_.is_enough_for_a_sortie(situation.charge));
}

// The way back is transit only until the target is about as dense as an even one would be.
bool ChargeCycle::is_back_at_work(const Situation& situation) const {
  constexpr double kNearlyEven = 0.9;
  if (journey_ && journey_->stage() != Journey::Stage::kUnderWay) return true;
  const Point position = scenario_.to_planning(situation.state).position;
  return scenario_.basis().values(position).dot(situation.task.target) >= kNearlyEven;
}

std::optional<Point> ChargeCycle::steer(const Situation& situation) {
  if (visit_) {
    const bool may_take_off = situation.conduct == v1::Instruction::CONDUCT_COVER ||
                              situation.conduct == v1::Instruction::CONDUCT_RECALL;
    return visit_->steer(situation.task, situation.now, situation.state, may_take_off);
  }
  if (stage_ == Stage::kOutbound && !journey_) {
    journey_.emplace(scenario_.journey(situation.task, agent_, seed_, goal_));
  }
  if (const auto command =
          journey_ ? journey_->steer(scenario_.to_planning(situation.state)) : std::nullopt) {
    return scenario_.from_planning(*command);
  }
  const bool is_there = !journey_ || journey_->stage() != Journey::Stage::kUnderWay;
  if (stage_ == Stage::kLanding && is_there && scenario_.can_land(agent_, situation.state)) {
    enter(Stage::kLanded);
  }
  return std::nullopt;
}

std::optional<v1::Mode> ChargeCycle::mode() const {
  if (stage_ == Stage::kAtWork) return std::nullopt;
  if (stage_ == Stage::kOutbound) return v1::MODE_OUTBOUND;
  if (stage_ == Stage::kLanded) return v1::MODE_LANDED;
  if (!perch()) return v1::MODE_INBOUND;
  if (is_charging_) return v1::MODE_CHARGE;
  return is_full_ ? v1::MODE_PAUSE : v1::MODE_WAIT;
}

std::optional<Perch> ChargeCycle::perch() const {
  if (stage_ == Stage::kLanded) return Perch();
  if (visit_ && visit_->has_landed()) return Perch{visit_->station(), is_charging_};
  return std::nullopt;
}

void ChargeCycle::report(v1::Telemetry& row) const {
  if (visit_) row.set_station(visit_->station());
  if (std::optional<v1::Trips> trips = watch_.trips(row.time_s()))
    *row.mutable_trips() = std::move(*trips);
}

}  // namespace ergoswarm
