#pragma once

#include <optional>
#include <string>

#include <nlohmann/json_fwd.hpp>

// What must be done to JSON before GDAL sees it.
namespace ergoswarm {

/// Allows comments, NaN, and text in a Western code page. Throws BadInput with the line of a
/// mistake.
[[nodiscard]] nlohmann::json parse_json_file(std::string text);

/// Removes the `crs` members, and gives the system that they name, unless one is `chosen`. GDAL
/// would take a plain string or a link for WGS 84.
[[nodiscard]] std::string take_geojson_crs(nlohmann::json& geojson,
                                           const std::optional<std::string>& chosen);

/// Throws BadInput for a malformed geometry, which GDAL would drop without a word.
void check_geojson(const nlohmann::json& geojson);

}  // namespace ergoswarm
