#include "ergoswarm/mission/load/describe/warnings.h"

#include <gmock/gmock.h>

#include "ergoswarm/mission/load/describe/describe.h"
#include "ergoswarm/mission/load/load.h"

namespace ergoswarm {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

v1::Mission plain_field(const std::string& setting) {
  return parse_mission(R"(duration: 200
area: {size: [200, 200]}
target: [{gaussian: {mean: [60, 70], sigma: 20}}, {uniform: {}}]
agents: [{name: scout, count: 2, max_speed: 10}]
)",
                       "field.yaml", {.settings = {setting}})
      .mission;
}

TEST(Warnings, NameAGaussianThatMissesTheAreaButNotOneAtItsEdge) {
  EXPECT_THAT(mission_warnings(plain_field("target.0.gaussian.mean=[600, 700]")),
              ElementsAre(HasSubstr("not in the area: target.0;")));
  EXPECT_THAT(mission_warnings(plain_field("target.0.gaussian.mean=[220, 220]")), IsEmpty());
}

TEST(Warnings, NameAnEventWhoseGaussianMissesTheArea) {
  EXPECT_THAT(mission_warnings(plain_field("events=[{at: 70, target: [{uniform: {}}, "
                                           "{gaussian: {mean: [4e6, -3e6], sigma: 60}}]}]")),
              ElementsAre(HasSubstr("a Gaussian of the target at 70 s")));
}

TEST(Warnings, ANarrowLinkShowsItsRealPeriodAndWarnsOnlyOfNearSilence) {
  const v1::Mission slow = plain_field("comms.bandwidth=49");
  EXPECT_THAT(describe_mission(slow), HasSubstr("every 30 s"));
  EXPECT_THAT(mission_warnings(slow), IsEmpty());
  EXPECT_THAT(mission_warnings(plain_field("comms.bandwidth=1")),
              ElementsAre(HasSubstr("share only every 1470 s")));
}

}  // namespace
}  // namespace ergoswarm
