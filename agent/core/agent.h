#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>

#include "ergoswarm/agent/core/consensus_options.h"
#include "ergoswarm/agent/core/counsel.h"
#include "ergoswarm/agent/core/energy/charge_cycle.h"
#include "ergoswarm/agent/core/lookout.h"
#include "ergoswarm/agent/core/task_shelf.h"
#include "ergoswarm/agent/core/turns.h"
#include "ergoswarm/proto/bridge.pb.h"
#include "ergoswarm/proto/checkpoint.pb.h"
#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

class Searcher;

/// One robot's mind. It does no I/O: it is handed the step, its vehicle's state and messages, and
/// hands back a command and messages. The simulator and the live process drive this same object.
///
/// In each step call hear() for all that has arrived, then tick(), then telemetry().
class Agent {
 public:
  struct Output {
    /// The velocity to hold for one time step.
    Point command;
    /// Null in most steps.
    BulletinPtr bulletin;
    /// Only if the mission's separation needs one.
    std::optional<v1::Beacon> beacon;
    /// Where the vehicle should wait if no command follows.
    int refuge = 0;
    /// For all neighbours. Absent in most steps, and always until there is an order or advice.
    std::optional<v1::Dispatch> dispatch;
    /// Present while the vehicle should be on the ground. The command is then zero.
    std::optional<Perch> perch;
    /// For the station that it is near. The answer goes to hear().
    std::optional<v1::DockRequest> dock_request;
    /// It was told to stop, and has passed that on for long enough. This step is its last.
    bool has_stopped = false;
  };

  /// What a real vehicle adds to its state.
  struct Footing {
    /// Present while it follows no commands. The agent then has that mode, and counts as absent.
    std::optional<v1::Mode> sidelined;
    Point home = Point::Zero();
    /// It is to come home as if recalled. Only a pause that is given after that holds it up.
    bool must_return = false;
    v1::Beacon::Level level = v1::Beacon::LEVEL_IN_LAYER;
  };

  /// Keeps a reference to the scenario. The incarnation must be new, and not StreamId::kArchive.
  /// Agents of one swarm in one thread may share a shelf.
  Agent(const Scenario& scenario, StreamId self, std::int64_t first_step,
        const Authority& authority = {}, std::shared_ptr<TaskShelf> shelf = nullptr);
  ~Agent();

  /// What a later incarnation needs in order to carry on. Its own history is as last published.
  [[nodiscard]] v1::Memory memory(std::int64_t step) const;

  /// Call it before the first tick(). Whatever is malformed is left out.
  void remember(std::int64_t step, const v1::Memory& memory);

  void hear(std::int64_t step, const Bulletin& bulletin);
  void hear(std::int64_t step, const v1::Beacon& beacon);
  void hear(std::int64_t step, const v1::DockPermit& permit);

  /// Returns the worst verdict on its orders and advice, and kHeld if it has none.
  OrderBook::Verdict hear(std::int64_t step, std::uint32_t sender, const v1::Dispatch& dispatch);

  /// From the operator. Like one that is heard, it takes effect in the next tick().
  OrderBook::Verdict take(std::int64_t step, const v1::SignedOrder& order);

  /// From the operator too, who hears the agents that cannot hear each other.
  void take(const v1::Receipt& receipt) { courier_.take(receipt); }

  /// From its sensor, with the vehicle at `from`. It must have a position in metres, or none. Call
  /// it before tick(). Outside a search it does nothing.
  void sense(std::int64_t step, const Point& from, const v1::Detection& detection,
             bool is_simulated);

  /// For one that starts late, while its radio cannot yet reach every teammate.
  void listen_from(double time_s) { lookout_.listen_from(time_s); }

  /// Only for a real vehicle, before each tick().
  void heed(const Footing& footing);

  /// `charge` is from 0 to 1. With none, a member that has a battery takes it to be as before.
  [[nodiscard]] Output tick(std::int64_t step, const State& state,
                            std::optional<double> charge = {});

  /// It has a status in status steps, and in its last if it stops. The caller then adds what only
  /// it can count: lost and rejected messages, and missed ticks.
  [[nodiscard]] v1::Telemetry telemetry(std::int64_t step, const State& state) const;

  [[nodiscard]] v1::Status status(double now) const;

  /// As of the last tick().
  [[nodiscard]] v1::Mode mode() const;
  [[nodiscard]] v1::Instruction::Conduct conduct() const { return conduct_; }
  /// Whether its battery keeps it from its work.
  [[nodiscard]] bool is_away() const { return cycle_ && cycle_->mode(); }
  [[nodiscard]] const Task& task() const { return *task_; }

  [[nodiscard]] const Lookout& lookout() const { return lookout_; }
  [[nodiscard]] const Ledger& ledger() const { return gossip_.ledger(); }
  [[nodiscard]] const OrderBook& orders() const { return courier_.book(); }

 private:
  void follow_orders(double now);
  [[nodiscard]] v1::Instruction::Conduct conduct_due() const;
  void take_up_work();
  [[nodiscard]] std::optional<Perch> perch(double now, const State& state) const;
  [[nodiscard]] bool is_done_returning(double now) const;
  [[nodiscard]] bool has_let_go() const;
  [[nodiscard]] std::optional<v1::Dispatch> dispatch(double now);
  [[nodiscard]] std::optional<Point> wanted_command(std::int64_t step, const State& on_plan);
  [[nodiscard]] bool may_stop(double now, const State& state) const;
  [[nodiscard]] BulletinPtr publish(double now);
  void replan(double now, const State& state, bool is_turn);
  void book_step(double now, const Point& position);
  void let_integral_fade(double now);
  void add_view(double now, v1::Status& status) const;
  [[nodiscard]] bool news_comes_too_late() const;
  void damp(double now, std::span<const double> ahead, Eigen::MatrixXd& integrals) const;

  const Scenario& scenario_;
  const v1::Mission& mission_;
  StreamId self_;
  double period_;
  Turns turns_;
  /// A thin link has to save up for the first bulletin too.
  double sends_from_;
  Courier courier_;
  Counsel counsel_;
  std::shared_ptr<TaskShelf> shelf_;
  TaskVersions versions_;
  TaskPtr task_;
  v1::Instruction::Conduct conduct_ = v1::Instruction::CONDUCT_COVER;
  double conduct_since_ = 0;
  bool has_stopped_ = false;
  Footing footing_;
  /// The order on its conduct that held when the vehicle first had to return.
  std::uint64_t overruled_version_ = 0;
  /// Only if agents steer by a map. The controller refers into it.
  std::unique_ptr<Searcher> searcher_;
  /// Only while covering, and only while recalled. Both refer into the task.
  std::unique_ptr<Controller> controller_;
  std::optional<Journey> way_home_;
  /// When a real vehicle gives that way up. Absent until its first step on it.
  std::optional<double> home_by_s_;
  /// Only with a battery. While it has the agent away, there is neither of those two.
  std::optional<double> charge_;
  std::optional<ChargeCycle> cycle_;
  Lookout lookout_;
  SafetyFilter::Action last_action_ = SafetyFilter::Action::kPassed;
  Gossip gossip_;
  Forecast forecast_;
  Basis::Waves waves_;
  /// ∫ f dt over this incarnation's own path, in this epoch.
  Coefficients integral_;
  Eigen::ArrayXd fading_;
  double faded_at_;
  Standing standing_;
  double replanned_at_ = -std::numeric_limits<double>::infinity();
  std::uint64_t bulletins_heard_ = 0;
};

}  // namespace ergoswarm
