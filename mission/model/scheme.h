#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {

/// A way for records to get from one agent to another.
struct Scheme {
  enum class Medium { kNothing, kAir, kGround };

  std::string_view name;
  Medium medium;
  bool has_range;

  /// Orders travel by air under every scheme, but only a range of the air limits them.
  [[nodiscard]] constexpr bool limits_orders() const { return has_range && medium == Medium::kAir; }
};

/// The first is the default.
inline constexpr std::array kSchemes = {
    Scheme{"all_to_all", Scheme::Medium::kAir, false},
    Scheme{"range_limited", Scheme::Medium::kAir, true},
    Scheme{"stigmergic", Scheme::Medium::kGround, true},
    Scheme{"none", Scheme::Medium::kNothing, false},
};

inline const Scheme& scheme_named(std::string_view name) {
  const auto* scheme = std::ranges::find(kSchemes, name, &Scheme::name);
  if (scheme == kSchemes.end()) throw BadInput("there is no scheme '" + std::string(name) + "'");
  return *scheme;
}

}  // namespace ergoswarm
