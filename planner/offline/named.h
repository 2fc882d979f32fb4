#pragma once

#include <algorithm>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace ergoswarm {

/// The row of a table that has that name. Throws std::invalid_argument, listing those that there
/// are.
template <typename Row>
[[nodiscard]] const Row& row_named(std::span<const Row> table, std::string_view name,
                                   std::string_view what) {
  const auto row = std::ranges::find(table, name, &Row::name);
  if (row != table.end()) return *row;
  std::string message =
      "there is no " + std::string(what) + " '" + std::string(name) + "'; expected one of";
  for (const Row& known : table)
    message.append(&known == table.data() ? " " : ", ").append(known.name);
  throw std::invalid_argument(message);
}

}  // namespace ergoswarm
