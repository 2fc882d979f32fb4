#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ergoswarm/coordinator/core/calendar.h"
#include "ergoswarm/coordinator/core/team_state.h"

namespace ergoswarm {

/// An agent's time in the air, for which the next charge is to be booked. It is taken to fly at
/// full speed; if it does not, later schedules find that it can stay out longer.
struct Sortie {
  std::uint32_t agent;
  double from_s;
  double charge;
};

struct Booking {
  Sortie sortie;
  std::uint32_t station;
  double arrive_s;
};

/// What is booked of each station's slots, and of the number of agents that can be spared.
class Timetable {
 public:
  /// Keeps references to both.
  Timetable(const Scenario& scenario, const TeamState& team);

  /// For an agent that is at a station or on its way there. Returns its next sortie.
  Sortie book_visit(std::uint32_t agent);
  void book_way_back(std::uint32_t agent);
  void book(const Booking& booking);

  /// A booking at each station that the agent can reach, for the last moment before its battery
  /// would send it anyway. The one that lets it work the longest is first.
  [[nodiscard]] std::vector<Booking> last_chances(const Sortie& sortie) const;

  /// The first moment at which it is worth arriving.
  [[nodiscard]] double soonest_s(const Sortie& sortie, std::uint32_t station) const;

  /// The same booking, made as little earlier as there is room for. Absent if that is too soon.
  [[nodiscard]] std::optional<Booking> brought_forward(Booking booking) const;

  /// The same booking, made as little later as there is room for. If the battery would not last
  /// until then, it is wherever a slot comes free first, even if that leaves too few covering.
  [[nodiscard]] Booking put_off(Booking booking) const;

  [[nodiscard]] bool knows_way(std::uint32_t agent, std::uint32_t station) const;

  /// From leaving its work until it is back.
  [[nodiscard]] Calendar::Span away(const Booking& booking) const;

 private:
  /// How much later a booking would have to start, or how much sooner to end.
  struct Overlap {
    double at_start_s;
    double at_end_s;
  };

  [[nodiscard]] std::optional<Overlap> overlap_of(const Booking& booking, double gap_s) const;
  [[nodiscard]] double deadline_s(const Sortie& sortie, std::uint32_t station) const;
  [[nodiscard]] Booking at_a_pinch(const Sortie& sortie) const;
  [[nodiscard]] Calendar::Span in_slot(const Booking& booking) const;
  /// As in_slot(), but after any wait for one.
  [[nodiscard]] Calendar::Span after_queueing(const Booking& booking) const;
  [[nodiscard]] double way_back_s(std::uint32_t agent, std::uint32_t station) const;
  [[nodiscard]] const Trip& longest_trip(std::uint32_t agent, std::uint32_t station) const;
  [[nodiscard]] const v1::Battery& battery(std::uint32_t agent) const;

  const Scenario& scenario_;
  const TeamState& team_;
  double changeover_s_;
  std::vector<Calendar> slots_;
  Calendar absences_;
};

}  // namespace ergoswarm
