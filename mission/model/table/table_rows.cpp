#include "ergoswarm/mission/model/table/table_rows.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/mission/model/table/text_file.h"

namespace ergoswarm {
namespace {

// As in 12,345 or -1.500, but not 0.125.
bool could_be_thousands(std::string_view number, size_t mark) {
  const size_t first = number.find_first_of("0123456789");
  return first < mark && mark - first <= 3 && number[first] != '0' && number.size() == mark + 4 &&
         number.find_first_of("eE") == std::string_view::npos;
}

}  // namespace

std::optional<double> number_in_field(std::string_view field) {
  std::string text(trimmed(field));
  if (text.starts_with('+')) text.erase(0, 1);
  if (constexpr std::string_view kMinusSign = "\u2212"; text.starts_with(kMinusSign)) {
    text.replace(0, kMinusSign.size(), "-");
  }
  std::ranges::replace(text, ',', '.');
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

bool is_missing_value(std::string_view field) {
  constexpr std::array<std::string_view, 8> kWords = {"",    "nan",  "-nan", "na",
                                                      "n/a", "#n/a", "null", "none"};
  return field.size() <= 4 && std::ranges::count(kWords, case_folded(field)) > 0;
}

bool starts_a_comment(std::string_view field) { return field == "#" || field.starts_with("# "); }

TableRows::TableRows(std::filesystem::path file, TableHeader header)
    : file_(std::move(file)),
      header_(std::move(header)),
      rows_(header_.body, header_.delimiter, header_.line + 1) {}

bool TableRows::next() {
  bool found = rows_.next();
  while (found && !rows_.unclosed_quote() && starts_a_comment(fields()[0])) found = rows_.next();
  if (rows_.unclosed_quote()) fail("a quote opens here and is never closed");
  if (found) check_width();
  if (!found && doubt_ && has_whole_numbers_) fail_on_line(file_, doubt_->first, doubt_->second);
  return found;
}

// Delimiters at the end of a row are harmless, but a value there means that the others moved.
void TableRows::check_width() const {
  if (fields().size() > CsvRows::kMostFields) {
    fail(fmt::format("the row is too long; the limit is {} fields", CsvRows::kMostFields));
  }
  if (header_.names.empty()) return;
  for (size_t column = header_.names.size(); column < fields().size(); ++column) {
    if (fields()[column].empty()) continue;
    fail(fmt::format("the row has {} fields and the header {}; quote any value that holds a '{}'",
                     fields().size(), header_.names.size(), header_.delimiter));
  }
}

std::string TableRows::label(size_t column) const {
  if (column < header_.names.size() && !header_.names[column].empty()) {
    const std::string name = quoted_excerpt(header_.names[column]);
    return name.substr(1, name.size() - 2);
  }
  return fmt::format("column {}", column + 1);
}

const std::string& TableRows::field(size_t column) const {
  if (column >= fields().size()) {
    fail(fmt::format("the row ends before its '{}'; expected {} fields", label(column),
                     std::max(header_.names.size(), column + 1)));
  }
  return fields()[column];
}

std::optional<size_t> TableRows::only_column(std::string_view name) const {
  if (std::ranges::count(header_.names, name) > 1) {
    fail_on_line(file_, header_.line,
                 fmt::format("two columns are named {}; expected one", quoted_excerpt(name)));
  }
  return header_.column(name);
}

double TableRows::number(size_t column, std::string_view expected, double most) {
  const std::optional<double> value = number_in_field(field(column));
  if (!value || std::abs(*value) > most) {
    fail(fmt::format("{} is {}; expected {}", label(column), quoted_excerpt(field(column)),
                     expected));
  }
  note_decimal_mark(column);
  return *value;
}

double TableRows::number_or_nan(size_t column) {
  return is_missing_value(field(column)) ? NAN : number(column, "a number, such as 1234.5");
}

void TableRows::note_decimal_mark(size_t column) {
  const std::string_view text = trimmed(field(column));
  const size_t at = text.find_first_of(".,");
  if (at == std::string_view::npos) {
    has_whole_numbers_ = true;
    return;
  }
  if (!decimal_mark_) {
    decimal_mark_ = text[at];
    if (text[at] != (header_.delimiter == ';' ? ',' : '.')) {
      doubt_ = {rows_.line(),
                fmt::format("{} is {}, and no number shows whether '{}' marks decimals or "
                            "thousands; expected no thousands separators, or a fourth decimal",
                            label(column), quoted_excerpt(text), text[at])};
    }
  }
  // One of the two would be a thousands separator, and there is no telling which.
  if (text[at] != decimal_mark_) {
    fail(
        fmt::format("{} is {}, but earlier numbers have '{}' as their decimal mark; expected "
                    "one mark throughout and no thousands separators",
                    label(column), quoted_excerpt(text), *decimal_mark_));
  }
  if (doubt_ && !could_be_thousands(text, at)) doubt_.reset();
}

void TableRows::fail(std::string_view cause) const { fail_on_line(file_, rows_.line(), cause); }

}  // namespace ergoswarm
