#include "ergoswarm/mission/load/geo/xml_text.h"

#include <algorithm>
#include <optional>

#include <cpl_string.h>
#include <fmt/format.h>

#include "ergoswarm/mission/load/geo/features.h"
#include "ergoswarm/mission/load/spelling.h"
#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

constexpr std::string_view kXmlBlanks = " \t\r\n";

// Where the next tuple ends: at blanks that have no comma on either side.
size_t tuple_end(std::string_view text) {
  size_t end = 0;
  while ((end = text.find_first_of(kXmlBlanks, end)) != std::string_view::npos) {
    const size_t next = text.find_first_not_of(kXmlBlanks, end);
    if (next == std::string_view::npos || (text[end - 1] != ',' && text[next] != ',')) return end;
    end = next;
  }
  return text.size();
}

std::optional<std::string> plain_tuple(std::string_view tuple) {
  const CPLStringList numbers(
      CSLTokenizeString2(std::string(tuple).c_str(), ",",
                         CSLT_ALLOWEMPTYTOKENS | CSLT_STRIPLEADSPACES | CSLT_STRIPENDSPACES));
  if (numbers.size() < 2 || numbers.size() > 3) return std::nullopt;
  const std::optional<double> longitude = finite_number(numbers[0]);
  const std::optional<double> latitude = finite_number(numbers[1]);
  if (!longitude || !latitude) return std::nullopt;
  return fmt::format("{},{} ", *longitude, *latitude);
}

// `tuples` is a part of `kml`.
std::string plain_tuples(std::string_view tuples, std::string_view kml) {
  // Keeps the lines of GDAL's messages right.
  std::string plain(std::ranges::count(tuples, '\n'), '\n');
  for (size_t start = 0; (start = tuples.find_first_not_of(kXmlBlanks)) != std::string::npos;) {
    tuples.remove_prefix(start);
    const std::string_view tuple = tuples.substr(0, tuple_end(tuples));
    const std::optional<std::string> mended = plain_tuple(tuple);
    if (!mended) {
      throw BadInput(fmt::format(
          "line {} has the coordinates {}; expected lon,lat or lon,lat,height with decimal points, "
          "commas within a tuple and spaces between tuples",
          1 + std::count(kml.data(), tuple.data(), '\n'), shown(tuple)));
    }
    plain += *mended;
    tuples.remove_prefix(tuple.size());
  }
  return plain;
}

}  // namespace

std::string tidy_xml(std::string text) {
  text.erase(0, text.find_first_not_of(kXmlBlanks));
  const bool is_utf8 = CPLIsUTF8(text.data(), static_cast<int>(text.size()));
  const size_t end = text.starts_with("<?xml") ? text.find("?>") : std::string::npos;
  if (end != std::string::npos) text.erase(0, end + 2);
  // Names may come out wrong in another code page, but coordinates cannot.
  return fmt::format(R"(<?xml version="1.0" encoding="{}"?>{})", is_utf8 ? "UTF-8" : "ISO-8859-1",
                     text);
}

std::string with_plain_tuples(std::string_view kml) {
  std::string mended;
  size_t copied = 0;
  // Where the element that is open began its text.
  size_t opened = 0;
  for (size_t at = 0; (at = kml.find('<', at)) != std::string_view::npos;) {
    const std::string_view rest = kml.substr(at);
    const bool is_comment = rest.starts_with("<!--");
    const bool is_data = rest.starts_with("<![CDATA[");
    const std::string_view closer = is_comment ? "-->" : is_data ? "]]>" : ">";
    const size_t length = rest.find(closer);
    if (length == std::string_view::npos) break;
    const size_t after = at + length + closer.size();

    if (opened != 0) {
      mended += plain_tuples(kml.substr(opened, at - opened), kml);
      if (is_data) mended += plain_tuples(rest.substr(9, length - 9), kml);
      opened = is_comment || is_data ? after : 0;
      copied = opened != 0 ? after : at;
    } else if (const std::string_view name = rest.substr(1, rest.find_first_of(" \t\r\n>") - 1);
               name == "coordinates" && rest[length - 1] != '/') {
      mended += kml.substr(copied, after - copied);
      opened = copied = after;
    }
    at = after;
  }
  return mended.append(kml.substr(copied));
}

}  // namespace ergoswarm
