#include "ergoswarm/mission/load/geo/formats/xml_text.h"

#include <algorithm>
#include <optional>
#include <utility>

#include <cpl_string.h>
#include <fmt/format.h>

#include "ergoswarm/mission/load/geo/formats/features.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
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

// A tag, a comment, a declaration or a CDATA section.
struct Markup {
  std::string_view whole;
  // With its colon.
  std::string_view prefix;
  // Empty if it is no tag.
  std::string_view name;

  [[nodiscard]] bool closes() const { return whole.starts_with("</"); }
  [[nodiscard]] bool opens() const { return !name.empty() && !closes() && !whole.ends_with("/>"); }
};

constexpr std::string_view kDataStart = "<![CDATA[";

std::optional<Markup> next_markup(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find('<')));
  const std::string_view closer = text.starts_with("<!--")       ? "-->"
                                  : text.starts_with(kDataStart) ? "]]>"
                                                                 : ">";
  const size_t length = text.find(closer);
  if (length == std::string_view::npos) return std::nullopt;
  Markup markup{text.substr(0, length + closer.size())};
  if (text[1] == '!' || text[1] == '?') return markup;
  std::string_view name = markup.whole.substr(markup.closes() ? 2 : 1);
  name = name.substr(0, name.find_first_of(" \t\r\n/>"));
  markup.prefix = name.substr(0, name.find(':') + 1);
  markup.name = name.substr(markup.prefix.size());
  return markup;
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

std::string_view root_element(std::string_view xml) {
  while (const std::optional<Markup> markup = next_markup(xml)) {
    if (!markup->name.empty()) return markup->name;
    xml = {markup->whole.end(), xml.end()};
  }
  return {};
}

MendedKml mend_kml(std::string_view kml) {
  MendedKml mended;
  std::string& text = mended.text;
  std::string_view rest = kml;
  Markup last_tag;
  bool run_is_uncounted = false;
  bool is_in_hole = false;
  while (const std::optional<Markup> markup = next_markup(rest)) {
    const std::string_view before(rest.begin(), markup->whole.begin());
    rest = {markup->whole.end(), rest.end()};
    if (last_tag.name == "coordinates" && last_tag.opens()) {
      std::string tuples = plain_tuples(before, kml);
      if (markup->whole.starts_with(kDataStart)) {
        tuples += plain_tuples({markup->whole.begin() + kDataStart.size(), rest.begin() - 3}, kml);
      }
      if (tuples.ends_with(' ') && std::exchange(run_is_uncounted, false)) ++mended.runs;
      text += tuples;
      if (markup->name.empty()) continue;
    } else {
      text += before;
    }

    const auto [whole, prefix, name] = *markup;
    if (name == "LinearRing" || name == "LineString") run_is_uncounted = markup->opens();
    if (name == "LinearRing" && markup->opens() && last_tag.name == name && is_in_hole) {
      text += fmt::format("</{0}innerBoundaryIs><{0}innerBoundaryIs>", prefix);
    }
    if (name == "innerBoundaryIs") is_in_hole = markup->opens();
    if (name == "kml" && markup->closes()) text += fmt::format("</{}Document>", prefix);
    text += whole;
    if (name == "kml" && markup->opens()) text += fmt::format("<{}Document>", prefix);
    if (!name.empty()) last_tag = *markup;
  }
  text += rest;
  return mended;
}

}  // namespace ergoswarm
