#pragma once

#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ergoswarm/mission/model/table/csv_rows.h"
#include "ergoswarm/mission/model/table/table_header.h"

namespace ergoswarm {

/// A finite number with a decimal point or a decimal comma.
[[nodiscard]] std::optional<double> number_in_field(std::string_view field);

/// Whether it is empty, or a word such as NaN or NA that stands for no value.
[[nodiscard]] bool is_missing_value(std::string_view field);

/// Of a row's first field. A space must follow the mark, as "#1" and "#DIV/0!" are values.
[[nodiscard]] bool starts_a_comment(std::string_view field);

/// The rows under a header, as values. Whatever is wrong throws BadInput with the line and the
/// cause. Under a header with no names, rows may have any length.
class TableRows {
 public:
  TableRows(std::filesystem::path file, TableHeader header);

  /// Moves to the next row, past empty ones and comments. False at the end.
  bool next();

  [[nodiscard]] const std::vector<std::string>& fields() const { return rows_.fields(); }
  [[nodiscard]] const std::string& field(size_t column) const;
  [[nodiscard]] size_t blank_rows() const { return rows_.blank_rows(); }

  /// The column with this name, if there is one. Two are refused.
  [[nodiscard]] std::optional<size_t> only_column(std::string_view name) const;

  /// A number of at most this magnitude. `expected` describes one.
  double number(size_t column, std::string_view expected,
                double most = std::numeric_limits<double>::max());

  /// NaN where the value is missing.
  double number_or_nan(size_t column);

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  [[nodiscard]] std::string label(size_t column) const;
  void check_width() const;
  void note_decimal_mark(size_t column);

  std::filesystem::path file_;
  TableHeader header_;
  CsvRows rows_;
  std::optional<char> decimal_mark_;
  bool has_whole_numbers_ = false;
  // The line and the words of a refusal, for as long as every mark could be a thousands separator.
  std::optional<std::pair<size_t, std::string>> doubt_;
};

}  // namespace ergoswarm
