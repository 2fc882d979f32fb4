#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/report/html/target_picture.h"
#include "ergoswarm/tests/report/made_up_run.h"

namespace ergoswarm {
namespace {

WavePicture picture_of_mode(const v1::Mission& mission, int mode) {
  return wave_picture(mission, Coefficients::Unit(planning_basis(mission).size(), mode), 2);
}

// In two cells, the first wave is √2 cos(π/4) and its opposite.
TEST(WavePicture, IsSignedAlongALine) {
  EXPECT_TRUE(picture_of_mode(mission_in({10}), 1).values.isApprox(Eigen::Array2d(1, -1)));
}

TEST(WavePicture, ShowsAVolumeFromAbove) {
  const v1::Mission mission = mission_in({10, 10, 10});
  EXPECT_TRUE(picture_of_mode(mission, 2).values.isApprox(Eigen::Array4d(1, 1, -1, -1)));
  EXPECT_TRUE(picture_of_mode(mission, 4).values.isZero());
}

TEST(WavePicture, FollowsThePlannersFrame) {
  v1::Mission mission = mission_in({10, 10});
  auto& frame = *mission.mutable_planner()->mutable_frame();
  frame.set_yaw_rad(std::numbers::pi / 2);
  for (const double lower : {0, -10}) {
    frame.add_lower(lower);
    frame.add_upper(lower + 10);
  }
  EXPECT_TRUE(picture_of_mode(mission, 1).values.isApprox(Eigen::Array4d(1, 1, -1, -1)));
}

}  // namespace
}  // namespace ergoswarm
