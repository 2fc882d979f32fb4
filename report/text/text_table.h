#pragma once

#include <string>
#include <vector>

namespace ergoswarm {

/// Rows of cells in aligned columns, for a terminal. A row may be shorter than the others.
[[nodiscard]] std::string text_table(const std::vector<std::vector<std::string>>& rows);

}  // namespace ergoswarm
