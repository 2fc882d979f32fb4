#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ergoswarm {

/// How far down a file its table may start.
inline constexpr size_t kMostTitleLines = 100;

/// In the order in which to try them. The space stands for any run of spaces and tabs.
inline constexpr std::string_view kTableDelimiters = ";\t|, ";

/// Where a table starts in a file, and what its columns are called.
struct TableHeader {
  /// The line above the body, from 1.
  size_t line = 0;
  char delimiter = ',';
  std::vector<std::string> names;
  std::string_view body;

  [[nodiscard]] std::optional<size_t> column(std::string_view name) const;
};

/// A line's fields in lower case. Other spellings, as in "Time (s)" or "Latitude", become t, x, y,
/// z, lat and lon where no column has that name already.
[[nodiscard]] std::vector<std::string> column_names(std::string_view line, char delimiter);

/// The same for one name.
[[nodiscard]] std::string usual_column_name(std::string_view name);

}  // namespace ergoswarm
