#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ergoswarm {

/// Splits text into rows of fields. Lines may end in LF, CRLF or CR, fields may be quoted as in
/// RFC 4180, and spaces around a field are dropped. A space as the delimiter stands for any run of
/// spaces and tabs.
class CsvRows {
 public:
  /// A longer row is cut to one field more than this.
  static constexpr size_t kMostFields = 1'000'000;

  /// `text` must outlive this. Its first line has the number `first_line`.
  CsvRows(std::string_view text, char delimiter, size_t first_line = 1)
      : rest_(text), delimiter_(delimiter), next_line_(first_line) {}

  /// Moves to the next row that has anything in it. False at the end.
  bool next();

  [[nodiscard]] const std::vector<std::string>& fields() const { return fields_; }

  /// Where the row starts.
  [[nodiscard]] size_t line() const { return line_; }

  /// How many rows of nothing but delimiters the last move passed.
  [[nodiscard]] size_t blank_rows() const { return blank_rows_; }

  /// Whether the row opens a quote that nothing closes.
  [[nodiscard]] bool unclosed_quote() const { return unclosed_quote_; }

 private:
  void skip_spaces();
  bool take_delimiter();
  std::string take_field();
  std::string take_quoted();

  std::string_view rest_;
  char delimiter_;
  size_t next_line_;
  size_t line_ = 0;
  size_t blank_rows_ = 0;
  bool unclosed_quote_ = false;
  std::vector<std::string> fields_;
};

/// The first line of `text`, which is left holding those after it.
std::string_view take_line(std::string_view& text);

/// Without the spaces, tabs and no-break spaces around it.
[[nodiscard]] std::string_view trimmed(std::string_view text);

}  // namespace ergoswarm
