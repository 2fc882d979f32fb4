#include "ergoswarm/transport/zmq/security/allow_list.h"

#include "ergoswarm/transport/zmq/security/curve_keys.h"

namespace ergoswarm {
namespace {

const auto* value_for(const auto& map, std::string_view key) {
  const auto entry = map.find(key);
  return entry == map.end() ? nullptr : &entry->second;
}

}  // namespace

void AllowList::replace(const v1::Trust& trust) {
  for (const auto& [key, holder] : holders_) former_holders_[key] = holder.name();
  holders_.clear();
  keys_.clear();
  for (const v1::Trust::Holder& holder : trust.holders()) {
    if (holder.public_key().size() != kCurveKeyBytes) continue;
    holders_[holder.public_key()] = holder;
    keys_[holder.name()] = holder.public_key();
    former_holders_.erase(holder.public_key());
  }
}

const v1::Trust::Holder* AllowList::holder_of(std::string_view public_key) const {
  return value_for(holders_, public_key);
}

const std::string* AllowList::key_of(std::string_view name) const { return value_for(keys_, name); }

const std::string* AllowList::former_holder_of(std::string_view public_key) const {
  return value_for(former_holders_, public_key);
}

}  // namespace ergoswarm
