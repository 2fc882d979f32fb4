#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "ergoswarm/mission/model/text/printable.h"

namespace ergoswarm {

/// "a, b or c"
[[nodiscard]] std::string alternatives(std::span<const std::string_view> words);

/// The known word that was most likely meant, if any is close.
[[nodiscard]] std::optional<std::string_view> nearest(std::string_view word,
                                                      std::span<const std::string_view> known);

}  // namespace ergoswarm
