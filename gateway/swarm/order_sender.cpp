#include "ergoswarm/gateway/swarm/order_sender.h"

#include <algorithm>
#include <utility>

#include "ergoswarm/gateway/painting/sketch.h"
#include "ergoswarm/gateway/refusal.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/transport/client/readiness.h"
#include "ergoswarm/transport/client/task_in_force.h"

namespace ergoswarm {
namespace {

// A line that is up loses nothing, but one that is redialled drops what it had queued.
constexpr std::chrono::seconds kBetweenHandovers{1};

}  // namespace

OrderSender::OrderSender(SwarmLink& link, v1::GatewayState& state, KeepOutCutter cut)
    : link_(link), state_(state), cut_(std::move(cut)) {
  // The first stroke should not have to wait for it.
  renderer();
}

OrderSender::Versions OrderSender::add(v1::Mark mark) {
  require_swarm();
  note_other_keep_outs();
  v1::Sketch sketch = state_.sketch();
  if (mark.has_stroke()) renderer().require_free_ground(mark.stroke());
  const bool is_fence = concerns_keep_outs(mark);
  // A second tap on Clear must not cost the chance to undo the first.
  if (!mark.has_clear() || !strokes_in(sketch).empty()) add_mark(sketch, std::move(mark));
  return is_fence ? refence(std::move(sketch)) : repaint(std::move(sketch));
}

OrderSender::Versions OrderSender::undo(std::optional<std::uint64_t> id) {
  require_swarm();
  note_other_keep_outs();
  v1::Sketch sketch = state_.sketch();
  if (sketch.marks().empty()) throw Refusal(HttpStatus::kConflict, "there is nothing to undo");
  const v1::Mark last = *sketch.marks().rbegin();
  if (id && *id != last.id()) {
    throw Refusal(HttpStatus::kConflict,
                  "somebody has changed the painting since; look, and undo again");
  }
  sketch.mutable_marks()->RemoveLast();
  return concerns_keep_outs(last) ? refence(std::move(sketch)) : repaint(std::move(sketch));
}

OrderSender::Versions OrderSender::set_mission_share(double share) {
  require_swarm();
  v1::Sketch sketch = state_.sketch();
  sketch.set_mission_share(share);
  return repaint(std::move(sketch));
}

OrderSender::Versions OrderSender::tell(const Verb& verb, std::span<const std::uint32_t> agents) {
  require_swarm();
  if (verb.lift == v1::Instruction::LIFT_TAKE_OFF) {
    const std::string obstacles = takeoff_obstacles(link_, vehicles_among(link_.mission(), agents));
    if (!obstacles.empty()) throw Refusal(HttpStatus::kConflict, "nothing was sent: " + obstacles);
  }
  Versions given;
  for (const v1::Instruction& instruction : verb.to(agents)) given.push_back(give(instruction));
  return given;
}

// Nothing is queued: a command that arrived minutes late would be a surprise.
void OrderSender::require_swarm() const {
  for (std::uint32_t agent = 0; agent < link_.team_size(); ++agent) {
    if (link_.hears(agent) && link_.knows_the_orders_of(agent)) return;
  }
  throw Refusal(HttpStatus::kUnavailable, "nothing was sent: " + link_.why_silent());
}

const SketchRenderer& OrderSender::renderer() {
  const std::uint64_t version = versions_in_force(link_).keep_outs;
  if (std::exchange(renderer_version_, version) != version || !renderer_)
    renderer_.emplace(amended(link_.mission(), &state_.other_target(), keep_outs_in_force(link_)));
  return *renderer_;
}

OrderSender::Versions OrderSender::repaint(v1::Sketch sketch) {
  note_other_target();
  v1::Instruction instruction;
  *instruction.mutable_target() = renderer().target_of(sketch);
  if (instruction.target().layers().empty()) *instruction.mutable_target() = state_.other_target();
  *state_.mutable_sketch() = std::move(sketch);

  // Each new target makes the team forget what it has covered.
  const v1::Instruction::Target* held = target_in_force(link_);
  const std::string former = held == nullptr ? "" : held->SerializeAsString();
  const bool is_news = instruction.target().SerializeAsString() != former;
  state_.set_target_version(is_news ? give(instruction) : versions_in_force(link_).target);
  return is_news ? Versions{state_.target_version()} : Versions{};
}

OrderSender::Versions OrderSender::refence(v1::Sketch sketch) {
  const v1::Instruction instruction =
      sent_from(keep_outs_of(sketch), link_.positions(), link_.mission().area().upper_size());
  *state_.mutable_sketch() = std::move(sketch);
  state_.set_keep_outs_version(give(instruction));
  return {state_.keep_outs_version()};
}

v1::Instruction OrderSender::keep_outs_of(const v1::Sketch& sketch) const {
  v1::Instruction others;
  others.mutable_keep_outs()->set_as_in_mission(true);
  if (state_.has_other_keep_outs()) *others.mutable_keep_outs() = state_.other_keep_outs();

  v1::Patch zones;
  for (const v1::Mark* mark : keep_outs_in(sketch)) *zones.add_rings() = mark->keep_out();
  if (zones.rings().empty()) return others;
  return cut_(amended(link_.mission(), nullptr, &others.keep_outs()), rings_of(zones));
}

// Keep-outs replace all before them, so another sender's have lifted those that were drawn here.
void OrderSender::note_other_keep_outs() {
  if (versions_in_force(link_).keep_outs <= state_.keep_outs_version()) return;
  state_.set_keep_outs_version(versions_in_force(link_).keep_outs);
  *state_.mutable_other_keep_outs() = *keep_outs_in_force(link_);
  drop_keep_outs(*state_.mutable_sketch());
}

// A stroke changes what the team is covering now, and Undo brings that back.
void OrderSender::note_other_target() {
  if (versions_in_force(link_).target <= state_.target_version()) return;
  *state_.mutable_other_target() = *target_in_force(link_);
  renderer_.reset();
}

std::uint64_t OrderSender::give(const v1::Instruction& instruction) {
  const std::uint64_t version = link_.new_version();
  const v1::SignedOrder order = link_.issue(instruction, version);
  given_.insert(version);
  for (std::uint32_t agent = 0; agent < link_.team_size(); ++agent) {
    if (link_.hears(agent)) link_.ask(agent, {&order, 1});
  }
  handed_at_ = SteadyClock::now();
  return version;
}

void OrderSender::tend() {
  note_other_keep_outs();
  std::erase_if(given_, [this](std::uint64_t version) { return !link_.orders().find(version); });
  if (SteadyClock::now() - handed_at_ >= kBetweenHandovers) hand_over();
}

void OrderSender::hand_over() {
  handed_at_ = SteadyClock::now();
  for (std::uint32_t agent = 0; agent < link_.team_size(); ++agent) {
    const std::vector<v1::SignedOrder> orders = lacked_by(agent);
    if (!orders.empty()) link_.ask(agent, orders);
  }
}

std::vector<v1::SignedOrder> OrderSender::lacked_by(std::uint32_t agent) const {
  std::vector<v1::SignedOrder> orders;
  for (const OrderBook::Entry& entry : link_.orders().entries()) {
    if (given_.contains(entry.order.version()) && !entry.holders[agent] && link_.hears(agent)) {
      orders.push_back(entry.signed_order);
    }
  }
  return orders;
}

bool OrderSender::is_delivering() const {
  for (std::uint32_t agent = 0; agent < link_.team_size(); ++agent) {
    if (!lacked_by(agent).empty()) return true;
  }
  return false;
}

bool OrderSender::is_painting_in_force() const {
  return versions_in_force(link_).target == state_.target_version() || !link_.knows_the_orders();
}

}  // namespace ergoswarm
