#include "ergoswarm/consensus/sums.h"

#include <Eigen/Core>
#include <gtest/gtest.h>

namespace ergoswarm {
namespace {

// Whole numbers, so that the plain sums are exact however they are compiled.
TEST(Sums, MatchPlainOnesAtEverySizeAndTouchNothingBeyond) {
  constexpr int kRoom = 40;
  const Eigen::VectorXf x = Eigen::VectorXf::LinSpaced(kRoom, 1, kRoom);
  const Eigen::VectorXf y = x.cwiseAbs2();
  for (int size = 0; size < kRoom; ++size) {
    Eigen::VectorXd wide = y.cast<double>();
    Eigen::VectorXf narrow = y;
    Eigen::VectorXf expected = y;

    sums::add(size, x.data(), wide.data());
    expected.head(size) += x.head(size);
    EXPECT_EQ(wide, expected.cast<double>()) << size;

    sums::add_blend(size, 3, x.data(), -2, y.data(), narrow.data());
    expected.head(size) = 3 * x.head(size) - y.head(size);
    EXPECT_EQ(narrow, expected) << size;
  }
}

}  // namespace
}  // namespace ergoswarm
