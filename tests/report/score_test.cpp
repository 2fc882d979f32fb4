#include "ergoswarm/report/score.h"

#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/report/scoring/tracks_file.h"
#include "ergoswarm/tests/report/made_up_run.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

Score score_of(std::string_view table, const std::vector<double>& size = {1, 1}) {
  const ScratchFolder folder;
  return score_tracks(mission_in(size), folder.write("tracks.csv", table));
}

struct Stay {
  double x;
  double weight;
};

// The definition, written out for a uniform target on the unit interval.
double line_metric(const std::vector<Stay>& stays) {
  double metric = 0;
  for (int k = 1; k < 10; ++k) {
    double sum = 0;
    double total = 0;
    for (const Stay& stay : stays) {
      sum += stay.weight * std::numbers::sqrt2 * std::cos(k * std::numbers::pi * stay.x);
      total += stay.weight;
    }
    metric += std::pow(sum / total, 2) / (1 + k * k);
  }
  return metric;
}

TEST(Score, WeighsARowByItsGapTheFirstAsTheSecondAndAnOutageAsTheMedian) {
  // The gaps are 2, 1, 1, 3, 1 and 20, so the median is 1.5.
  const Score score = score_of("t,x\n0,.1\n2,.2\n3,.3\n4,.4\n7,.5\n8,.6\n28,.9\n", {1});
  EXPECT_NEAR(score.ergodic_metric,
              line_metric({{.1, 2}, {.2, 2}, {.3, 1}, {.4, 1}, {.5, 3}, {.6, 1}, {.9, 1.5}}),
              1e-12);
}

TEST(Score, AGapOfExactlyFiveMediansIsNoOutage) {
  EXPECT_NEAR(score_of("t,x\n0.1,.1\n0.2,.1\n0.3,.1\n0.8,.7\n", {1}).ergodic_metric,
              line_metric({{.1, 3}, {.7, 5}}), 1e-12);
}

TEST(Score, LeavesOutOtherModesAndAgentsWithOneRow) {
  const Score score =
      score_of("t,agent,x,mode\n1,a,.1,cover\n2,a,.5,charge\n3,a,.8,cover\n2,b,.3,cover\n", {1});
  EXPECT_NEAR(score.ergodic_metric, line_metric({{.1, 1}, {.8, 1}}), 1e-12);
  EXPECT_EQ(score.agents, 2);
  EXPECT_EQ(score.rows_left_out, 2);
}

TEST(Score, TheSettledMetricIsTheMeanOverTheLastFiftyHundredths) {
  const double to_half = line_metric({{.1, 2}});
  const double to_three_quarters = line_metric({{.1, 2}, {.6, 1}});
  const double to_end = line_metric({{.1, 2}, {.6, 1}, {.9, 1}});
  EXPECT_NEAR(score_of("t,x\n1,.1\n2,.1\n3,.6\n4,.9\n", {1}).settled_metric,
              (24 * to_half + 25 * to_three_quarters + to_end) / 50, 1e-12);
}

TEST(Score, UsesTenModesOnEachAxisOfAVolume) {
  double at_corner = -1;
  for (int index = 0; index < 1000; ++index) {
    double squared = 1;
    double norm = 1;
    for (const int k : {index % 10, index / 10 % 10, index / 100}) {
      squared *= k == 0 ? 1 : 2;
      norm += k * k;
    }
    at_corner += squared / (norm * norm);
  }
  EXPECT_NEAR(score_of("t,x,y,z\n0,4,0,2\n1,4,0,2\n", {4, 3, 2}).ergodic_metric, at_corner, 1e-9);
}

TEST(Score, SaysHowManyRowsLayOutside) {
  const Score score = score_of("t,x,y\n0,1,1\n1,1.5,0\n2,0,-2\n");
  EXPECT_EQ(score.rows_outside, 2);
  EXPECT_THAT(score_text(score), HasSubstr("outside area    2"));
  EXPECT_THAT(score_json(score), HasSubstr("\"rows_outside\": 2,"));
}

TEST(Score, WarnsOfTimesReadFromAClock) {
  EXPECT_THAT(score_text(score_of("t,x,y\n1700000000,0,0\n1700000001,1,1\n")),
              HasSubstr("Count t from"));
}

TEST(TracksFile, ReadsTheSameHoweverItWasSaved) {
  const std::string plain = "t,agent,x,y,mode\n0,a,0.25,0.5,cover\n1,a,0.75,0.125,cover\n";
  std::string utf16 = "\xff\xfe";
  for (const char letter : plain) utf16 += {letter, '\0'};
  const std::vector<std::string> forms = {
      utf16,
      "\xef\xbb\xbf" + plain,
      "Flight 7, \"north field\n\nsep=,\n" + plain + "\n,,,,\n",
      "t,x,y\r\n0,0.25,0.5\r\n1,0.75,0.125",
      "t,x,y\r0,0.25,0.5\r1,0.75,0.125\r",
      "t\tx\ty\n0\t0.25\t0.5\n1\t0.75\t0.125\n",
      "t;x;y\n0;0,25;0,5\n1;0,75;1,25E-1\n",
      "\"t\",\"x\",\"y\"\n\"0\",\"0,25\",\"0,5\"\n\"1\",\"0,75\",\"0,125\"\n",
      " Y , Mode, X,Time,note\n.125, COVER, +.75, 1,\"a, \"\"b\"\"\nc\"\n.5,Cover,.25,0,,\n",
      "time and x and y\nTime (s),X [m],y_m\n0,0.25,0.5\n# a pause\n1,0.75,0.125\n",
      "t  x\t y\n 0 0.25  0.5 \n 1 0.75 0.125\n",
      "# t,x,y\n0e0,2.5e-01,5e-01\n1e0,7.5e-01,1.25e-01\n",
  };
  const std::string expected = score_json(score_of(plain));
  for (const std::string& form : forms) EXPECT_EQ(score_json(score_of(form)), expected) << form;
}

TEST(TracksFile, NamesTheLineAndCauseOfWhatItCannotRead) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "tracks.csv:1: there is no column 't'; expected a header such as t,agent,x,y"},
      {"title\nt,x,north\n", "tracks.csv:2: there is no column 'y'"},
      {"t,x,y\n", ":1: there are no rows"},
      {"t,x,y,X\n", ":1: two columns are named 'x'"},
      {"t,x,y\n\n0,1,nan\n", ":3: y is 'nan'; expected a number of metres"},
      {"t,x,y\n12:00,1,1\n", ":2: t is '12:00'; expected a number of seconds"},
      {"t,x,y,note\n0,0,0,\"a\nb\"\n1,1\n", ":4: the row ends before its 'y'"},
      {"t,x,y\n0,0,5,0,5\n", ":2: the row has 5 fields and the header 3"},
      {"t,x,y\n0,\"0,0\n1,1,1\n", ":2: a quote opens here"},
      {"t;x;y\n0,5;1.234;1\n", ":2: x is '1.234', but earlier numbers have ','"},
      {"t,x,y\n0,950,0\n1,\"1,050\",0\n", ":3: x is '1,050', and no number shows whether ','"},
      {"t,x (km),y (km)\n0,1,1\n", ":1: there is no column 'x'"},
      {"t,lat,lon\n0,1,1\n", "lat and lon need a mission whose area is on the Earth"},
      {"t,x,y,mode\n0,0,0,recover\n1,0,0,cover.\n", ":3: mode is 'cover.'"},
      {"t,agent,x,y\n0,,0,0\n", ":2: agent is empty"},
      {"t,robot,x,y\n0,a,0,0\n0,b,1,1\n1,a,0,0\n1,b,1,1\n", "a column 'agent' that tells"},
      {"t,x,y\n1,0,0\n", "no time is spent covering"},
  };
  for (const auto& refused : cases) {
    EXPECT_THAT(message_of<BadInput>([&] { score_of(refused.first); }), HasSubstr(refused.second));
  }
}

TEST(TracksFile, TakesLatAndLonOnTheEarthWhereXAndYAreAbsent) {
  const ScratchFolder folder;
  v1::Georeference earth;
  earth.set_longitude_deg(180);
  earth.set_x(500);
  earth.set_y(300);
  const auto first_place = [&](std::string_view table) {
    return read_tracks(folder.write("tracks.csv", table), 2, &earth).at(0).rows.at(0).position;
  };
  // On the equator a thousandth of a degree is 111.32 m to the east and 110.57 m to the north.
  const Point place = first_place("Longitude;Time;Latitude\n-179,999;0;-0,001\n");
  EXPECT_NEAR(place.x(), 611.32, 0.01);
  EXPECT_NEAR(place.y(), 189.43, 0.01);
  EXPECT_EQ(first_place("t,lat,lon,x,y\n0,0,180,7,8\n"), Point(7, 8, 0));
  EXPECT_THAT(message_of<BadInput>([&] { first_place("t,lat,lon\n0,180,0\n"); }),
              HasSubstr(":2: lat is '180'; expected degrees from -90 to 90"));
}

TEST(TracksFile, MustBeAFile) {
  const ScratchFolder folder;
  const auto refusal = [](const std::filesystem::path& file) {
    return message_of<BadInput>([&] { return score_tracks(mission_in({1}), file); });
  };
  EXPECT_THAT(refusal(folder / "absent.csv"), HasSubstr("absent.csv: No such file"));
  EXPECT_THAT(refusal(folder.path()), HasSubstr("Is a directory"));
}

TEST(Score, RefusesAgentsThatItCannotTellApart) {
  const std::string rows = "0,a,0,0\n0.001,b,1,1\n1,a,0,0\n1.001,b,1,1\n";
  EXPECT_EQ(score_of("t,agent,x,y\n" + rows).agents, 2);
  EXPECT_THROW(score_of("t,robot,x,y\n" + rows), BadInput);
}

}  // namespace
}  // namespace ergoswarm
