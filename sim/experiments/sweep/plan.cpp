#include "ergoswarm/sim/experiments/sweep/plan.h"

#include <algorithm>
#include <limits>

#include <fmt/core.h>

#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

// The page has a row for each combination, and the folder a file for each run.
constexpr size_t kMostCombinations = 10'000;
constexpr size_t kMostRuns = 1'000'000;

}  // namespace

void SweepPlan::check() const {
  size_t product = 1;
  for (const auto& [key, key_values] : variations) {
    if (std::ranges::count(variations, key, &Variation::key) > 1) {
      throw BadInput(
          fmt::format("--vary: got {} twice; expected all its values in one list", shown(key)));
    }
    product *= key_values.size();
    if (product == 0 || product > kMostCombinations) {
      throw BadInput(fmt::format("--vary: got {} combinations by {}; expected 1 to {}", product,
                                 shown(key), kMostCombinations));
    }
  }
  if (seeds == 0 || seeds > kMostRuns / product) {
    throw BadInput(fmt::format("--seeds: got {}; expected 1 to {}, as a sweep has at most {} runs",
                               seeds, kMostRuns / product, kMostRuns));
  }
  if (seeds - 1 > std::numeric_limits<std::uint64_t>::max() - first_seed) {
    throw BadInput(fmt::format(
        "--seeds: {} seeds from {} pass the largest; expected a lower --seed", seeds, first_seed));
  }
}

size_t SweepPlan::combinations() const {
  size_t product = 1;
  for (const Variation& variation : variations) product *= variation.values.size();
  return product;
}

std::vector<std::string> SweepPlan::values(size_t combination) const {
  std::vector<std::string> chosen;
  size_t stride = combinations();
  for (const Variation& variation : variations) {
    stride /= variation.values.size();
    chosen.push_back(variation.values[combination / stride % variation.values.size()]);
  }
  return chosen;
}

std::vector<std::string> SweepPlan::settings(size_t combination) const {
  std::vector<std::string> chosen = values(combination);
  for (size_t i = 0; i < chosen.size(); ++i) chosen[i].insert(0, variations[i].key + '=');
  return chosen;
}

std::string SweepPlan::describe(size_t run) const {
  std::string text;
  for (const std::string& setting : settings(combination_of(run))) text += shown(setting) + ", ";
  return text + fmt::format("seed={}", seed_of(run));
}

}  // namespace ergoswarm
