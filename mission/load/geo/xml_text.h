#pragma once

#include <string>
#include <string_view>

// Mends what GDAL's XML readers would refuse or, worse, misread.
namespace ergoswarm {

/// Starts the text with a declaration of the encoding that it is now in, which after decoding or
/// careless saving is not the one that it declared.
[[nodiscard]] std::string tidy_xml(std::string text);

/// KML with each <coordinates> as "lon,lat lon,lat". Spaces beside a tuple's commas are taken out.
/// Throws BadInput with the line of anything that is not two or three numbers.
[[nodiscard]] std::string with_plain_tuples(std::string_view kml);

}  // namespace ergoswarm
