#include "ergoswarm/report/json/figure_json.h"

#include <nlohmann/json.hpp>

namespace ergoswarm {

nlohmann::ordered_json or_null(const std::optional<double>& figure) {
  return figure ? nlohmann::ordered_json(*figure) : nlohmann::ordered_json();
}

nlohmann::ordered_json history_json(const History& history) {
  return {{"time_s", history.time_s}, {"value", history.value}};
}

}  // namespace ergoswarm
