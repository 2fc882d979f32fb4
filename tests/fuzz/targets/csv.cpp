// A table as a target's grid or points, and as tracks to score.
#include <array>
#include <cmath>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/report/score.h"
#include "ergoswarm/tests/fuzz/loading.h"
#include "ergoswarm/tests/fuzz/target.h"

namespace ergoswarm::fuzz {
namespace {

bool is_scored(std::string_view table) try {
  static const v1::Mission mission = try_loading(R"(duration: 10
area: {size: [60, 40], origin: {lat: 47, lon: 8}}
agents: [{max_speed: 5}]
planner: {modes: 3}
)")
                                         .value()
                                         .mission;
  const Score score = score_tracks(mission, scratch().write("tracks.csv", table));
  require(std::isfinite(score.ergodic_metric + score.settled_metric), "a score is finite");
  require(score.rows_outside <= score.rows && score.rows_left_out < score.rows,
          "a score counts some of its rows");
  return true;
} catch (const BadInput&) {
  return false;
}

bool feed_csv(std::string_view input) {
  constexpr auto kMissions = std::to_array<std::string_view>({
      "",
      "area: {size: [60, 40]}\ntarget: [{file: a.csv, smooth: 9}]",
      "area: {size: [60, 40], origin: {lat: 47, lon: 8}}\ntarget: [{file: a.csv}]",
      "area: {size: [60]}\ntarget: [{file: a.csv}]",
      "area: {size: [60, 40]}\ntarget: [{file: a.csv, as: grid}]",
  });
  const std::string_view yaml = pick(input, kMissions);
  return yaml.empty() ? is_scored(input) : loads_with_file(yaml, "a.csv", input);
}

std::vector<std::string> csv_seeds() {
  return {"At,agent,x,y,mode\n0,a,1,2,cover\n1,a,3,4,cover\n2,a,5,4,pause\n0,\"b c\",9,9,cover\n",
          "AA title\r\n# t;lat;lon\r\n0;47,0001;8,0001\r\n1,5;47,0002;8,0001\r\n",
          std::string("A\xFF\xFEt\0 \0x\0 \0y\0\n\0"
                      "0\0 \0"
                      "1\0 \0"
                      "1\0\n\0"
                      "1\0 \0"
                      "2\0 \0"
                      "2\0",
                      37),
          "BX (m)\tY (m)\tweight\n10\t10\t1\n30\t20\t2.5\n40\tNA\t1\n",
          "Clat,lon\n47.0001,8.0001\n47.0002,8.0004\n",
          "Dx|w\n5|1\n20|3\n",
          "E1,2,0,4\n0,nan,1,1\n3,,2,1\n",
          "E,10,30,50\n10,1,2,3\n30,0,1,4\n"};
}

}  // namespace

Target csv_target() { return {"csv", Target::Syntax::kText, feed_csv, csv_seeds}; }

}  // namespace ergoswarm::fuzz
