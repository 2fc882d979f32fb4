#include "ergoswarm/sim/experiments/sweep/variation.h"

#include <set>

#include <fmt/core.h>

#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

constexpr size_t kNowhere = std::string_view::npos;

[[noreturn]] void refuse(std::string_view text, std::string_view expected) {
  throw BadInput(fmt::format("--vary: got '{}'; expected {}", shown(text), expected));
}

std::string trimmed(std::string_view text) {
  const size_t first = text.find_first_not_of(' ');
  if (first == kNowhere) return "";
  return std::string(text.substr(first, text.find_last_not_of(' ') + 1 - first));
}

// As in YAML, a quote in the middle of a word is only a letter.
bool opens_quote(std::string_view text, size_t at) {
  return (text[at] == '"' || text[at] == '\'') &&
         (at == 0 || std::string_view(" ,[{:'").find(text[at - 1]) != kNowhere);
}

// What is left open runs to the end, for the YAML parser to refuse.
std::vector<std::string> split_values(std::string_view text) {
  std::vector<std::string> values;
  size_t start = 0;
  int depth = 0;
  char quote = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (quote != 0) {
      if (letter == '\\' && quote == '"') ++at;
      if (letter == quote) quote = 0;
    } else if (opens_quote(text, at)) {
      quote = letter;
    } else if (letter == '[' || letter == '{') {
      ++depth;
    } else if (letter == ']' || letter == '}') {
      --depth;
    } else if (letter == ',' && depth == 0) {
      values.push_back(trimmed(text.substr(start, at - start)));
      start = at + 1;
    }
  }
  values.push_back(trimmed(text.substr(start)));
  return values;
}

}  // namespace

Variation parse_variation(std::string_view text) {
  const size_t equals = text.find('=');
  if (equals == kNowhere || equals == 0) refuse(text, "KEY=A,B,C, as in comms.loss=0,0.5,0.9");
  if (!is_printable(text)) refuse(text, "UTF-8 with no control characters");

  Variation variation{trimmed(text.substr(0, equals)), split_values(text.substr(equals + 1))};
  if (variation.key == "seed") refuse(text, "another key; --seed and --seeds choose the seeds");
  std::set<std::string_view> seen;
  for (const std::string& value : variation.values) {
    if (value.empty()) refuse(text, "no empty value; null stands for a key's default");
    if (!seen.insert(value).second) refuse(text, fmt::format("'{}' only once", shown(value)));
  }
  return variation;
}

}  // namespace ergoswarm
