#include "ergoswarm/planner/offline/ergodic_metric.h"

#include <array>
#include <cmath>
#include <stdexcept>

#include "ergoswarm/planner/offline/named.h"

namespace ergoswarm {

std::unique_ptr<ErgodicMetric> make_fourier_metric(const Distribution&,
                                                   const ErgodicMetric::Options&);
std::unique_ptr<ErgodicMetric> make_kernel_metric(const Distribution&,
                                                  const ErgodicMetric::Options&);
std::unique_ptr<ErgodicMetric> make_mmd_metric(const Distribution&, const ErgodicMetric::Options&);
std::unique_ptr<ErgodicMetric> make_stein_metric(const Distribution&,
                                                 const ErgodicMetric::Options&);
std::unique_ptr<ErgodicMetric> make_sinkhorn_metric(const Distribution&,
                                                    const ErgodicMetric::Options&);

std::span<const MetricKind> metric_kinds() {
  static constexpr std::array kKinds = {
      MetricKind{"fourier", true, make_fourier_metric},
      MetricKind{"kernel", false, make_kernel_metric},
      MetricKind{"mmd", true, make_mmd_metric},
      MetricKind{"stein", false, make_stein_metric},
      MetricKind{"sinkhorn", true, make_sinkhorn_metric},
  };
  return kKinds;
}

std::unique_ptr<ErgodicMetric> make_metric(std::string_view name, const Distribution& target,
                                           const ErgodicMetric::Options& options) {
  const double bandwidth = options.bandwidth.value_or(1);
  if (!(bandwidth > 0) || !std::isfinite(bandwidth) || options.points < 1) {
    throw std::invalid_argument("bandwidth and points must be positive");
  }
  return row_named(metric_kinds(), name, "metric").make(target, options);
}

}  // namespace ergoswarm
