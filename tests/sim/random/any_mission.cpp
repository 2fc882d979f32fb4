#include "ergoswarm/tests/sim/random/any_mission.h"

#include <algorithm>
#include <set>
#include <string_view>

#include "ergoswarm/planner/control/controller.h"
#include "ergoswarm/planner/search/methods/search_method.h"
#include "ergoswarm/tests/sim/random/random_ground.h"

namespace ergoswarm {
namespace {

using Words = std::vector<std::string>;

std::string flow_list(const Words& items) { return fmt::format("[{}]", fmt::join(items, ", ")); }

// A YAML map on one line. Chained calls draw in order with every compiler, as arguments do not.
class FlowMap {
 public:
  explicit FlowMap(Dice& dice) : dice_(dice) {}

  FlowMap& with(std::string_view key, const std::string& value) {
    entries_.push_back(fmt::format("{}: {}", key, value));
    return *this;
  }
  FlowMap& with(std::string_view key, double value) {
    return with(key, fmt::format("{:.3g}", value));
  }

  template <typename Value>
  FlowMap& maybe(double share, std::string_view key, const Value& value) {
    return dice_.chance(share) ? with(key, value) : *this;
  }

  [[nodiscard]] std::string text() const {
    return fmt::format("{{{}}}", fmt::join(entries_, ", "));
  }
  [[nodiscard]] std::string lines() const { return fmt::format("{}\n", fmt::join(entries_, "\n")); }

 private:
  Dice& dice_;
  Words entries_;
};

class AnyMission {
 public:
  AnyMission(std::uint64_t seed, int attempt) : seed_(seed), dice_(seed << 8 | attempt) {}

  std::string yaml() {
    FlowMap mission(dice_);
    mission.with("seed", std::to_string(seed_))
        .with("duration", duration_s_)
        .with("time_step", dice_.one_of({"0.1", "0.2", "0.25"}))
        .with("area", area())
        .maybe(0.8, "target", target())
        .with("agents", block_list(groups()))
        .with("planner", planner())
        .with("comms", comms())
        .with("safety", safety())
        .maybe(axes_ > 1 ? 0.25 : 0, "wind", wind());
    if (has_stations_) mission.with("stations", block_list(stations()));
    if (has_coordinator_) mission.with("coordinator", coordinator());
    if (searches_) mission.with("search", search());
    return mission.with("events", block_list(events())).lines();
  }

 private:
  FlowMap map() { return FlowMap(dice_); }

  static std::string block_list(const Words& items) {
    return items.empty() ? "[]" : fmt::format("\n  - {}", fmt::join(items, "\n  - "));
  }

  template <typename Draw>
  Words some(int least, int most, Draw draw) {
    Words items(dice_.whole(least, most));
    for (std::string& item : items) item = std::invoke(draw, this);
    return items;
  }

  [[nodiscard]] std::string on_axes(const Spot& spot, double height) const {
    const std::vector<double> all{spot.x(), spot.y(), height};
    return fmt::format("[{:.1f}]", fmt::join(all.begin(), all.begin() + axes_, ", "));
  }

  std::string point() { return on_axes(ground_.spot(), 20); }
  std::string obstacle() { return ground_.obstacle(); }
  std::string member() { return dice_.one_of(members_); }

  std::string area() {
    return map()
        .with("size", on_axes(ground_.size(), 40))
        .maybe(axes_ == 2 ? 0.2 : 0, "origin", "{lat: -33.9, lon: 151.2}")
        .maybe(axes_ > 1 ? 0.6 : 0, "keep_out", flow_list(some(1, 3, &AnyMission::obstacle)))
        .text();
  }

  std::string layer() {
    switch (dice_.whole(0, axes_ == 2 ? 4 : 3)) {
      case 0:
        return "{uniform: {}}";
      case 1:
        return map().with("samples", flow_list(some(1, 6, &AnyMission::point))).text();
      case 4:
        return "{grid: [[0, 1, 0], [3, 0, 2]]}";
      default:
        return map()
            .with("gaussian", map().with("mean", point()).with("sigma", dice_.whole(8, 50)).text())
            .maybe(0.5, "weight", dice_.between(0.1, 3))
            .text();
    }
  }

  std::string target() { return flow_list(some(1, 3, &AnyMission::layer)); }

  std::string battery() {
    return map()
        .with("endurance", dice_.whole(100, 350))
        .with("recharge", dice_.whole(5, 30))
        .maybe(0.3, "reserve", dice_.between(0.05, 0.25))
        .maybe(0.3, "idle", dice_.between(0.1, 1))
        .maybe(0.8, "charge", dice_.between(0.35, 0.6))
        .text();
  }

  std::string group() {
    const std::string name(1, static_cast<char>('a' + groups_));
    const int count = dice_.whole(1, 3);
    for (int one = 1; one <= count; ++one) members_.push_back(fmt::format("{}-{}", name, one));
    const Words models{"single_integrator", "double_integrator", "unicycle", "dubins"};
    const double speed = dice_.between(5, 12);
    FlowMap group(dice_);
    group.with("name", name)
        .with("count", count)
        .with("dynamics", models[dice_.whole(0, axes_ == 2 ? 3 : 1)])
        .with("max_speed", speed)
        .with("max_accel", dice_.between(1.5, 8))
        .with("max_turn_rate", speed / dice_.between(3, 8))
        .maybe(0.1, "start", point())
        .maybe(0.15, "position_noise", dice_.between(0, 0.3))
        .maybe(searches_ ? 1 : 0.4, "sensor",
               map().with("radius", dice_.whole(15, 30)).maybe(0.5, "detection", 0.7).text())
        .maybe(has_batteries_ ? 0.85 : 0, "battery", battery());
    if (has_layers_) group.with("altitude", 20 + 18 * groups_).with("altitude_step", 6);
    ++groups_;
    return group.text();
  }

  Words groups() { return some(1, 3, &AnyMission::group); }

  std::string planner() {
    Words methods;
    for (const search::Method& method : search::methods()) methods.emplace_back(method.name);
    const std::string method =
        has_map_ ? dice_.one_of(methods) : dice_.one_of({"horizon", "horizon", "smc"});
    return map()
        .with("method", method)
        .maybe(axes_ == 3 ? 1 : 0.8, "modes", dice_.whole(3, axes_ == 3 ? 4 : 8))
        .maybe(0.9, "iterations", dice_.whole(1, 5))
        .maybe(0.2, "horizon", dice_.between(2, 30))
        .maybe(0.3, "source", dice_.one_of({"deficit", "exponential"}))
        .text();
  }

  std::string comms() {
    const std::string burst = map()
                                  .with("good", dice_.between(2, 30))
                                  .with("bad", dice_.between(0.2, 5))
                                  .maybe(0.5, "loss", 0.8)
                                  .text();
    const std::string one_way = map().with("from", members_[0]).with("to", members_.back()).text();
    return map()
        .with("scheme", dice_.one_of({"all_to_all", "range_limited", "stigmergic", "none"}))
        .with("range", dice_.whole(20, 120))
        .maybe(0.6, "period", dice_.between(1, 6))
        .maybe(0.15, "bandwidth", dice_.whole(100, 3000))
        .maybe(0.1, "patience", dice_.whole(20, 60))
        .maybe(0.5, "loss", dice_.between(0, 0.8))
        .maybe(0.15, "burst", burst)
        .maybe(0.25, "latency", dice_.between(0, 0.8))
        .maybe(0.15, "jitter", dice_.between(0, 0.5))
        .maybe(0.15, "reorder", dice_.between(0, 0.3))
        .maybe(0.15, "duplicate", dice_.between(0, 0.5))
        .maybe(members_.size() > 1 ? 0.08 : 0, "one_way", flow_list({one_way}))
        .maybe(axes_ > 1 ? 0.08 : 0, "jammed", flow_list({obstacle()}))
        .text();
  }

  std::string safety() {
    return map()
        .maybe(0.6, "separation", dice_.between(1, 6))
        .maybe(0.4, "clearance", dice_.between(0, 2))
        .maybe(0.15, "timeout", dice_.one_of({"5", "30", "1000"}))
        .text();
  }

  std::string breeze() {
    const double east = dice_.between(-1.5, 1.5);
    return fmt::format("[{:.1f}, {:.1f}]", east, dice_.between(-1.5, 1.5));
  }

  std::string wind() {
    return map().with("velocity", breeze()).maybe(0.5, "gust", dice_.between(0, 0.5)).text();
  }

  std::string station() {
    FlowMap station(dice_);
    station.with("position", point())
        .with("slots", dice_.whole(1, 3))
        .maybe(0.3, "rate", dice_.between(0.5, 3));
    if (dice_.chance(0.2))
      station.with("route", flow_list({point()})).with("speed", dice_.between(0.2, 1.4));
    return station.text();
  }

  Words stations() { return some(1, 2, &AnyMission::station); }

  std::string coordinator() {
    const std::string by_hand = "[{agents: a-1, longer_than: 150}]";
    return map()
        .maybe(has_map_ || searches_ ? 0 : 0.7, "bands",
               dice_.one_of({"auto", "reversed", "random", by_hand}))
        .maybe(0.5, "min_active", dice_.whole(0, static_cast<int>(members_.size()) / 2))
        .text();
  }

  std::string search() {
    if (localises_) {
      const std::string readings = dice_.one_of({"binary", "bearing"});
      return map().with("localize", map().with("readings", readings).text()).text();
    }
    return map()
        .maybe(0.25, "drift", breeze())
        .maybe(0.1, "leeway", dice_.between(0, 0.1))
        .maybe(0.2, "spread", dice_.between(0, 3))
        .maybe(0.2, "stale", dice_.whole(10, 200))
        .maybe(0.5, "hidden", dice_.whole(0, 8))
        .text();
  }

  // The one that can happen to that name next.
  std::string fate_of(const std::string& name) {
    const bool is_new = named_.insert(name).second;
    if (is_new && dice_.chance(0.15)) return "join";
    if (dead_.erase(name) > 0) return "restart";
    dead_.insert(name);
    return "kill";
  }

  void add_action(FlowMap& event) {
    const int kind = dice_.whole(0, 9);
    if (kind < 4 || (kind == 4 && !has_coordinator_)) {
      const bool revives = !dead_.empty() && dice_.chance(0.6);
      const std::string name = revives ? *dead_.begin() : member();
      event.with(fate_of(name), name);
    } else if (kind == 4) {
      event.with(fate_of("coordinator"), "coordinator");
    } else if (kind == 5 && members_.size() > 1) {
      is_split_ = !is_split_;
      is_split_ ? event.with("partition", flow_list({member()})) : event.with("heal", "true");
    } else if (kind == 6 && axes_ > 1) {
      event.with("keep_out", dice_.one_of({flow_list({obstacle()}), "mission", "none"}));
    } else if (kind <= 7) {
      event.with("target", dice_.chance(0.8) ? target() : "mission").maybe(0.3, "via", member());
    } else {
      event.with("send", dice_.one_of({"pause", "resume", "resume", "recall", "land", "stop"}))
          .maybe(0.6, "agent", member())
          .maybe(0.2, "via", member());
    }
  }

  Words events() {
    std::vector<double> times(dice_.whole(0, 7));
    for (double& time : times) time = dice_.between(0, duration_s_ - 1);
    std::ranges::sort(times);
    Words events;
    for (const double time : times) {
      FlowMap event(dice_);
      add_action(event.with("at", time));
      events.push_back(event.text());
    }
    return events;
  }

  std::uint64_t seed_;
  Dice dice_;
  RandomGround ground_{dice_};
  int axes_ = dice_.chance(0.85) ? 2 : 2 * dice_.whole(0, 1) + 1;
  bool searches_ = axes_ == 2 && dice_.chance(0.35);
  bool has_map_ = axes_ == 2 && dice_.chance(searches_ ? 0.7 : 0.25);
  bool has_layers_ = axes_ == 2 && dice_.chance(0.2);
  bool has_batteries_ = dice_.chance(0.5);
  bool has_stations_ = has_batteries_ && dice_.chance(0.85);
  bool has_coordinator_ = dice_.chance(0.5);
  bool localises_ = searches_ && dice_.chance(0.08);
  // Long enough to charge, but a localisation costs ten times as much as the rest.
  int duration_s_ = has_batteries_ && !localises_ ? dice_.whole(60, 120) : dice_.whole(20, 45);

  int groups_ = 0;
  Words members_;
  std::set<std::string> named_;
  std::set<std::string> dead_;
  bool is_split_ = false;
};

}  // namespace

std::string any_mission(std::uint64_t seed, int attempt) {
  return AnyMission(seed, attempt).yaml();
}

}  // namespace ergoswarm
