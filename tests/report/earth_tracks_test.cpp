#include "ergoswarm/report/export/earth_tracks.h"

#include <cmath>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/report/files/run_folder.h"
#include "ergoswarm/report/recording.h"
#include "ergoswarm/report/report.h"
#include "ergoswarm/report/score.h"
#include "ergoswarm/tests/report/made_up_run.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

class OnTheEarth : public testing::Test {
 protected:
  OnTheEarth() { centre_on(55, 12); }

  void centre_on(double latitude_deg, double longitude_deg) {
    v1::Georeference& earth = *mission.mutable_area()->mutable_earth();
    earth.set_latitude_deg(latitude_deg);
    earth.set_longitude_deg(longitude_deg);
    earth.set_x(50);
    earth.set_y(50);
  }

  void report(const std::vector<v1::Telemetry>& rows) {
    Recorder recorder(folder / "recording.bin", mission, false);
    for (const v1::Telemetry& row : rows) recorder.add(row);
    recorder.finish();
    write_report(folder.path());
  }

  nlohmann::json features() {
    return nlohmann::json::parse(folder.read("tracks.geojson"))["features"];
  }

  v1::Mission mission = mission_in({100, 100}, {"a", "<b>&\"c\""});
  ScratchFolder folder;
};

TEST_F(OnTheEarth, RowsHaveTheirAltitudeLatitudeAndLongitude) {
  mission.mutable_agents(0)->set_altitude_m(30);
  report({row_of(0, 0, {50, 50})});
  EXPECT_EQ(folder.read("trajectories.csv"),
            "t,agent,x,y,z,lat,lon,mode\n"
            "0,a,50.0000000,50.0000000,30.0000000,55.000000000000,12.000000000000,cover\n");
  EXPECT_EQ(features()[0]["geometry"], R"({"type": "Point", "coordinates": [12, 55]})"_json);
  EXPECT_EQ(features()[0]["properties"]["altitude_m"], 30);
  EXPECT_THAT(
      folder.read("tracks.kml"),
      HasSubstr("relativeToGround</altitudeMode><coordinates>12.0000000000,55.0000000000,30"));
}

TEST_F(OnTheEarth, TheirLatitudeAndLongitudeScoreAsTheirMetresDo) {
  report({row_of(0, 0, {10, 20}), row_of(0, 9, {30, 70})});
  const std::string rows = folder.read("trajectories.csv");
  const auto degrees = folder.write("degrees.csv", rows.substr(0, 8) + "a,b" + rows.substr(11));
  EXPECT_NEAR(score_tracks(mission, degrees).ergodic_metric,
              score_tracks(mission, folder / "trajectories.csv").ergodic_metric, 1e-8);
}

TEST_F(OnTheEarth, AStationIsAPointOrTheLoopOfItsRoute) {
  for (const std::vector<double>& route : {std::vector<double>{50, 50}, {50, 50, 60, 50, 60, 60}}) {
    v1::Station& station = *mission.add_stations();
    station.mutable_route()->Add(route.begin(), route.end());
    station.set_slots(2);
    station.set_rate(1);
  }
  report({});
  EXPECT_EQ(features()[0]["geometry"], R"({"type": "Point", "coordinates": [12, 55]})"_json);
  EXPECT_EQ(features()[1]["properties"], R"({"name": "Station 2", "station": 2, "slots": 2})"_json);
  EXPECT_EQ(features()[1]["geometry"]["coordinates"][3], R"([12, 55])"_json);
  EXPECT_THAT(folder.read("tracks.kml"), HasSubstr("<name>Station 1</name><Point>"));
}

TEST_F(OnTheEarth, EachLifeIsALineAndNamesStayText) {
  report({row_of(1, 0, {1, 1}, 9), row_of(1, 1, {2, 2}, 9), row_of(1, 2, {3, 3}, 9),
          row_of(1, 5, {3, 3}, 4), row_of(1, 6, {3, 9}, 4)});
  const nlohmann::json lives = features();
  ASSERT_EQ(lives.size(), 2);
  EXPECT_EQ(lives[0]["geometry"]["coordinates"].size(), 2);
  EXPECT_EQ(lives[1]["geometry"]["type"], "LineString");
  EXPECT_EQ(lives[1]["properties"]["name"], mission.agents(1).name());
  EXPECT_EQ(lives[1]["properties"]["life"], 2);
  EXPECT_EQ(lives[1]["properties"]["start_s"], 5);
  EXPECT_THAT(folder.read("tracks.kml"), HasSubstr("<name>&lt;b&gt;&amp;\"c\"</name>"));
}

TEST_F(OnTheEarth, ALineIsThinnedWithinTheTolerance) {
  std::vector<v1::Telemetry> rows;
  for (int step = 0; step <= 2000; ++step) {
    const double t = step / 200.0;
    rows.push_back(row_of(0, t, {50 + 40 * std::sin(t), 50 + 52 * std::cos(t / 2)}));
  }
  report(rows);
  const nlohmann::json line = features()[0]["geometry"]["coordinates"];
  EXPECT_LT(line.size(), 300);
  std::vector<Spot> corners;
  for (const auto& at : line) corners.push_back(to_local(mission.area().earth(), {at[1], at[0]}));
  for (const v1::Telemetry& row : rows) {
    const Spot spot(row.position(0), row.position(1));
    double least_m = HUGE_VAL;
    for (size_t i = 1; i < corners.size(); ++i) {
      least_m =
          std::min(least_m, (Wall{corners[i - 1], corners[i]}.nearest_to(spot) - spot).norm());
    }
    ASSERT_LT(least_m, 0.0101);
  }
}

TEST_F(OnTheEarth, ALineIsCutAtThe180thMeridian) {
  centre_on(-17, 180);
  report({row_of(0, 0, {10, 10}), row_of(0, 1, {90, 90})});
  const nlohmann::json geometry = features()[0]["geometry"];
  EXPECT_EQ(geometry["type"], "MultiLineString");
  const nlohmann::json& parts = geometry["coordinates"];
  ASSERT_EQ(parts.size(), 2);
  EXPECT_NEAR(parts[0][0][0], 179.99962, 1e-5);
  EXPECT_EQ(parts[0][1][0], 180);
  EXPECT_EQ(parts[1][0][0], -180);
  EXPECT_NEAR(parts[1][0][1], -17, 1e-8);
  EXPECT_NEAR(parts[1][1][0], -179.99962, 1e-5);
  EXPECT_THAT(folder.read("tracks.kml"), HasSubstr("<MultiGeometry>"));
}

TEST_F(OnTheEarth, NoTracksOutliveTheirRun) {
  report({});
  EXPECT_EQ(features(), nlohmann::json::array());
  prepare_run_folder(folder.path(), "", true);
  EXPECT_EQ(folder.read("tracks.geojson") + folder.read("tracks.kml"), "");

  report({});
  mission.mutable_area()->clear_earth();
  report({});
  EXPECT_EQ(folder.read("tracks.geojson") + folder.read("tracks.kml"), "");

  const ScratchFolder other;
  other.write("tracks.kml", "the user's own");
  EXPECT_THROW(prepare_run_folder(other.path(), "", false), BadInput);
}

}  // namespace
}  // namespace ergoswarm
