#include "ergoswarm/consensus/orders/order_book.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "ergoswarm/consensus/orders/signing.h"

namespace ergoswarm {
namespace {

bool replaces(const v1::Order& one, const v1::Order& other) {
  const v1::Instruction& said = one.instruction();
  const v1::Instruction& before = other.instruction();
  return one.version() > other.version() && said.subject_case() == before.subject_case() &&
         (!said.has_agent() || (before.has_agent() && said.agent() == before.agent()));
}

std::uint64_t version_of(const OrderBook::Entry& entry) { return entry.order.version(); }

}  // namespace

OrderBook::OrderBook(Authority authority, std::uint32_t team_size, Judge is_possible)
    : authority_(std::move(authority)),
      team_size_(team_size),
      is_possible_(std::move(is_possible)) {}

OrderBook::Verdict OrderBook::add(const v1::SignedOrder& signed_order) {
  // Most orders arrive many times, and a signature is slow to check.
  if (find(signed_order) != nullptr) return Verdict::kHeld;
  if (!is_signed_by(signed_order, authority_.order_key)) return Verdict::kForged;

  v1::Order order;
  if (signed_order.ByteSizeLong() > kMostBytes || !order.ParseFromString(signed_order.order())) {
    return Verdict::kUnusable;
  }
  if (order.swarm_id() != authority_.swarm_id) return Verdict::kForeign;
  if (!is_usable(order)) return Verdict::kUnusable;
  const auto outdates = [&](const Entry& entry) {
    return replaces(entry.order, order) || version_of(entry) == order.version();
  };
  if (std::ranges::any_of(entries_, outdates)) return Verdict::kOutdated;

  std::erase_if(entries_, [&](const Entry& entry) { return replaces(order, entry.order); });
  const auto place = std::ranges::upper_bound(entries_, order.version(), {}, version_of);
  entries_.insert(place, {signed_order, std::move(order), std::vector<bool>(team_size_),
                          std::string((team_size_ + 7) / 8, '\0')});
  return Verdict::kNew;
}

bool OrderBook::is_usable(const v1::Order& order) const {
  const v1::Instruction& said = order.instruction();
  return order.format_version() == v1::FORMAT_VERSION && order.version() > 0 &&
         said.subject_case() != v1::Instruction::SUBJECT_NOT_SET &&
         v1::Instruction::Conduct_IsValid(said.conduct()) &&
         (!said.has_agent() || (said.has_conduct() && said.agent() < team_size_)) &&
         (!is_possible_ || is_possible_(said));
}

bool OrderBook::note_holder(std::uint64_t version, std::uint32_t agent) {
  const auto entry = std::ranges::find(entries_, version, version_of);
  if (entry == entries_.end() || agent >= team_size_ || entry->holders[agent]) return false;
  entry->holders[agent] = true;
  char& bits = entry->holder_bits[agent / 8];
  bits = static_cast<char>(bits | 1 << agent % 8);
  return true;
}

bool OrderBook::merge(const v1::Receipt& receipt) {
  const Entry* entry = find(receipt.version());
  if (entry == nullptr) return false;
  bool is_news = false;
  const std::string& bits = receipt.holders();
  for (std::uint32_t byte = 0; byte < std::min(bits.size(), entry->holder_bits.size()); ++byte) {
    auto unknown = static_cast<unsigned>(bits[byte] & ~entry->holder_bits[byte]) & 0xffU;
    for (; unknown != 0; unknown &= unknown - 1) {
      is_news |= note_holder(receipt.version(), 8 * byte + std::countr_zero(unknown));
    }
  }
  return is_news;
}

const OrderBook::Entry* OrderBook::find(std::uint64_t version) const {
  const auto entry = std::ranges::find(entries_, version, version_of);
  return entry == entries_.end() ? nullptr : &*entry;
}

const OrderBook::Entry* OrderBook::find(const v1::SignedOrder& signed_order) const {
  const auto entry = std::ranges::find_if(entries_, [&](const Entry& held) {
    return held.signed_order.signature() == signed_order.signature() &&
           held.signed_order.order() == signed_order.order();
  });
  return entry == entries_.end() ? nullptr : &*entry;
}

const OrderBook::Entry* OrderBook::newest(v1::Instruction::SubjectCase subject) const {
  const auto entry = std::find_if(entries_.rbegin(), entries_.rend(), [&](const Entry& held) {
    return held.order.instruction().subject_case() == subject;
  });
  return entry == entries_.rend() ? nullptr : &*entry;
}

const v1::Order& OrderBook::order_for(std::uint32_t agent) const {
  const v1::Order* order = &v1::Order::default_instance();
  for (const Entry& entry : entries_) {
    const v1::Instruction& said = entry.order.instruction();
    if (said.has_conduct() && (!said.has_agent() || said.agent() == agent)) order = &entry.order;
  }
  return *order;
}

v1::Receipt OrderBook::receipt(const Entry& entry) {
  v1::Receipt receipt;
  receipt.set_version(entry.order.version());
  receipt.set_holders(entry.holder_bits);
  return receipt;
}

}  // namespace ergoswarm
