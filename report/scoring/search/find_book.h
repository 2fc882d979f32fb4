#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ergoswarm/proto/telemetry.pb.h"
#include "ergoswarm/report/scoring/search/search_summary.h"

namespace ergoswarm {

/// What agents have said that they found, gathered from their rows, which may come in any order.
class FindBook {
 public:
  /// A detector that never stops must not fill the memory. Beyond this the oldest are forgotten.
  static constexpr size_t kMostKept = 1000;

  struct Estimate {
    std::uint32_t agent = 0;
    double time_s = 0;
    v1::Estimate place;
  };

  /// Keeps a reference to the mission.
  explicit FindBook(const v1::Mission& mission);

  /// Returns the finds that are of things not known before.
  std::vector<ToldFind> add(const v1::Telemetry& row);

  /// The first find of each thing, the earliest first.
  [[nodiscard]] const std::vector<v1::Find>& finds() const { return finds_; }

  /// In a localisation: the newest, and of equally new ones the surest.
  [[nodiscard]] const std::optional<Estimate>& estimate() const { return estimate_; }

  [[nodiscard]] Discoveries discoveries() const;

 private:
  [[nodiscard]] Whereabouts whereabouts(std::uint32_t agent, double time_s, const Spot& spot) const;
  [[nodiscard]] ToldFind told(const v1::Find& find) const;
  [[nodiscard]] bool take(const v1::Find& find);

  const v1::Mission& mission_;
  double near_m_;
  std::vector<v1::Find> finds_;
  std::optional<Estimate> estimate_;
};

}  // namespace ergoswarm
