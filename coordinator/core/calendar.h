#pragma once

#include <cmath>
#include <map>
#include <optional>

namespace ergoswarm {

/// Bookings of something that only so many can have at once, such as a station's slots.
class Calendar {
 public:
  /// In seconds. It holds `from`, and not `to`.
  struct Span {
    double from;
    double to;
  };

  explicit Calendar(int capacity) : capacity_(capacity) {}

  /// It may overbook.
  void book(const Span& span);

  /// From the first to the last moment at which it is full, in the stretches that overlap the span.
  /// Absent if there is room all through it.
  [[nodiscard]] std::optional<Span> clash(const Span& span) const;

 private:
  int capacity_;
  /// How many are booked from each time until the next.
  std::map<double, int> booked_{{-HUGE_VAL, 0}, {HUGE_VAL, 0}};
};

}  // namespace ergoswarm
