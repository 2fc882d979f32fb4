#include "ergoswarm/mission/model/search/search_terms.h"

#include <algorithm>
#include <stdexcept>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/target/target_map.h"
#include "ergoswarm/proto/finds.h"

namespace ergoswarm {
namespace {

void require_sound_search(const v1::Mission& mission) {
  const v1::Search& search = mission.search();
  const auto is_usable = [&](const v1::Member& member) {
    const search::Sensor sensor = sensor_of(mission, member);
    return sensor.radius_m > 0 && std::isfinite(sensor.radius_m) && sensor.detection >= 0 &&
           sensor.detection <= 1;
  };
  const v1::Search::Localisation& readings = search.localise();
  const bool is_sound =
      mission.area().upper_size() == 2 && !mission.planner().has_frame() &&
      !mission.agents().empty() && std::ranges::all_of(mission.agents(), is_usable) &&
      search.spread_m2ps() >= 0 && search.stale_s() >= 0 && search.hidden() <= kMostFinds &&
      readings.false_alarm() >= 0 && readings.false_alarm() < 1 &&
      (!search.has_localise() || (readings.interval_s() > 0 && readings.noise_rad() > 0));
  if (!is_sound) throw std::invalid_argument("the search or its sensors are malformed");
}

// Every agent of a simulation has its own maps, so a large team's are coarser.
search::Grid fine_grid(const v1::Mission& mission) {
  constexpr double kFewestAcross = 100;
  const double cells_in_radius = mission.search().has_localise() ? 12 : 3;
  const double most_cells = std::clamp(2e7 / mission.agents_size(), 1e4, 512.0 * 512);
  const Box box = area_box(mission);
  const double side_m = std::min(least_sensor_radius(mission) / cells_in_radius,
                                 std::sqrt(box.size().head<2>().prod()) / kFewestAcross);
  return search::Grid::with_side(box, side_m, most_cells);
}

search::Field density_on(const search::Grid& grid, const v1::Mission& mission) {
  const Eigen::ArrayXd mass =
      resampled(map_target(mission), {grid.cells().x(), grid.cells().y(), 1}).max(0);
  if (!(mass.sum() > 0)) return grid.zeros() + 1;
  return (mass / mass.mean()).cast<float>().reshaped(grid.cells().x(), grid.cells().y());
}

search::Field ground_on(const search::Grid& grid, const FreeSpace& space) {
  search::Field shares = grid.zeros() + 1;
  if (!space.rings().empty()) {
    std::ranges::copy(
        enclosed_shares(space.rings(), grid.box(), grid.cells().x(), grid.cells().y()),
        shares.data());
  }
  return shares;
}

}  // namespace

bool has_map(const v1::Mission& mission) {
  return mission.has_search() || search::method_named(mission.planner().method()) != nullptr;
}

bool has_belief(const v1::Mission& mission) {
  const search::Method* method = search::method_named(mission.planner().method());
  if (method == nullptr || mission.search().has_localise()) return mission.has_search();
  if (method->needs_heat && !mission.has_search())
    return mission.planner().source() == v1::Planner::SOURCE_EXPONENTIAL;
  return !method->is_blind;
}

search::Sensor sensor_of(const v1::Mission& mission, const v1::Member& member) {
  if (member.has_sensor())
    return {member.sensor().radius_m(), member.sensor().detection(), member.max_speed_mps()};
  constexpr double kRadiiAcross = 40;
  constexpr double kNominalDetection = 0.5;
  const double side_m = std::sqrt(area_box(mission).size().head<2>().prod());
  return {side_m / kRadiiAcross, kNominalDetection, member.max_speed_mps()};
}

double least_sensor_radius(const v1::Mission& mission) {
  double radius_m = HUGE_VAL;
  for (const v1::Member& member : mission.agents())
    radius_m = std::min(radius_m, sensor_of(mission, member).radius_m);
  return radius_m;
}

std::vector<search::Sensor> sensors_on(const v1::Mission& mission, const search::Grid& grid) {
  constexpr double kMostDetection = 0.999;
  const search::Method* method = search::method_named(mission.planner().method());
  const bool is_blind = method != nullptr && method->is_blind;
  std::vector<search::Sensor> sensors;
  for (const v1::Member& member : mission.agents()) {
    search::Sensor& sensor = sensors.emplace_back(sensor_of(mission, member));
    sensor.detection = std::min(sensor.detection, kMostDetection);
    // A sensor that could pass between the cells stands for a wider one that finds as much.
    const double least_m = 1.5 * grid.cell_size().maxCoeff();
    if (sensor.radius_m >= least_m || is_blind) continue;
    sensor.detection *= std::exchange(sensor.radius_m, least_m) / least_m;
  }
  return sensors;
}

std::optional<search::Current> current_of(const v1::Mission& mission) {
  if (!mission.search().has_drift()) return std::nullopt;
  const v1::Search::Drift& drift = mission.search().drift();
  const double size = drift.cells_size() == 2 ? 1.0 * drift.cells(0) * drift.cells(1) : 0;
  if (size == 0 || size != drift.east_mps_size() || size != drift.north_mps_size())
    throw std::invalid_argument("a drift needs a velocity for each cell");
  const search::Cell cells(static_cast<int>(drift.cells(0)), static_cast<int>(drift.cells(1)));
  using Speeds = Eigen::Map<const search::Field>;
  search::Current current{{area_box(mission), cells},
                          Speeds(drift.east_mps().data(), cells.x(), cells.y()),
                          Speeds(drift.north_mps().data(), cells.x(), cells.y())};
  if (!current.east.allFinite() || !current.north.allFinite())
    throw std::invalid_argument("a drift is not finite");
  return current;
}

search::Decay decay_of(const v1::Mission& mission) {
  const v1::Search& search = mission.search();
  return {search.spread_m2ps(), search.stale_s() > 0 ? search.stale_s() : HUGE_VAL};
}

search::ReadingNoise noise_of(const v1::Search::Localisation& localisation) {
  search::ReadingNoise noise{.false_alarm = localisation.false_alarm()};
  if (localisation.readings() == v1::Search::Localisation::KIND_BEARING)
    noise.bearing_rad = localisation.noise_rad();
  return noise;
}

std::shared_ptr<const search::Atlas> atlas_of(const v1::Mission& mission, const FreeSpace& space,
                                              bool is_sent) {
  if (!has_map(mission)) return nullptr;
  require_sound_search(mission);
  constexpr double kMostMeshCells = 110 * 110;
  const search::Grid grid = fine_grid(mission);
  const search::Grid coarse =
      search::Grid::with_side(grid.box(), grid.cell_size().maxCoeff(), kMostMeshCells);
  auto atlas = std::make_shared<search::Atlas>(grid, search::Mesh(coarse, space),
                                               planning_basis(mission).modes());
  atlas->prior = density_on(grid, mission);
  atlas->ground = ground_on(grid, space);
  atlas->is_sent = is_sent;
  if (const search::Method* method = search::method_named(mission.planner().method());
      method != nullptr && method->needs_heat) {
    // Between the sensor's scale, at which a vehicle lingers, and the area's, at which it dithers.
    const double radius_m = std::max(least_sensor_radius(mission), coarse.cell_size().maxCoeff());
    atlas->heat.emplace(atlas->mesh, 0.7 * std::sqrt(radius_m * std::sqrt(grid.area())));
  }
  return atlas;
}

}  // namespace ergoswarm
