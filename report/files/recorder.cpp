#include "ergoswarm/report/files/recorder.h"

#include <array>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/planner/simd.h"

namespace ergoswarm {

using google::protobuf::io::CodedOutputStream;

Recorder::Recorder(const std::filesystem::path& file, const v1::Mission& mission, bool live,
                   const v1::Solve* solve)
    : file_(file, O_CREAT) {
  if (!file_.try_lock()) {
    throw BadInput(file.string() + ": another run is writing it; choose another folder");
  }
  file_.truncate();
  file_.write(fmt::format("{}{}\n", kRecordingMagic, int{v1::FORMAT_VERSION}));

  v1::RecordingEntry entry;
  v1::RecordingEntry::Header& header = *entry.mutable_header();
  *header.mutable_mission() = mission;
  header.set_live(live);
  if (solve != nullptr) *header.mutable_solve() = *solve;
  header.set_simd_target(simd_target());
  header.set_program_version(ERGOSWARM_VERSION);
  append(entry);
  flush();
}

Recorder::Recorder(const std::filesystem::path& file) : file_(file, O_APPEND) {
  if (!file_.try_lock()) throw BadInput(file.string() + ": another launcher is writing it");
}

Recorder::~Recorder() {
  try {
    flush();
  } catch (const std::system_error&) {
    // Only a run that did not finish has anything left here, and its reader will say so.
  }
}

void Recorder::add(const v1::Telemetry& telemetry) {
  *row_.mutable_telemetry() = telemetry;
  append(row_);
}

void Recorder::add(const v1::Order& order) {
  v1::RecordingEntry entry;
  *entry.mutable_order() = order;
  append(entry);
}

void Recorder::note(double time_s, const std::string& text) {
  v1::RecordingEntry entry;
  entry.mutable_note()->set_time_s(time_s);
  entry.mutable_note()->set_text(text);
  append(entry);
}

void Recorder::flush() { file_.flush(); }

void Recorder::finish() {
  v1::RecordingEntry entry;
  entry.mutable_finish();
  append(entry);
  flush();
}

void Recorder::append(const v1::RecordingEntry& entry) {
  const auto length = static_cast<std::uint32_t>(entry.ByteSizeLong());
  bytes_.resize(CodedOutputStream::VarintSize32(length) + length);
  auto* start = reinterpret_cast<std::uint8_t*>(bytes_.data());
  entry.SerializeWithCachedSizesToArray(CodedOutputStream::WriteVarint32ToArray(length, start));
  file_.write(bytes_);
}

}  // namespace ergoswarm
