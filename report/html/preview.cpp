#include "ergoswarm/report/html/preview.h"

#include <algorithm>
#include <cctype>
#include <system_error>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/vehicles.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/report/html/page.h"
#include "ergoswarm/report/html/settings.h"
#include "ergoswarm/report/json/bands_json.h"
#include "ergoswarm/report/json/map_json.h"

namespace ergoswarm {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kPreviewCells = 320;

void require_page_name(const std::filesystem::path& file) {
  std::string extension = file.extension().string();
  std::ranges::transform(extension, extension.begin(),
                         [](unsigned char letter) { return std::tolower(letter); });
  if (extension == ".html" || extension == ".htm") return;
  throw BadInput(fmt::format(
      "--preview: got '{}'; the preview is a web page, so expected a name that ends in .html",
      file.string()));
}

Json start_json(const v1::Mission& mission, const v1::Member& member) {
  Json start = {{"name", member.name()}, {"group", member.group()}, {"position", member.start()}};
  if (mission.area().has_earth()) {
    const LatLon place = to_earth(mission.area().earth(), to_point(member.start()).head<2>());
    start["lat"] = place.latitude_deg;
    start["lon"] = place.longitude_deg;
  }
  if (member.has_altitude_m()) start["altitude_m"] = member.altitude_m();
  if (member.max_turn_rate_radps() > 0) {
    start["heading_deg"] = bearing_deg(member);
  }
  if (member.has_sensor()) start["sensor_m"] = member.sensor().radius_m();
  return start;
}

Json frame_json(const v1::Mission& mission) {
  Json corners = Json::array();
  if (!mission.planner().has_frame()) return corners;
  const Point lower = to_point(mission.planner().frame().lower());
  const Point upper = to_point(mission.planner().frame().upper());
  for (const Point& turned :
       {lower, Point(upper.x(), lower.y(), 0), upper, Point(lower.x(), upper.y(), 0)}) {
    const Point corner = to_planning_axes(mission).transpose() * turned;
    corners.push_back({corner.x(), corner.y()});
  }
  return corners;
}

}  // namespace

void write_preview(const v1::Mission& mission, const std::filesystem::path& file) {
  require_page_name(file);
  Json starts = Json::array();
  for (const v1::Member& member : mission.agents()) starts.push_back(start_json(mission, member));
  const Json preview = {{"name", mission.name()},
                        {"settings", worded_settings(mission)},
                        {"area", area_json(mission)},
                        {"target", picture_json(mission, kPreviewCells)},
                        {"starts", std::move(starts)},
                        {"frame", frame_json(mission)},
                        {"stations", stations_json(mission)},
                        {"bands", bands_json(mission)}};
  // A layer's source names a file, and that need not be in UTF-8.
  const std::string data = preview.dump(-1, ' ', false, Json::error_handler_t::replace);
  try {
    write_file(file, render_page(mission.name(), "preview.js", data));
  } catch (const std::system_error& error) {
    throw BadInput(fmt::format("{}: {}; expected a file that can be written", file.string(),
                               error.code().message()));
  }
}

}  // namespace ergoswarm
