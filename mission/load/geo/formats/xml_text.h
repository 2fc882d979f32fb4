#pragma once

#include <string>
#include <string_view>

// Mends what GDAL's XML readers would refuse or, worse, misread.
namespace ergoswarm {

/// Starts the text with a declaration of the encoding that it is now in, which after decoding or
/// careless saving is not the one that it declared.
[[nodiscard]] std::string tidy_xml(std::string text);

/// The name of the first element, without its namespace.
[[nodiscard]] std::string_view root_element(std::string_view xml);

struct MendedKml {
  std::string text;
  /// How many rings and lines with coordinates it has.
  size_t runs = 0;
};

/// Writes each tuple as "lon,lat", gives each hole its own innerBoundaryIs, and puts everything in
/// one Document: where KML allows one child and there are several, GDAL keeps only the last.
/// Throws BadInput with the line of a tuple that is not two or three numbers.
[[nodiscard]] MendedKml mend_kml(std::string_view kml);

}  // namespace ergoswarm
