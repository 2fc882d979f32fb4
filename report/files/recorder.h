#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "ergoswarm/proto/telemetry.pb.h"
#include "ergoswarm/report/files/open_file.h"

namespace ergoswarm {

/// A recording's first line is this and its version.
inline constexpr std::string_view kRecordingMagic = "ergoswarm-recording ";

/// Of an entry's length, in bytes.
inline constexpr int kLongestVarint = 5;

/// Appends a run to a file as it goes, so that a crash leaves one that can still be read. Throws
/// std::system_error if the disk fails.
class Recorder {
 public:
  /// Replaces the file's contents. Throws BadInput if another Recorder has it open.
  Recorder(const std::filesystem::path& file, const v1::Mission& mission, bool live,
           const v1::Solve* solve = nullptr);

  /// Takes over a recording, to add to it. Throws BadInput as above.
  explicit Recorder(const std::filesystem::path& file);

  /// Flushes as far as the disk allows.
  ~Recorder();

  void add(const v1::Telemetry& telemetry);
  void add(const v1::Order& order);
  void note(double time_s, const std::string& text);

  /// Hands all that was added to the operating system.
  void flush();

  /// Flushes, and waits until the disk has it.
  void sync() { file_.sync(); }

  /// Drops the part of an entry that a crash has left after these.
  void cut_to(std::uint64_t whole_bytes) { file_.truncate(whole_bytes); }

  /// Marks the run as having reached its planned end, and flushes.
  void finish();

 private:
  void append(const v1::RecordingEntry& entry);

  OpenFile file_;
  // Kept between calls, so that a row allocates nothing.
  v1::RecordingEntry row_;
  std::string bytes_;
};

}  // namespace ergoswarm
