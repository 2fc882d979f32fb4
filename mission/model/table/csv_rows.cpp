#include "ergoswarm/mission/model/table/csv_rows.h"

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
  const char twin = delimiter == ' ' ? '\t' : delimiter;
  const auto end = std::ranges::find_if(text, [&](char letter) {
    return letter == delimiter || letter == twin || letter == '\n' || letter == '\r';
  });
  const std::string_view taken(text.begin(), end);
  text.remove_prefix(taken.size());
  return taken;
}

}  // namespace

bool CsvRows::next() {
  blank_rows_ = 0;
  while (!rest_.empty()) {
    line_ = next_line_;
    fields_.clear();
    do {
      std::string field = take_field();
      if (fields_.size() <= kMostFields) fields_.push_back(std::move(field));
    } while (take_delimiter());
    take_line_end(rest_);
    ++next_line_;
    if (!std::ranges::all_of(fields_, &std::string::empty)) return true;
    blank_rows_ += fields_.size() > 1 ? 1 : 0;
  }
  return false;
}

void CsvRows::skip_spaces() {
  while (rest_.starts_with(' ') || (delimiter_ == ' ' && rest_.starts_with('\t'))) {
    rest_.remove_prefix(1);
  }
}

bool CsvRows::take_delimiter() {
  if (delimiter_ != ' ') return take_prefix(rest_, {&delimiter_, 1});
  skip_spaces();
  return !rest_.empty() && rest_[0] != '\n' && rest_[0] != '\r';
}

std::string CsvRows::take_field() {
  skip_spaces();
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
