#pragma once

#include <vector>

namespace ergoswarm {

/// A figure over time.
struct History {
  std::vector<double> time_s;
  std::vector<double> value;

  void add(double at_s, double figure) {
    time_s.push_back(at_s);
    value.push_back(figure);
  }
};

}  // namespace ergoswarm
