#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <random>
#include <vector>

#include <Eigen/Core>

namespace ergoswarm {

/// Seeded draws for offline plans.
class Luck {
 public:
  explicit Luck(std::uint64_t seed) : random_(seed) {}

  /// From 0 to 1.
  [[nodiscard]] double share() { return std::uniform_real_distribution()(random_); }

  [[nodiscard]] Eigen::MatrixXd normal(Eigen::Index rows, Eigen::Index columns) {
    Eigen::MatrixXd draws(rows, columns);
    for (double& draw : draws.reshaped()) draw = normal_(random_);
    return draws;
  }

  /// Indices in proportion to their weights, which add up to 1. Any run of them is spread evenly.
  [[nodiscard]] std::vector<int> rows_by_weight(const Eigen::VectorXd& weights, int count) {
    std::vector<double> sums(weights.size());
    std::partial_sum(weights.begin(), weights.end(), sums.begin());
    std::vector<int> rows(count);
    double place = share();
    for (int& row : rows) {
      place = std::fmod(place + std::numbers::phi, 1);
      row = static_cast<int>(std::lower_bound(sums.begin(), sums.end() - 1, place) - sums.begin());
    }
    return rows;
  }

 private:
  std::mt19937_64 random_;
  std::normal_distribution<double> normal_;
};

}  // namespace ergoswarm
