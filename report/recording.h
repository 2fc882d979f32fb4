#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>

#include "ergoswarm/proto/telemetry.pb.h"
#include "ergoswarm/report/files/open_file.h"

namespace ergoswarm {

/// Appends a run to a file as it goes, so that a crash leaves one that can still be read. Throws
/// std::system_error if the disk fails.
class Recorder {
 public:
  /// Replaces the file's contents. Throws BadInput if another Recorder has it open.
  Recorder(const std::filesystem::path& file, const v1::Mission& mission, bool live);

  /// Flushes as far as the disk allows.
  ~Recorder();

  void add(const v1::Telemetry& telemetry);
  void note(double time_s, const std::string& text);

  /// Hands all that was added to the operating system.
  void flush();

  /// Marks the run as having reached its planned end, and flushes.
  void finish();

 private:
  void append(const v1::RecordingEntry& entry);

  OpenFile file_;
  // Kept between calls, so that a row allocates nothing.
  v1::RecordingEntry row_;
  std::string bytes_;
};

/// Reads a recording as often as needed, an entry at a time. If the run is still going, every pass
/// stops where the file ended when it was opened.
class Recording {
 public:
  /// Any of these may be left out.
  struct Visitor {
    /// Rows with a known agent, a time within the mission, the area's axes and finite numbers. For
    /// each agent, times strictly increase.
    std::function<void(const v1::Telemetry&)> row;
    /// Such rows for a time that the agent has already reported, as when two run under one name.
    std::function<void(const v1::Telemetry&)> overlap;
    std::function<void(const v1::RecordingEntry::Note&)> note;
  };

  struct Outcome {
    bool complete = false;
    std::uint64_t skipped_entries = 0;
  };

  /// Throws BadInput unless the file starts as a recording of a version that this program knows.
  explicit Recording(std::filesystem::path file);

  [[nodiscard]] const v1::RecordingEntry::Header& header() const { return header_; }
  [[nodiscard]] const v1::Mission& mission() const { return header_.mission(); }

  /// Visits the entries in the order they were added, up to the last whole one.
  Outcome replay(const Visitor& visitor) const;

 private:
  std::filesystem::path file_;
  std::uint64_t size_ = 0;
  std::uint64_t body_offset_ = 0;
  v1::RecordingEntry::Header header_;
};

}  // namespace ergoswarm
