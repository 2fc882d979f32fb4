#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <string>

#include "ergoswarm/deploy/launcher/live_options.h"
#include "ergoswarm/report/files/recorder.h"
#include "ergoswarm/report/recording.h"
#include "ergoswarm/report/scoring/search/find_book.h"
#include "ergoswarm/report/text/progress.h"

namespace spdlog {
class logger;
}

namespace ergoswarm {

/// All that a live run tells its user: the log, the progress line and the recording.
class Journal {
 public:
  /// Keeps references to both. A launcher that takes over a run says how far the last one had come.
  Journal(const v1::Mission& mission, Recorder& recorder, int events_announced = 0);
  ~Journal();

  /// For the log only.
  void log(const std::string& text);

  /// Takes the progress bar off the terminal, so that other text can be printed.
  void make_room() { progress_.clear(); }

  /// For the log and the recording. The times are the mission's.
  void event(double time_s, const std::string& text);
  void fault(double time_s, const std::string& text);

  /// Tells of the mission's events up to a step, each once.
  void announce_events_until(double step);
  [[nodiscard]] int events_announced() const { return events_announced_; }

  /// `newly_missed` is how many more ticks the row's agent has missed since its last row.
  void record(const v1::Telemetry& row, std::uint64_t newly_missed);

  /// Records an order and tells of it, once however often it is handed in.
  void record(const v1::Order& order);

  /// These take what an earlier launcher recorded.
  void recall(const v1::Telemetry& row);
  void recall(const v1::Order& order);

  /// Whether the newest order recorded on its conduct says so.
  [[nodiscard]] bool was_told_to_stop(std::uint32_t agent) const;

  /// Call it often: it shows progress, and flushes the recording, when each is due.
  void refresh(int agents_running);

  /// A real vehicle's, each time that it changes.
  void note_stage(std::uint32_t agent, v1::VehicleStatus::Stage stage) { stages_[agent] = stage; }

  /// At the end, warns of each real vehicle that is not known to be on the ground. Returns how the
  /// run ended, if that was otherwise `outcome`.
  [[nodiscard]] LiveOutcome account_for_vehicles(LiveOutcome outcome);

  /// The mission time of the latest row.
  [[nodiscard]] double time_s() const { return time_s_; }

 private:
  void record_note(double time_s, const std::string& text);
  void warn_once_if_overloaded();

  const v1::Mission& mission_;
  Recorder& recorder_;
  int events_announced_;
  std::set<std::uint64_t> order_versions_;
  /// By version.
  std::map<std::uint64_t, v1::Instruction> conducts_;
  FindBook finds_;
  Progress progress_;
  std::unique_ptr<spdlog::logger> logger_;
  Progress::Clock::time_point next_refresh_;
  double time_s_ = 0;
  std::uint64_t rows_ = 0;
  std::uint64_t missed_ticks_ = 0;
  std::map<std::uint32_t, v1::VehicleStatus::Stage> stages_;
  bool has_flown_ = false;
  bool warned_of_overload_ = false;
};

}  // namespace ergoswarm
