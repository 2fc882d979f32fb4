#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "ergoswarm/proto/telemetry.pb.h"
#include "ergoswarm/report/files/recorder.h"

namespace ergoswarm {

/// Reads a recording as often as needed, an entry at a time. If the run is still going, every pass
/// stops where the file ended when it was opened.
class Recording {
 public:
  /// Any of these may be left out.
  struct Visitor {
    /// Rows with a known agent, a time within the mission, the area's axes and finite numbers. For
    /// each agent, times strictly increase.
    std::function<void(const v1::Telemetry&)> row;
    /// Such rows for a time that the agent has already reported: copies, and those of a twin.
    std::function<void(const v1::Telemetry&)> overlap;
    std::function<void(const v1::RecordingEntry::Note&)> note;
    /// Those that the mission could follow. One may come twice, or after the rows that name it.
    std::function<void(const v1::Order&)> order;
  };

  struct Outcome {
    bool complete = false;
    std::uint64_t skipped_entries = 0;
    /// Where the last whole entry ends.
    std::uint64_t whole_bytes = 0;
  };

  /// Throws BadInput unless the file starts as a recording of a version that this program knows.
  explicit Recording(std::filesystem::path file);

  [[nodiscard]] const v1::RecordingEntry::Header& header() const { return header_; }
  [[nodiscard]] const v1::Mission& mission() const { return header_.mission(); }

  /// Visits the entries in the order they were added, up to the last whole one. If the rows of a
  /// live run are jumbled, as when hosts' files were appended, they come last, in order of time.
  Outcome replay(const Visitor& visitor) const;

 private:
  [[nodiscard]] bool has_jumbled_rows() const;
  void sort_rows();

  std::filesystem::path file_;
  std::uint64_t size_ = 0;
  std::uint64_t body_offset_ = 0;
  v1::RecordingEntry::Header header_;
  /// The time and the offset of each row. Empty if the file's own order will do.
  std::vector<std::pair<double, std::uint64_t>> sorted_rows_;
};

}  // namespace ergoswarm
