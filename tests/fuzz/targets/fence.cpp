// The plans, waypoint files and corner lists of ground stations, as an area and as a keep-out.
#include <array>

#include "ergoswarm/tests/fuzz/loading.h"
#include "ergoswarm/tests/fuzz/target.h"

namespace ergoswarm::fuzz {
namespace {

bool feed_fence(std::string_view input) {
  struct Use {
    const char* file;
    const char* yaml;
  };
  constexpr auto kUses = std::to_array<Use>({
      {"zone.fen", "area: {file: zone.fen}"},
      {"zone.poly", "area: {file: zone.poly}"},
      {"zone.poly",
       "area: {size: [300, 300], origin: {lat: 47, lon: 8}, keep_out: [{file: zone.poly}]}"},
  });
  const Use use = pick(input, kUses);
  // Other beginnings go to GDAL's parsers, and a `crs` member to PROJ's.
  if (input.find_first_of("{Q#-0123456789") != 0 || input.find("crs") != std::string_view::npos)
    return false;
  return loads_with_file(use.yaml, use.file, input);
}

std::vector<std::string> fence_seeds() {
  const std::string plan = R"({"geoFence": {
"polygons": [{"inclusion": true, "polygon": [[47, 8], [47, 8.002], [47.002, 8.002], [47.002, 8]]}],
"circles": [{"inclusion": false, "circle": {"center": [47.001, 8.001], "radius": 9}}]},
"mission": {"items": [{"complexItemType": "survey", "polygon": [[47, 8], [47, 8.001], [47.001, 8]]}]}})";
  const std::string waypoints = R"(QGC WPL 110
0 0 0 5003 120 0 0 0 47.001 8.001 0 1
1 0 0 5002 3 nan 0 0 47.001 8.001 0 1
2 0 0 5002 3 0 0 0 47.001 8.0012 0 1
3 0 0 5002 3 0 0 0 47.0012 8.001 0 1
)";
  const std::string corners = "# corners\n47 8\n47;8,001\n47.001, 8.001\n47 8\n";
  return {"A" + plan,
          "C" + plan,
          "A" + waypoints,
          R"(A{"geoFence": {"polygon": [[-16, 179.999], [-16, -179.999], [-16.001, 180]]}})",
          "A47.0002 8.0005\r\n47 8\r\n47 8.001\r\n47.001 8.001\r\n47 8\r\n",
          "B" + corners,
          "C" + corners};
}

}  // namespace

Target fence_target() { return {"fence", Target::Syntax::kText, feed_fence, fence_seeds}; }

}  // namespace ergoswarm::fuzz
