#pragma once

#include <cmath>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>

#include "ergoswarm/consensus/orders/order_book.h"

namespace ergoswarm {

/// One agent's part in spreading orders: dispatches in, a book kept, dispatches out. It is silent
/// until there is an order. Times are seconds on any steady clock of the agent's own.
///
/// Each period it says what it holds. If a neighbour holds more, it asks that one neighbour, whose
/// answer all can hear. A listener on a one-way link cannot ask, so small orders also go unasked,
/// and large ones, ever more seldom, from each holder in turn.
class Courier {
 public:
  struct Options {
    std::uint32_t self = 0;
    double period = 1;
    /// The longest that a dispatch is usually on its way.
    double delay = 0;
  };

  /// For so many periods after it came, a small order is in every dispatch.
  static constexpr int kFreshPeriods = 20;

  Courier(OrderBook book, const Options& options);

  /// From the operator, or from memory.
  OrderBook::Verdict take(double now, const v1::SignedOrder& order);
  void take(const v1::Receipt& receipt) { book_.merge(receipt); }

  /// Returns the worst verdict on its orders, and kHeld if it has none.
  OrderBook::Verdict hear(double now, std::uint32_t sender, const v1::Dispatch& dispatch);

  /// What to broadcast now, if anything. Call it at every step.
  [[nodiscard]] std::optional<v1::Dispatch> dispatch(double now);

  [[nodiscard]] const OrderBook& book() const { return book_; }

 private:
  struct Parcel {
    double came_at = 0;
    /// When it was last sent, by this agent or within its hearing.
    double aired_at = -HUGE_VAL;
    double sent_at = -HUGE_VAL;
    bool is_asked_for = false;
  };

  /// A neighbour that says that it holds an order which this agent lacks.
  struct Offer {
    double heard_at = 0;
    int times_asked = 0;
  };

  void note_request(double now, const v1::Dispatch& request);
  [[nodiscard]] std::optional<std::uint32_t> whom_to_ask(double now);
  [[nodiscard]] bool goes_unasked(double now, const OrderBook::Entry& entry) const;
  void add_orders(double now, bool is_regular, v1::Dispatch& dispatch);
  [[nodiscard]] double round_trip() const { return options_.period + 2 * options_.delay; }

  OrderBook book_;
  Options options_;
  /// By version, one for each order in the book.
  std::map<std::uint64_t, Parcel> parcels_;
  /// The versions that were replaced last. Neighbours who are behind still offer them.
  std::deque<std::uint64_t> replaced_;
  std::map<std::uint32_t, Offer> offers_;
  double regular_at_ = -HUGE_VAL;
  double asked_at_ = -HUGE_VAL;
  bool owes_answer_ = false;
};

}  // namespace ergoswarm
