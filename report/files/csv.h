#pragma once

#include <string>
#include <string_view>

namespace ergoswarm {

/// Text as one CSV field: quoted if it must be, and with a ' in front if a spreadsheet would take
/// it for a formula. Not for numbers, as a negative one would get the ' too.
[[nodiscard]] std::string csv_field(std::string_view text);

}  // namespace ergoswarm
