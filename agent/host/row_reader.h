#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "ergoswarm/agent/host/agent_folder.h"
#include "ergoswarm/proto/telemetry.pb.h"
#include "ergoswarm/transport/zmq/launch/frames.h"

namespace ergoswarm {

/// The time of the last step in each of an agent's planned lives.
[[nodiscard]] std::vector<double> life_ends_s(const v1::Mission& mission, std::uint32_t agent);

/// Follows the recordings of all of one agent's processes as they grow, as if they were one.
class RowReader {
 public:
  RowReader(AgentFolder folder, std::vector<double> ends_s);

  /// The next orders and rows, in order of time. Fewer than `most` only if no more are there yet.
  /// It leaves out the steps that a process took between the end of its life and its kill.
  [[nodiscard]] std::vector<v1::RecordingEntry> read(std::size_t most);

 private:
  struct File {
    double end_s;
    std::uint64_t offset = 0;
    FrameBuffer frames;
    std::optional<v1::RecordingEntry> head;
  };

  void find_files();
  static void read_head(const std::filesystem::path& path, File& file);

  AgentFolder folder_;
  std::vector<double> ends_s_;
  std::map<std::filesystem::path, File> files_;
};

}  // namespace ergoswarm
