#include <atomic>
#include <cmath>
#include <latch>
#include <thread>

#include <gmock/gmock.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/planner/simd.h"
#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/report/files/run_folder.h"
#include "ergoswarm/report/recording.h"
#include "ergoswarm/report/text/progress.h"
#include "ergoswarm/tests/report/made_up_run.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

std::vector<std::string> names_in(const ScratchFolder& folder) {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder.path())) {
    names.push_back(entry.path().filename());
  }
  return names;
}

std::vector<double> times_in(const Recording& recording) {
  std::vector<double> times;
  recording.replay({.row = [&](const v1::Telemetry& row) { times.push_back(row.time_s()); }});
  return times;
}

TEST(Recording, GivesBackWhatWasRecorded) {
  const ScratchFolder folder;
  const v1::Mission mission = mission_in({4, 3});
  const v1::Telemetry sent = row_of(1, 0.5, {2, 1});
  Recorder recorder(folder / "r", mission, true);
  recorder.add(sent);
  recorder.note(1, "b killed");
  recorder.finish();

  const Recording recording(folder / "r");
  std::vector<std::string> read;
  const auto outcome =
      recording.replay({.row = [&](const auto& row) { read.push_back(row.SerializeAsString()); },
                        .note = [&](const auto& note) { read.push_back(note.text()); }});
  EXPECT_THAT(read, ElementsAre(sent.SerializeAsString(), "b killed"));
  EXPECT_TRUE(outcome.complete);
  EXPECT_TRUE(recording.header().live());
  EXPECT_EQ(recording.header().simd_target(), simd_target());
  EXPECT_EQ(recording.mission().SerializeAsString(), mission.SerializeAsString());
}

TEST(Recording, CutAtAnyByteKeepsItsWholeRowsOrIsRefused) {
  const ScratchFolder folder;
  Recorder recorder(folder / "r", mission_in({4, 3}), false);
  std::vector<size_t> ends = {folder.read("r").size()};
  for (const double time_s : {0, 1, 2}) {
    recorder.add(row_of(0, time_s, {1, 1}));
    recorder.flush();
    ends.push_back(folder.read("r").size());
  }
  recorder.finish();

  const std::string whole = folder.read("r");
  for (size_t size = 0; size < whole.size(); ++size) {
    const auto cut = folder.write("cut", whole.substr(0, size));
    if (size < ends[0]) {
      EXPECT_THROW(Recording{cut}, BadInput) << size;
      continue;
    }
    const auto rows = std::ranges::upper_bound(ends, size) - ends.begin() - 1;
    EXPECT_EQ(std::ssize(times_in(Recording(cut))), rows) << size;
    EXPECT_FALSE(Recording(cut).replay({}).complete) << size;
  }
}

TEST(Recording, RefusesOtherFilesAndLaterVersions) {
  const ScratchFolder folder;
  const auto refusal = [](const std::filesystem::path& file) {
    return message_of<BadInput>([&] { const Recording recording(file); });
  };
  EXPECT_THAT(refusal(folder.write("a", "t,x,y\n")), HasSubstr("not a recording"));
  EXPECT_THAT(refusal(folder.write("b", "ergoswarm-recording 2\n")), HasSubstr("version 2"));
  EXPECT_THAT(refusal(folder / "c"), HasSubstr("No such file"));
  Recorder(folder / "d", mission_in({-1, 1}), false).finish();
  EXPECT_THAT(refusal(folder / "d"), HasSubstr("damaged"));
}

TEST(Recording, SkipsAndCountsRowsThatCannotBeTrue) {
  const ScratchFolder folder;
  Recorder recorder(folder / "r", mission_in({4, 3}), true);
  v1::Telemetry bad_view = row_of(0, 1, {1, 1});
  bad_view.mutable_status()->add_view(INFINITY);
  for (const auto& row :
       {row_of(2, 1, {1, 1}), row_of(0, 1, {1}), row_of(0, 1, {1, NAN}), row_of(0, NAN, {1, 1}),
        row_of(0, 1e9, {1, 1}), bad_view, row_of(0, 2, {1, 1})}) {
    recorder.add(row);
  }
  recorder.finish();

  const Recording recording(folder / "r");
  EXPECT_THAT(times_in(recording), ElementsAre(2));
  EXPECT_EQ(recording.replay({}).skipped_entries, 6);
}

TEST(Recording, OfARunStillGoingReadsTheSameInEveryPass) {
  const ScratchFolder folder;
  Recorder recorder(folder / "r", mission_in({4, 3}), true);
  recorder.add(row_of(0, 1, {1, 1}));
  recorder.flush();
  const Recording recording(folder / "r");
  recorder.add(row_of(0, 2, {1, 1}));
  recorder.flush();
  EXPECT_THAT(times_in(recording), ElementsAre(1));
}

TEST(Recorder, ThrowsWhenTheDiskIsFull) {
  EXPECT_THAT(message_of<std::system_error>([] { Recorder("/dev/full", mission_in({1}), false); }),
              HasSubstr("cannot write /dev/full: No space"));
}

TEST(RunFolder, RefusesAnEarlierRunAndLeavesItAlone) {
  const ScratchFolder folder;
  folder.write("summary.json", "earlier");
  EXPECT_THAT(message_of<BadInput>([&] { prepare_run_folder(folder.path(), "", false); }),
              HasSubstr("--overwrite"));
  EXPECT_THAT(names_in(folder), ElementsAre("summary.json"));
}

TEST(RunFolder, OverwritesOnlyItsOwnFiles) {
  const ScratchFolder folder;
  for (const auto* name : {"mission.yaml", "recording.bin", "report.html"}) folder.write(name, "x");
  std::filesystem::create_directories(folder / ".ergoswarm-launch-abc123/left");
  EXPECT_EQ(prepare_run_folder(folder.path(), "name: new", true), folder / "recording.bin");
  EXPECT_THAT(names_in(folder),
              UnorderedElementsAre("mission.yaml", "mission.resolved.yaml", "recording.bin"));
  EXPECT_EQ(folder.read("mission.yaml"), "x");
  EXPECT_EQ(folder.read("mission.resolved.yaml"), "name: new");
  EXPECT_EQ(folder.read("recording.bin"), "");
}

TEST(RunFolder, OverwritesTheKeysOfAKilledLocalRunAndNoOthers) {
  const ScratchFolder folder;
  v1::Bundle bundle;
  *bundle.mutable_mission() = mission_in({1});
  folder.write("operator.bundle", bundle.SerializeAsString());
  prepare_run_folder(folder.path(), "", true);
  EXPECT_THAT(names_in(folder), UnorderedElementsAre("mission.resolved.yaml", "recording.bin"));

  bundle.mutable_mission()->add_hosts();
  for (const std::string& keys : {bundle.SerializeAsString(), std::string("of a later format")}) {
    folder.write("operator.bundle", keys);
    EXPECT_THROW(prepare_run_folder(folder.path(), "", true), BadInput);
    EXPECT_EQ(folder.read("operator.bundle"), keys);
  }
}

TEST(RunFolder, OverwritingSparesWhatARecordingLinksTo) {
  const ScratchFolder folder;
  std::filesystem::create_symlink(folder.write("kept.bin", "x"), folder / "recording.bin");
  prepare_run_folder(folder.path(), "", true);
  EXPECT_EQ(folder.read("kept.bin"), "x");
}

TEST(RunFolder, IsNotOverwrittenWhileARunRecordsInIt) {
  const ScratchFolder folder;
  const auto file = prepare_run_folder(folder / "new/run", "", false);
  const Recorder recorder(file, mission_in({1}), false);
  EXPECT_THROW(prepare_run_folder(folder / "new/run", "", true), BadInput);
  EXPECT_THROW(Recorder(file, mission_in({1}), true), BadInput);
  EXPECT_FALSE(Recording(file).header().live());
}

TEST(RunFolder, GoesToExactlyOneOfSeveralRunsStartedAtOnce) {
  constexpr int kRuns = 8;
  const ScratchFolder folder;
  std::latch start(kRuns);
  std::atomic<int> admitted = 0;
  std::array<std::thread, kRuns> runs;
  for (std::thread& run : runs) {
    run = std::thread([&] {
      start.arrive_and_wait();
      admitted +=
          message_of<BadInput>([&] { prepare_run_folder(folder / "r", "", false); }).empty();
    });
  }
  for (std::thread& run : runs) run.join();
  EXPECT_EQ(admitted, 1);
}

TEST(RunFolder, CannotBeAFile) {
  const ScratchFolder folder;
  EXPECT_THROW(prepare_run_folder(folder.write("notes", "mine"), "", true), BadInput);
  EXPECT_EQ(folder.read("notes"), "mine");
}

TEST(AtomicFile, ChangesNothingUntilItIsCommitted) {
  const ScratchFolder folder;
  folder.write("f", "old");
  AtomicFile(folder / "f").write(std::string(1 << 20, 'x'));
  EXPECT_EQ(folder.read("f"), "old");
  write_file(folder / "f", "new");
  EXPECT_EQ(folder.read("f"), "new");
  EXPECT_THAT(names_in(folder), ElementsAre("f"));
  EXPECT_THROW(write_file(folder / "no/f", ""), std::system_error);
}

TEST(Progress, InALogIsAPlainLineEveryFewSeconds) {
  testing::internal::CaptureStderr();
  {
    const auto before = Progress::Clock::now();
    Progress progress("sim");
    progress.show(0.1, "too early", before + 1s);
    progress.show(0.5, "half\x1b", before + 1h);
    progress.show(0.6, "too soon", before + 1h + 1s);
    progress.show(7, "all", before + 2h);
  }
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "sim  50%  half \nsim 100%  all\n");
}

}  // namespace
}  // namespace ergoswarm
