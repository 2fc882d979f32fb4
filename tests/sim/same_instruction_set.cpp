#include <stdexcept>

#include <gtest/gtest.h>

#include "ergoswarm/planner/simd.h"

namespace ergoswarm {
namespace {

// Paths amplify the last bit, so a seed means the same flight only on the same instruction set.
class SameInstructionSet : public testing::Environment {
  void SetUp() override {
    try {
      pin_simd_target("AVX2");
    } catch (const std::invalid_argument&) {
      GTEST_LOG_(INFO) << "this machine has no AVX2, so its flights are its own";
    }
  }
};

const auto* const kSameInstructionSet = testing::AddGlobalTestEnvironment(new SameInstructionSet);

}  // namespace
}  // namespace ergoswarm
