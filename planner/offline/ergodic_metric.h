#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "ergoswarm/planner/basis.h"
#include "ergoswarm/planner/offline/distribution.h"

namespace ergoswarm {

/// How far some points, which all count the same, are from being spread as a target is.
class ErgodicMetric {
 public:
  struct Options {
    /// For `fourier`.
    Modes modes{10, 10, 10};
    /// The target's own in that basis, if they are known better than its samples give them.
    std::optional<Coefficients> coefficients;
    /// For the rest: the standard deviation of their Gaussians. By default each chooses its own.
    /// Sinkhorn's ε is twice its square.
    std::optional<double> bandwidth;
    /// How many points it will be asked about. The default bandwidths depend on it.
    int points = 100;
  };

  virtual ~ErgodicMetric() = default;

  /// Sets `gradient` to the slope at each point. It may start from what the last call found.
  [[nodiscard]] virtual double evaluate(const Points& points, Points& gradient) = 0;

  /// The same, but with the field that flow matching follows, uphill, in place of the gradient.
  [[nodiscard]] virtual double flow(const Points& points, Points& field) {
    return evaluate(points, field);
  }

  /// Absent for `fourier`.
  [[nodiscard]] virtual std::optional<double> bandwidth() const { return std::nullopt; }
};

struct MetricKind {
  std::string_view name;
  /// Whether it is 0 for a perfect match, and else positive. Only such a metric can have a bound.
  bool is_distance;
  std::unique_ptr<ErgodicMetric> (*make)(const Distribution&, const ErgodicMetric::Options&);
};

/// The first is the default.
[[nodiscard]] std::span<const MetricKind> metric_kinds();

/// Keeps a reference to the target. Throws std::invalid_argument for an unknown name, or options
/// that do not suit the target.
[[nodiscard]] std::unique_ptr<ErgodicMetric> make_metric(std::string_view name,
                                                         const Distribution& target,
                                                         const ErgodicMetric::Options& options);

}  // namespace ergoswarm
