#include "ergoswarm/report/scoring/csv_rows.h"

#include <algorithm>

namespace ergoswarm {
namespace {

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

bool take_line_end(std::string_view& text) {
  return take_prefix(text, "\r\n") || take_prefix(text, "\n") || take_prefix(text, "\r");
}

// Up to the delimiter or the end of the line, whichever comes first.
std::string_view take_until(std::string_view& text, char delimiter) {
  const auto end = std::ranges::find_if(
      text, [&](char letter) { return letter == delimiter || letter == '\n' || letter == '\r'; });
  const std::string_view taken(text.begin(), end);
  text.remove_prefix(taken.size());
  return taken;
}

}  // namespace

bool CsvRows::next() {
  while (!rest_.empty()) {
    line_ = next_line_;
    fields_.clear();
    do {
      fields_.push_back(take_field());
    } while (take_prefix(rest_, {&delimiter_, 1}));
    take_line_end(rest_);
    ++next_line_;
    if (!std::ranges::all_of(fields_, &std::string::empty)) return true;
  }
  return false;
}

std::string CsvRows::take_field() {
  while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  std::string field = take_prefix(rest_, "\"") ? take_quoted() : "";
  return field += trimmed(take_until(rest_, delimiter_));
}

std::string CsvRows::take_quoted() {
  std::string field;
  while (!rest_.empty()) {
    field += take_until(rest_, '"');
    if (take_prefix(rest_, "\"\"")) {
      field += '"';
    } else if (take_prefix(rest_, "\"")) {
      return field;
    } else if (take_line_end(rest_)) {
      field += '\n';
      ++next_line_;
    }
  }
  unclosed_quote_ = true;
  return field;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = take_until(text, '\n');
  take_line_end(text);
  return line;
}

std::string_view trimmed(std::string_view text) {
  for (size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : {" ", "\t", "\u00a0"}) {
      take_prefix(text, space);
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

}  // namespace ergoswarm
