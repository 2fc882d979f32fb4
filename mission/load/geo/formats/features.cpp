#include "ergoswarm/mission/load/geo/formats/features.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/table/text_file.h"

namespace ergoswarm {
namespace {

std::vector<std::string_view> values_of(const Feature& feature, std::string_view property) {
  std::vector<std::string_view> values;
  const std::string wanted = case_folded(property);
  for (const auto& [name, value] : feature.properties) {
    if (case_folded(name) == wanted) values.emplace_back(value);
  }
  return values;
}

bool has_value(const Feature& feature, std::string_view property, std::string_view wanted) {
  const std::optional<double> number = finite_number(wanted);
  return std::ranges::any_of(values_of(feature, property), [&](std::string_view value) {
    return value == wanted || (number && number == finite_number(value));
  });
}

bool meets(const Feature& feature, const ShapeOptions::Condition& condition) {
  return std::ranges::any_of(condition.values, [&](const std::string& value) {
    return has_value(feature, condition.property, value);
  });
}

std::string some_of(const std::set<std::string_view>& words) {
  constexpr size_t kMost = 12;
  std::vector<std::string> listed;
  for (const std::string_view word : words) {
    if (listed.size() < kMost) listed.push_back(shown(word));
  }
  if (words.size() > kMost) listed.push_back(fmt::format("{} more", words.size() - kMost));
  return alternatives(std::vector<std::string_view>(listed.begin(), listed.end()));
}

// Every value that the file has for a property. `key` is the setting that named it.
std::set<std::string_view> known_values(const FeatureFile& file, const std::string& property,
                                        std::string_view key) {
  std::set<std::string_view> names;
  std::set<std::string_view> values;
  for (const Feature& feature : file.features) {
    for (const auto& entry : feature.properties) names.insert(entry.first);
    for (const std::string_view value : values_of(feature, property)) values.insert(value);
  }
  if (!values.empty()) return values;
  throw BadInput(fmt::format("no feature has the property {}; expected {} to {}", shown(property),
                             key, names.empty() ? "be left out" : "name " + some_of(names)));
}

// One misspelt value in a list would silently drop a keep-out, so each must match something.
void check_condition(const FeatureFile& file, const ShapeOptions::Condition& condition) {
  const std::set<std::string_view> known = known_values(file, condition.property, "where");
  for (const std::string& value : condition.values) {
    if (std::ranges::none_of(file.features, [&](const Feature& feature) {
          return has_value(feature, condition.property, value);
        })) {
      throw BadInput(fmt::format("no feature has {0}: {1}; expected where.{0} to be {2}",
                                 shown(condition.property), shown(value), some_of(known)));
    }
  }
}

std::optional<double> numeric_value(const Feature& feature, const std::string& property) {
  const std::vector<std::string_view> values = values_of(feature, property);
  if (property.empty() || values.empty()) return std::nullopt;
  if (const auto number = finite_number(values.front())) return number;
  throw BadInput(fmt::format("a feature has {}: {}; expected a number, with a decimal point",
                             shown(property), shown(values.front())));
}

// A plan's area is its fence if it has one, and otherwise its surveys.
const char* usual_kind(const FeatureFile& file) {
  const bool fenced = std::ranges::any_of(file.features, [](const Feature& feature) {
    return has_value(feature, kKindProperty, kInclusion);
  });
  return fenced ? kInclusion : kSurvey;
}

}  // namespace

Shapes pick_features(const FeatureFile& file, const ShapeOptions& options) {
  Shapes shapes{.format = file.format, .notes = file.notes};
  if (file.features.empty()) return shapes;
  for (const auto& condition : options.where) check_condition(file, condition);
  if (!options.value.empty()) known_values(file, options.value, "the value's key");

  std::vector<ShapeOptions::Condition> where = options.where;
  if (file.has_kinds && where.empty()) {
    where.push_back({kKindProperty, {usual_kind(file)}});
    shapes.is_fence = where[0].values[0] == kInclusion;
  }
  for (const Feature& feature : file.features) {
    if (std::ranges::all_of(where, [&](const auto& one) { return meets(feature, one); })) {
      const std::optional<double> value = numeric_value(feature, options.value);
      for (const auto& rings : feature.polygons) shapes.polygons.push_back({rings, value});
      for (const Spot& point : feature.points) shapes.points.push_back({point, value});
      shapes.lines.insert(shapes.lines.end(), feature.lines.begin(), feature.lines.end());
    } else if (file.has_kinds && has_value(feature, kKindProperty, kExclusion)) {
      for (const auto& rings : feature.polygons) shapes.exclusions.push_back({rings});
    } else if (options.where.empty()) {
      shapes.notes.emplace_back("skipped a survey, which where: {kind: survey} would take");
    } else {
      ++shapes.filtered_out;
    }
  }
  if (shapes.filtered_out == file.features.size()) {
    throw BadInput("no feature meets all the conditions in where; expected fewer of them");
  }
  shapes.notes.erase(std::unique(shapes.notes.begin(), shapes.notes.end()), shapes.notes.end());
  return shapes;
}

std::optional<double> finite_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end() || !std::isfinite(number)) return std::nullopt;
  return number;
}

}  // namespace ergoswarm
