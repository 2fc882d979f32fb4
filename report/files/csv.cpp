#include "ergoswarm/report/files/csv.h"

namespace ergoswarm {

std::string csv_field(std::string_view text) {
  // The mark is itself marked, or "=1" and "'=1" would come out the same.
  std::string field = text.find_first_of("=+-@\t\r'") == 0 ? "'" : "";
  for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
  // Spreadsheets in many countries split at semicolons, and many readers trim spaces.
  const bool needs_quotes = text.find_first_of(",;\t\"\r\n") != std::string_view::npos ||
                            text.starts_with(' ') || text.ends_with(' ');
  return needs_quotes ? '"' + field + '"' : field;
}

}  // namespace ergoswarm
