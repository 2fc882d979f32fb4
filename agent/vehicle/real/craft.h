#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ergoswarm/planner/dynamics/dynamics.h"

namespace ergoswarm {

/// A real vehicle, in the mission's frame, whatever protocol it speaks. It does no I/O: it is
/// handed bytes, and hands back bytes. Times are seconds on a steady clock, and texts are for
/// people.
class Craft {
 public:
  /// A position that is older is not flown by.
  static constexpr double kStaleS = 1;
  /// After so long a silence it is out of contact.
  static constexpr double kLostS = 3;

  struct Fix {
    State state;
    double time_s;
    /// Above home.
    std::optional<double> height_m;
    /// Where it is, as its user would say it.
    std::string place;
  };

  /// All that is known of it at one time. Each text is empty if there is no such trouble.
  struct Sight {
    /// Why it is out of contact.
    std::string silence;
    /// The kinds of message that it has yet to send.
    std::string awaited;
    /// Why it could not set off.
    std::string unfitness;
    /// Why it would not follow steer().
    std::string usurper;
    /// The last, however old.
    std::optional<Fix> fix;
    std::optional<Point> home;
    std::optional<double> home_amsl_m;
    /// From 0 to 1.
    std::optional<double> battery;
    bool is_armed = false;
    bool is_on_ground = false;
    /// It is heard, but has stopped answering.
    bool is_deaf = false;

    [[nodiscard]] bool has_fresh_fix(double now) const {
      return fix && now - fix->time_s <= kStaleS;
    }
  };

  enum class Manoeuvre {
    /// After these two it follows steer().
    kTakeOff,
    kTakeOver,
    kLand,
    /// These are done as soon as it carries on by itself.
    kBeginLanding,
    kBeginReturn,
  };

  struct Progress {
    enum Kind { kUnderWay, kDone, kFailed, kOverridden };
    Kind kind;
    std::string reason;
  };

  virtual ~Craft() = default;

  /// Returns whether any of it came from the vehicle.
  virtual bool receive(double now, std::string_view bytes) = 0;

  /// Each is one frame.
  [[nodiscard]] std::vector<std::string> take_outgoing() { return std::exchange(outgoing_, {}); }

  /// Call it about ten times a second, whatever else goes on.
  virtual void keep_in_touch(double /*now*/) {}

  [[nodiscard]] virtual Sight sight(double now) const = 0;

  /// Replaces any other. Call pursue() as often as keep_in_touch(), until it has ended.
  virtual void begin(double now, Manoeuvre manoeuvre) = 0;
  [[nodiscard]] virtual Progress pursue(double now) = 0;

  virtual void steer(double now, const Point& velocity) = 0;

  /// The last word to a vehicle that somebody else now has.
  virtual void let_go(double /*now*/) {}

 protected:
  void send(std::string frame) { outgoing_.push_back(std::move(frame)); }

 private:
  std::vector<std::string> outgoing_;
};

}  // namespace ergoswarm
