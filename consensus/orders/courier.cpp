#include "ergoswarm/consensus/orders/courier.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace ergoswarm {
namespace {

constexpr std::size_t kSmallOrderBytes = 1024;
constexpr std::size_t kMostSmallBytesUnasked = 8 * kSmallOrderBytes;
constexpr std::size_t kMostReplacedKept = 4096;

// Rounding must not push a whole number of time steps into the next step.
constexpr double kNearlyAll = 1 - 1e-9;

bool is_small(const OrderBook::Entry& entry) {
  return entry.signed_order.order().size() <= kSmallOrderBytes;
}

}  // namespace

Courier::Courier(OrderBook book, const Options& options)
    : book_(std::move(book)), options_(options) {}

OrderBook::Verdict Courier::take(double now, const v1::SignedOrder& order) {
  const OrderBook::Verdict verdict = book_.add(order);
  if (verdict != OrderBook::Verdict::kNew) return verdict;

  const std::uint64_t version = book_.find(order)->order.version();
  book_.note_holder(version, options_.self);
  parcels_[version] = {.came_at = now};
  std::erase_if(parcels_, [&](const auto& parcel) {
    if (book_.find(parcel.first) != nullptr) return false;
    replaced_.push_back(parcel.first);
    return true;
  });
  while (replaced_.size() > kMostReplacedKept) replaced_.pop_front();
  regular_at_ = -HUGE_VAL;
  return verdict;
}

OrderBook::Verdict Courier::hear(double now, std::uint32_t sender, const v1::Dispatch& dispatch) {
  std::optional<OrderBook::Verdict> worst;
  for (const v1::SignedOrder& order : dispatch.orders()) {
    const OrderBook::Verdict verdict = take(now, order);
    worst = std::max(worst.value_or(verdict), verdict);
    // No honest agent passes one on, and each costs a check.
    if (verdict == OrderBook::Verdict::kForged) return verdict;
    if (const OrderBook::Entry* entry = book_.find(order)) {
      parcels_.at(entry->order.version()).aired_at = now;
    }
  }
  // What was on offer may be what has just come. Those who have more will say so again.
  if (worst == OrderBook::Verdict::kNew) {
    for (auto& [neighbour, offer] : offers_) offer.heard_at = -HUGE_VAL;
  }

  bool has_more = false;
  for (const v1::Receipt& receipt : dispatch.receipts()) {
    book_.merge(receipt);
    has_more = has_more || (!parcels_.contains(receipt.version()) &&
                            std::ranges::count(replaced_, receipt.version()) == 0);
  }
  if (has_more && sender < book_.team_size()) {
    offers_[sender].heard_at = now;
  } else {
    offers_.erase(sender);
  }
  if (dispatch.has_asks() && dispatch.asks() == options_.self) note_request(now, dispatch);
  return worst.value_or(OrderBook::Verdict::kHeld);
}

// One answer serves all who asked before it could reach them.
void Courier::note_request(double now, const v1::Dispatch& request) {
  for (auto& [version, parcel] : parcels_) {
    const bool is_held = std::ranges::count(request.receipts(), version, &v1::Receipt::version) > 0;
    if (is_held || now - parcel.aired_at < round_trip() - options_.period / 2) continue;
    parcel.is_asked_for = owes_answer_ = true;
  }
}

std::optional<v1::Dispatch> Courier::dispatch(double now) {
  const bool is_regular = !parcels_.empty() && now - regular_at_ >= kNearlyAll * options_.period;
  const std::optional<std::uint32_t> asked = whom_to_ask(now);
  if (!is_regular && !asked && !owes_answer_) return std::nullopt;
  if (is_regular) regular_at_ = now;

  v1::Dispatch dispatch;
  if (asked) dispatch.set_asks(*asked);
  for (const OrderBook::Entry& entry : book_.entries()) {
    *dispatch.add_receipts() = OrderBook::receipt(entry);
  }
  add_orders(now, is_regular, dispatch);
  return dispatch;
}

// All who lack an order tend to ask the same holder. One that does not answer, because it cannot
// hear or has lied, goes to the back of the queue.
std::optional<std::uint32_t> Courier::whom_to_ask(double now) {
  if (now - asked_at_ < kNearlyAll * round_trip()) return std::nullopt;
  auto best = offers_.end();
  for (auto offer = offers_.begin(); offer != offers_.end(); ++offer) {
    if (now - offer->second.heard_at > 2 * options_.period) continue;
    if (best == offers_.end() || offer->second.times_asked < best->second.times_asked) best = offer;
  }
  if (best == offers_.end()) return std::nullopt;
  ++best->second.times_asked;
  asked_at_ = now;
  return best->first;
}

bool Courier::goes_unasked(double now, const OrderBook::Entry& entry) const {
  const Parcel& parcel = parcels_.at(entry.order.version());
  const double fresh_s = kFreshPeriods * options_.period;
  if (is_small(entry)) return now - parcel.came_at < fresh_s || now - parcel.sent_at >= fresh_s;

  const std::vector<bool>& holders = entry.holders;
  if (std::find(holders.begin(), holders.end(), false) == holders.end()) return false;
  // Nobody knows which holder a listener can hear, so they take turns. Each one's wait doubles, so
  // a dead teammate costs little.
  constexpr double kRoundTripsATurn = 5;
  const auto turn = 1 + std::count(holders.begin(), holders.begin() + options_.self, true);
  const double first_wait = static_cast<double>(turn) * kRoundTripsATurn * round_trip();
  const double last = std::max(parcel.sent_at, parcel.came_at);
  return now - last >= std::max(last - parcel.came_at, first_wait);
}

void Courier::add_orders(double now, bool is_regular, v1::Dispatch& dispatch) {
  // Those that have waited longest go first, if not all fit.
  std::vector<std::pair<Parcel*, const OrderBook::Entry*>> due;
  for (const OrderBook::Entry& entry : book_.entries()) {
    Parcel& parcel = parcels_.at(entry.order.version());
    if (parcel.is_asked_for || (is_regular && goes_unasked(now, entry)))
      due.emplace_back(&parcel, &entry);
  }
  std::ranges::stable_sort(due, {}, [](const auto& pair) { return pair.first->sent_at; });

  owes_answer_ = false;
  std::size_t bytes = 0;
  std::size_t small_bytes = 0;
  for (const auto& [parcel, entry] : due) {
    const std::size_t size = entry->signed_order.ByteSizeLong();
    const bool rides_along = is_small(*entry) && !parcel->is_asked_for;
    if (rides_along && (small_bytes += size) > kMostSmallBytesUnasked) continue;
    if (bytes + size > OrderBook::kMostBytes) {
      owes_answer_ = owes_answer_ || parcel->is_asked_for;
      continue;
    }
    bytes += size;
    *dispatch.add_orders() = entry->signed_order;
    *parcel = {.came_at = parcel->came_at, .aired_at = now, .sent_at = now};
  }
}

}  // namespace ergoswarm
