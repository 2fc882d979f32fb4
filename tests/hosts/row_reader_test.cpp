#include "ergoswarm/agent/host/row_reader.h"

#include <fstream>

#include <gmock/gmock.h>

#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr const char* kFirstLine = "ergoswarm-recording 1\n";

std::string rows_at(std::initializer_list<double> times_s) {
  std::string bytes;
  for (const double time_s : times_s) {
    v1::RecordingEntry entry;
    entry.mutable_telemetry()->set_time_s(time_s);
    bytes += framed(entry.SerializeAsString());
  }
  return bytes;
}

class RowReading : public testing::Test {
 protected:
  void append(std::size_t life, const std::string& file, const std::string& bytes) {
    create_directories(folder_.life(life));
    std::ofstream(folder_.life(life) / file, std::ios::app) << bytes;
  }

  std::vector<double> read_times_s(std::size_t most = 100) {
    std::vector<double> times_s;
    for (const auto& entry : reader_.read(most)) times_s.push_back(entry.telemetry().time_s());
    return times_s;
  }

 private:
  ScratchFolder scratch_;
  AgentFolder folder_{scratch_.path()};
  RowReader reader_{folder_, {5, 10}};
};

TEST_F(RowReading, ProcessesComeInOrderOfTimeWithoutTheStepsAfterAPlannedDeath) {
  append(0, "rows-9.bin", kFirstLine + rows_at({1, 2}) + rows_at({3}).substr(0, 4));
  append(0, "rows-1.bin", kFirstLine + rows_at({4, 5, 6, 7}));
  append(1, "rows-5.bin", kFirstLine + rows_at({7, 8}));
  EXPECT_THAT(read_times_s(3), ElementsAre(1, 2, 4));
  EXPECT_THAT(read_times_s(), ElementsAre(5, 7, 8));
  EXPECT_THAT(read_times_s(), IsEmpty());
}

TEST_F(RowReading, AFileMayGrowByAByteAtATime) {
  v1::RecordingEntry header;
  header.mutable_header()->set_program_version(std::string(300, '\n'));
  std::vector<double> times_s;
  for (const char byte : kFirstLine + framed(header.SerializeAsString()) + rows_at({1, 2})) {
    append(0, "rows-1.bin", {byte});
    for (const double time_s : read_times_s()) times_s.push_back(time_s);
  }
  EXPECT_THAT(times_s, ElementsAre(1, 2));
}

}  // namespace
}  // namespace ergoswarm
