#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/proto/telemetry.pb.h"
#include "ergoswarm/report/scoring/energy/spells.h"
#include "ergoswarm/report/scoring/scorer.h"
#include "ergoswarm/report/summary.h"

namespace ergoswarm {

[[nodiscard]] inline TrackRow to_track_row(const v1::Telemetry& row) {
  return {row.time_s(), to_point(row.position()), row.mode() == v1::MODE_COVER};
}

class Mean {
 public:
  void add(double value) {
    sum_ += value;
    ++count_;
  }

  [[nodiscard]] std::optional<double> value() const {
    if (count_ == 0) return std::nullopt;
    return sum_ / static_cast<double>(count_);
  }

 private:
  double sum_ = 0;
  std::uint64_t count_ = 0;
};

/// One agent's totals. Each incarnation counts from zero and starts a path of its own. Time that
/// two of them report counts once.
class AgentTally {
 public:
  explicit AgentTally(const v1::Member& member)
      : totals_{.name = member.name(), .group = member.group()} {}

  void add(const v1::Telemetry& row) {
    Incarnation& incarnation = incarnations_[row.incarnation()];
    const TrackRow now = to_track_row(row);
    if (incarnation.last && now.time_s <= incarnation.last->time_s) return;
    if (now.time_s > latest_s_) {
      if (incarnation.last) add_leg(*incarnation.last, now, row.mode());
      latest_s_ = now.time_s;
      totals_.last_mode = row.mode();
      totals_.last_row_s = now.time_s;
      ++totals_.filter.all;
      if (row.filter_acted()) ++totals_.filter.acted;
      if (row.mode() == v1::MODE_RECOVER) totals_.was_exempt = true;
    }
    incarnation.last = now;

    if (!row.has_status()) return;
    const v1::Status& status = row.status();
    incarnation.status = status;
    if (status.has_age_of_information_s()) age_s_.add(status.age_of_information_s());
    if (status.has_twin() && !twin_since_s_) twin_since_s_ = now.time_s;
  }

  [[nodiscard]] std::optional<double> twin_since_s() const { return twin_since_s_; }

  [[nodiscard]] AgentSummary summary() const {
    AgentSummary summary = totals_;
    summary.starts = incarnations_.size();
    summary.age_of_information_s = age_s_.value();
    summary.has_twin = twin_since_s_.has_value();
    for (const auto& [id, incarnation] : incarnations_) {
      summary.bytes_sent += incarnation.status.bytes_sent();
      summary.messages_heard += incarnation.status.messages_heard();
      summary.messages_lost += incarnation.status.messages_lost();
      summary.messages_rejected += incarnation.status.messages_rejected();
      summary.missed_ticks += incarnation.status.missed_ticks();
    }
    return summary;
  }

 private:
  struct Incarnation {
    std::optional<TrackRow> last;
    v1::Status status;
  };

  void add_leg(const TrackRow& from, const TrackRow& to, v1::Mode mode) {
    const double time_s = to.time_s - from.time_s;
    const double new_s = to.time_s - latest_s_;
    const double length_m = (to.position - from.position).norm();
    if (to.covering) totals_.covered_s += new_s;
    if (is_resting(mode)) totals_.resting_s += new_s;
    totals_.distance_m += length_m * (new_s / time_s);
    totals_.top_speed_mps = std::max(totals_.top_speed_mps, length_m / time_s);
  }

  AgentSummary totals_;
  std::map<std::uint32_t, Incarnation> incarnations_;
  double latest_s_ = -HUGE_VAL;
  Mean age_s_;
  std::optional<double> twin_since_s_;
};

}  // namespace ergoswarm
