#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ergoswarm/mission/load/geo/shapes.h"

// What the readers of each format give read_shapes().
namespace ergoswarm {

struct Feature {
  /// Names and values. A name may come twice, as when a feature has an id and a property `id`.
  std::vector<std::pair<std::string, std::string>> properties;
  std::vector<std::vector<Ring>> polygons;
  std::vector<std::vector<Spot>> lines;
  std::vector<Spot> points;
};

struct FeatureFile {
  std::string format;
  /// Absent if neither the file nor its format says.
  std::optional<std::string> crs;
  std::vector<Feature> features;
  std::vector<std::string> notes;
  /// Whether it is a plan or a fence, in which each feature has one of the kinds below.
  bool has_kinds = false;
};

inline constexpr const char* kKindProperty = "kind";
inline constexpr const char* kInclusion = "inclusion";
inline constexpr const char* kExclusion = "exclusion";
inline constexpr const char* kSurvey = "survey";

/// The features that `where` asks for, with their values. It leaves `crs` empty.
[[nodiscard]] Shapes pick_features(const FeatureFile& file, const ShapeOptions& options);

/// All of the text as a finite number.
[[nodiscard]] std::optional<double> finite_number(std::string_view text);

}  // namespace ergoswarm
