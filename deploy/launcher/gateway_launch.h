#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace ergoswarm {

/// A gateway for a launcher to keep running beside it.
struct GatewayLaunch {
  /// Of `ergoswarm gateway`.
  std::vector<std::string> options;
  /// Is given what that prints, which is its addresses.
  std::function<void(std::string_view)> print;
};

}  // namespace ergoswarm
