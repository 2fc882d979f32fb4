#include <algorithm>
#include <csignal>
#include <sstream>

#include <nlohmann/json.hpp>

#include "ergoswarm/tests/cli/terminal.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

const std::string kSweep = "ergoswarm sweep m.yaml --vary comms.loss=0,0.5 --seeds 3 ";

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

class Sweep : public Terminal {
 protected:
  std::vector<std::string> rows(const std::string& sweep) {
    return split(folder_.read(sweep + "/sweep.csv"), '\n');
  }

  std::vector<fs::path> results(const std::string& sweep) {
    std::vector<fs::path> found;
    std::error_code not_yet;
    for (const fs::path& file : fs::directory_iterator(folder_ / sweep / "results", not_yet)) {
      if (file.extension() == ".json") found.push_back(file);
    }
    return found;
  }

  Json page_data(const std::string& sweep) {
    const std::string page = folder_.read(sweep + "/sweep.html");
    const size_t start = page.find(R"({"name":)");
    return Json::parse(page.substr(start, page.find("</script>", start) - start));
  }

  void expect_same_as_unsharded(const std::string& sweep) {
    succeed(kSweep + "-o whole --jobs 1");
    ASSERT_EQ(rows("whole").size(), 7);
    EXPECT_EQ(folder_.read(sweep + "/sweep.csv"), folder_.read("whole/sweep.csv"));
    EXPECT_EQ(folder_.read(sweep + "/sweep.html"), folder_.read("whole/sweep.html"));
  }
};

TEST_F(Sweep, ComparesSearchMethodsByTheirMedians) {
  const std::string out = succeed(
      "ergoswarm sweep m.yaml --set 'search={hidden: 5}' --set 'agents.0.sensor={radius: 2}' "
      "--set planner.modes=null --vary planner.method=forage,random_walk --seeds 3 -o out");
  EXPECT_THAT(rows("out").at(0), StartsWith("planner.method,seed,probability_seen,half_seen_s,"
                                            "time_to_find_s,found_share,settled_metric,"));
  const Json cells = page_data("out")["cells"];
  const auto median = [&](int cell) {
    return cells[cell]["figures"]["probability_seen"]["median"];
  };
  EXPECT_GT(median(0), median(1));
  const std::vector<std::string> lines = split(out, '\n');
  ASSERT_THAT(lines.at(2), StartsWith("forage "));
  EXPECT_NEAR(std::stod(lines[2].substr(7)), median(0).get<double>(), 1e-4);
}

TEST_F(Sweep, CrossesKeysWithSeedsFromTheMissions) {
  succeed(
      "ergoswarm sweep --vary comms.scheme=range_limited,none m.yaml --set comms.range=20 "
      "--vary 'area.size=[60,40], [80, 50]' --seeds 2 -o out");
  EXPECT_THAT(
      rows("out"),
      ElementsAre("comms.scheme,area.size,seed,settled_metric,ergodic_metric,"
                  "bytes_per_agent_s,age_of_information_s,disagreement,least_separation_m,"
                  "least_clearance_m,violations,filter_acted_share,sensed_share",
                  StartsWith(R"(range_limited,"[60,40]",5,)"),
                  StartsWith(R"(range_limited,"[60,40]",6,)"),
                  StartsWith(R"(range_limited,"[80, 50]",5,)"),
                  StartsWith(R"(range_limited,"[80, 50]",6,)"), StartsWith(R"(none,"[60,40]",5,)"),
                  StartsWith(R"(none,"[60,40]",6,)"), StartsWith(R"(none,"[80, 50]",5,)"),
                  StartsWith(R"(none,"[80, 50]",6,)")));
  EXPECT_THAT(rows("out").back(), HasSubstr(",0,,")) << "a silent team sends and hears nothing";
}

TEST_F(Sweep, ARowHoldsWhatSimReportsForThatRun) {
  succeed(kSweep + "--seed 20 -o out");
  succeed("ergoswarm sim m.yaml --set comms.loss=0.5 --seed 21 -o one");
  const Json summary = Json::parse(folder_.read("one/summary.json"));
  const std::vector<std::string> row = split(rows("out").at(5), ',');
  ASSERT_EQ(row.size(), 11);
  EXPECT_EQ(row[0] + ' ' + row[1], "0.5 21");
  EXPECT_EQ(std::stod(row[2]), summary["settled_metric"]);
  EXPECT_EQ(std::stod(row[3]), summary["ergodic_metric"]);
  EXPECT_NEAR(std::stod(row[4]), summary["bytes_sent"].get<double>() / (3 * 10), 1e-6);
  EXPECT_EQ(std::stod(row[5]), summary["age_of_information_s"]);
  EXPECT_EQ(std::stod(row[6]), summary["disagreement"]);
  EXPECT_EQ(std::stod(row[7]), summary["least_separation_m"]);
  EXPECT_EQ(std::stod(row[8]), summary["least_clearance_m"]);
  EXPECT_EQ(std::stod(row[9]), summary["clearance"]["violations"]);
  EXPECT_EQ(std::stod(row[10]), summary["filter_acted_share"]);
}

TEST_F(Sweep, ThePageHoldsTheQuartilesOfTheTable) {
  succeed(kSweep + "-o out");
  std::vector<double> settled;
  for (const int row : {4, 5, 6}) settled.push_back(std::stod(split(rows("out").at(row), ',')[2]));
  std::ranges::sort(settled);

  const Json cell = page_data("out")["cells"].at(1);
  const Json& spread = cell["figures"]["settled_metric"];
  EXPECT_EQ(cell["values"], Json::array({"0.5"}));
  EXPECT_EQ(cell["runs"], 3);
  EXPECT_EQ(spread["min"], settled[0]);
  EXPECT_DOUBLE_EQ(spread["q1"], (settled[0] + settled[1]) / 2);
  EXPECT_EQ(spread["median"], settled[1]);
  EXPECT_DOUBLE_EQ(spread["q3"], (settled[1] + settled[2]) / 2);
  EXPECT_EQ(spread["max"], settled[2]);
}

TEST_F(Sweep, ValuesStayTextAndNumbersStayNumbers) {
  succeed(R"(ergoswarm sweep m.yaml -o out --vary 'name==1+1,-2.5,"a,]",</script>')");
  EXPECT_THAT(rows("out"),
              ElementsAre(StartsWith("name,seed,"), StartsWith("'=1+1,5,"), StartsWith("-2.5,5,"),
                          StartsWith(R"("""a,]""",5,)"), StartsWith("</script>,5,")));
  EXPECT_EQ(page_data("out")["keys"][0]["values"][3], "</script>");
}

TEST_F(Sweep, IsCheckedWholeBeforeAnyWork) {
  const std::string sweep = "ergoswarm sweep m.yaml -o out ";
  expect_refused(sweep + "--vary comms.loss=0,0.5,1.5", "with --vary comms.loss=1.5");
  expect_refused(sweep + "--vary comms.scheme=none,stigmergic", "comms.range");
  expect_refused(sweep + "--vary comms.los=0,1", "did you mean loss?");
  expect_refused(sweep + "--vary 'area.size=[1,2],[3,4'", "area.size=[3,4");
  expect_refused(sweep + "--vary comms.loss", "KEY=A,B,C");
  expect_refused(sweep + "--vary comms.loss=0,,1", "no empty value");
  expect_refused(sweep + "--vary comms.loss=0,0", "only once");
  expect_refused(sweep + "--vary comms.loss=0 --vary comms.loss=1", "twice");
  expect_refused(sweep + "--vary seed=1,2", "--seeds");
  expect_refused(sweep + "--vary name=$(seq -s, 101) --vary duration=$(seq -s, 100)", "10000");
  expect_refused(sweep + "--seeds 0", "--seeds");
  expect_refused(sweep + "--seeds 1000001", "at most 1000000 runs");
  expect_refused(sweep + "--seeds 2 --seed 18446744073709551615", "lower --seed");
  expect_refused(sweep + "--jobs 0", "--jobs");
  expect_refused(sweep + "--shard 0/2", "from 1 to N");
  expect_refused(sweep + "--shard 3/2", "from 1 to N");
  expect_refused(sweep + "--shard 3", "I/N");
  expect_refused("ergoswarm sweep lost.yaml -o out", "lost.yaml: cannot read");
  expect_refused("ergoswarm sweep m.yaml -o m.yaml", "expected a folder");
}

TEST_F(Sweep, GoesOnAfterAKillWithoutRepeatingWork) {
  const std::string sweep = "ergoswarm sweep m.yaml --vary duration=5,400 --seeds 4 ";
  const auto program = start(sweep + "-o out --jobs 1");
  ASSERT_TRUE(eventually([&] { return results("out").size() >= 2; }));
  program->signal(SIGKILL);
  ASSERT_EQ(program->wait(), 128 + SIGKILL);

  const std::string kept = std::to_string(results("out").size());
  EXPECT_THAT(succeed(sweep + "-o out"), HasSubstr(", " + kept + " kept"));
  succeed(sweep + "-o whole");
  EXPECT_EQ(rows("out").size(), 9);
  EXPECT_EQ(rows("out"), rows("whole"));
}

TEST_F(Sweep, CtrlCLeavesATableOfTheRunsThatEnded) {
  const auto program = start("ergoswarm sweep m.yaml --vary duration=5,1e6 -o out");
  ASSERT_TRUE(eventually([&] { return results("out").size() == 1; }));
  program->signal(SIGINT);
  const Reply reply = finish(*program);
  EXPECT_EQ(reply.status, 1);
  EXPECT_THAT(reply.err, HasSubstr("1 of 2 runs to do"));
  EXPECT_THAT(rows("out"), ElementsAre(StartsWith("duration,"), StartsWith("5,5,")));
  EXPECT_EQ(page_data("out")["runs_done"], 1);
}

TEST_F(Sweep, DoesADamagedRunAgain) {
  succeed(kSweep + "-o out");
  const std::vector<fs::path> files = results("out");
  fs::resize_file(files.at(0), 40);
  fs::copy_file(files.at(1), files.at(2), fs::copy_options::overwrite_existing);
  EXPECT_THAT(succeed(kSweep + "-o out"), HasSubstr("2 new, 4 kept"));
  expect_same_as_unsharded("out");
}

TEST_F(Sweep, NamesARunThatFails) {
  const Reply reply = type("env TMPDIR=nowhere " + kSweep + "-o out --jobs 1");
  EXPECT_EQ(reply.status, 1);
  EXPECT_THAT(reply.err, HasSubstr("the run with comms.loss=0, seed=5 failed"));
}

TEST_F(Sweep, ReplacesAnotherSweepOnlyWhenAskedAndTouchesNothingElse) {
  succeed(kSweep + "-o out");
  folder_.write("out/results/notes.txt", "mine");
  expect_refused(kSweep + "-o out --seed 6", "differs in the seeds");
  expect_refused(kSweep + "-o out --vary comms.period=1,2", "differs in --vary");
  expect_refused(kSweep + "-o out --set duration=11", "differs in the mission");

  folder_.write("m.yaml", folder_.read("m.yaml") + "# A comment changes nothing.\n");
  EXPECT_THAT(succeed(kSweep + "-o out"), HasSubstr("0 new, 6 kept"));
  EXPECT_THAT(succeed(kSweep + "-o out --overwrite"), HasSubstr("6 new, 0 kept"));

  succeed("ergoswarm sweep m.yaml -o out --overwrite");
  EXPECT_EQ(rows("out").size(), 2);
  EXPECT_EQ(results("out").size(), 1);
  EXPECT_EQ(folder_.read("out/results/notes.txt"), "mine");
}

TEST_F(Sweep, RefusesFilesThatItCannotAccountFor) {
  folder_.write("sweep.csv", "mine");
  expect_refused(kSweep + "-o .", "unknown sweep");
  folder_.write("sweep.json", R"({"format_version": 2})");
  expect_refused(kSweep + "-o .", "use a later ergoswarm");
  folder_.write("sweep.json", R"({"format_version": 1, "seeds": )");
  expect_refused("ergoswarm merge . -o out", "damaged");
}

TEST_F(Sweep, ShardsUnderGnuParallelCanShareAFolder) {
  succeed("parallel --will-cite -j4 " + kSweep + "-o out --overwrite --shard {}/4 ::: 1 2 3 4");
  expect_same_as_unsharded("out");
}

TEST_F(Sweep, ShardsUnderGnuParallelMergeFromFoldersOfTheirOwn) {
  succeed("parallel --will-cite " + kSweep + "-o part-{} --shard {}/7 ::: $(seq 7)");
  EXPECT_EQ(results("part-1").size(), 1);
  succeed("ergoswarm merge -o out part-7 part-*");
  expect_same_as_unsharded("out");
}

TEST_F(Sweep, MergeNamesMissingRunsAndTheSweepCanFillThemIn) {
  succeed(kSweep + "-o a --shard 1/3");
  succeed(kSweep + "-o b --shard 3/3");
  const Reply reply = type("ergoswarm merge a b -o a");
  EXPECT_EQ(reply.status, 1);
  EXPECT_THAT(split(reply.err, '\n'),
              ElementsAre(HasSubstr("lacks 2 of 6 runs"), "  run 1: comms.loss=0, seed=6",
                          "  run 4: comms.loss=0.5, seed=6"));
  EXPECT_EQ(rows("a").size(), 5);

  EXPECT_THAT(succeed(kSweep + "-o a"), HasSubstr("2 new, 4 kept"));
  expect_same_as_unsharded("a");
}

TEST_F(Sweep, MergeRefusesForeignFolders) {
  succeed(kSweep + "-o a --shard 1/2");
  succeed(kSweep + "-o b --shard 2/2 --set comms.latency=1");
  expect_refused("ergoswarm merge a b -o out", "b: holds another sweep");
  expect_refused("ergoswarm merge a lost -o out", "lost/sweep.json");
  expect_refused("ergoswarm merge a -o b", "--overwrite");
}

}  // namespace
}  // namespace ergoswarm
