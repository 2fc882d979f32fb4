#include "ergoswarm/agent/host/row_reader.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ergoswarm/mission/model/lives.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {

std::vector<double> life_ends_s(const v1::Mission& mission, std::uint32_t agent) {
  std::vector<double> ends_s;
  for (const Life& life : plan_lives(mission, agent)) {
    ends_s.push_back(time_of(mission, life.last_step));
  }
  // A real vehicle has one life, and flies home after it.
  if (mission.agents(static_cast<int>(agent)).has_vehicle() && !ends_s.empty())
    ends_s.back() = HUGE_VAL;
  return ends_s;
}

RowReader::RowReader(AgentFolder folder, std::vector<double> ends_s)
    : folder_(std::move(folder)), ends_s_(std::move(ends_s)) {}

// Files are listed before they are read, so any that has a successor among them is whole.
std::vector<v1::RecordingEntry> RowReader::read(std::size_t most) {
  find_files();
  std::vector<decltype(files_)::value_type*> unread;
  for (auto& named : files_) {
    if (!named.second.head) read_head(named.first, named.second);
    if (named.second.head) unread.push_back(&named);
  }

  const auto head_time_s = [](const auto* named) {
    return named->second.head->telemetry().time_s();
  };
  std::vector<v1::RecordingEntry> entries;
  while (!unread.empty() && entries.size() < most) {
    const auto earliest = std::ranges::min_element(unread, {}, head_time_s);
    auto& [path, file] = **earliest;
    entries.push_back(*std::exchange(file.head, std::nullopt));
    read_head(path, file);
    if (!file.head) unread.erase(earliest);
  }
  return entries;
}

void RowReader::find_files() {
  for (std::size_t life = ends_s_.size(); life-- > 0;) {
    std::error_code not_begun;
    for (const auto& entry : std::filesystem::directory_iterator(folder_.life(life), not_begun)) {
      if (entry.path().extension() == ".bin") files_.try_emplace(entry, File{ends_s_[life]});
    }
  }
}

void RowReader::read_head(const std::filesystem::path& path, File& file) {
  while (!file.head) {
    if (const std::optional<std::string_view> frame = file.frames.next()) {
      v1::RecordingEntry entry;
      if (!entry.ParseFromArray(frame->data(), static_cast<int>(frame->size()))) continue;
      const bool is_row = entry.has_telemetry() && entry.telemetry().time_s() <= file.end_s;
      if (is_row || entry.has_order()) file.head = std::move(entry);
      continue;
    }
    const std::string piece = read_piece(path, file.offset);
    // A recording starts with a line of text.
    const std::size_t start = file.offset == 0 ? piece.find('\n') + 1 : 0;
    if (piece.empty() || (file.offset == 0 && start == 0)) return;
    file.offset += piece.size();
    file.frames.add(std::string_view(piece).substr(start));
  }
}

}  // namespace ergoswarm
