#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <random>
#include <span>
#include <string_view>
#include <vector>

#include <Eigen/Core>

#include "ergoswarm/mission/model/bands/band_rules.h"

namespace ergoswarm {

/// A way to describe a team's bands by numbers that can be learned, with a column for each group.
class BandForm {
 public:
  /// Two tries at the bands, each as weights with a column for each group.
  struct Duel {
    std::array<Eigen::MatrixXd, 2> weights;
    /// Added to the parameters, it makes them more like the first try and less like the second.
    Eigen::MatrixXd toward_first;
  };

  virtual ~BandForm() = default;

  [[nodiscard]] virtual Eigen::MatrixXd first_parameters() const = 0;
  [[nodiscard]] virtual Duel draw(const Eigen::MatrixXd& parameters,
                                  std::mt19937_64& random) const = 0;
  [[nodiscard]] virtual Eigen::MatrixXd weights(const Eigen::MatrixXd& parameters) const = 0;
};

struct NamedForm {
  std::string_view name;
  /// What is learned for each group, in words.
  std::string_view meaning;
  std::unique_ptr<BandForm> (*make)(const v1::Mission&);
};

/// The first is the default.
[[nodiscard]] std::span<const NamedForm> band_forms();

/// The agents of each group, in the mission's order.
[[nodiscard]] std::vector<std::vector<std::uint32_t>> groups_of(const v1::Mission& mission);

/// The weights that `auto` gives, with a column for each group.
[[nodiscard]] Eigen::MatrixXd auto_weights(const v1::Mission& mission);

/// A band for each group, from its column.
[[nodiscard]] Allocation to_allocation(const v1::Mission& mission, const Eigen::MatrixXd& weights);

}  // namespace ergoswarm
