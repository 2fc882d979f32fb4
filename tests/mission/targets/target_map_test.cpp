#include "ergoswarm/mission/model/target/target_map.h"

#include <numeric>

#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/planner/target.h"
#include "ergoswarm/tests/mission/targets/target_files.h"

namespace ergoswarm {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

class TargetOnTheGround : public TargetFiles {
 protected:
  // Only the west third is free.
  void wall_off_the_east() {
    add_rectangle(*area.mutable_outline(), {0, 0}, {300, 200});
    add_rectangle(*area.mutable_free(), {0, 0}, {100, 200});
  }
};

TEST(EnclosedShares, AreTheAreaOfEachCellInsideTheRingsWithoutTheirHoles) {
  const Box box{2, {10, 20, 0}, {14, 22, 0}};
  EXPECT_THAT(enclosed_shares({{{10, 20}, {14, 20}, {14, 22}}}, box, 2, 2),
              ElementsAre(0.5, 1, 0, 0.5));
  const Ring beyond = {{0, 0}, {99, 0}, {99, 99}, {0, 99}};
  const Ring hole = {{13, 21}, {13, 21.5}, {14, 21.5}, {14, 21}};
  EXPECT_THAT(enclosed_shares({beyond, hole}, box, 2, 2), ElementsAre(1, 1, 1, 0.75));
}

TEST_F(TargetOnTheGround, TheMapHasTheCoefficientsOfTheExactTargetInEveryDimension) {
  const std::vector<std::pair<v1::Area, std::string>> cases = {
      {box_between({-50}, {150}),
       "[{gaussian: {mean: 130, sigma: 25}, weight: 2}, {grid: [1, 0, 3]}, {samples: [7, 150]}]"},
      {box_between({-100, 500}, {200, 700}),
       "[{gaussian: {mean: [170, 560], cov: [[900, 500], [500, 400]]}, weight: 3}, {uniform: {}},"
       " {grid: [[0, 1, 0], [5, 0, 2]]}, {samples: [[0, 600], [200, 700], [999, 0]], weight: "
       "0.2}]"},
      {box_between({0, 0, 0}, {40, 30, 20}),
       "[{gaussian: {mean: [10, 20, 3], sigma: [4, 5, 3]}}, {grid: [[[1, 0]], [[0, 3]]]}]"},
  };
  for (const auto& [box, layers] : cases) {
    area = box;
    v1::Mission mission = mission_with(layers);
    const int axes = box.upper_size();
    const Basis basis(area_box(mission), {5, axes > 1 ? 5 : 1, axes > 2 ? 5 : 1});
    const Coefficients exact = target_coefficients(mission, basis);
    const TargetMap map = map_target(mission);
    EXPECT_LT((grid_layer(basis, map.cells, map.mass) - exact).lpNorm<Eigen::Infinity>(), 3e-3)
        << layers;
  }
}

TEST_F(TargetOnTheGround, ALayerHasUnitMassInTheOutlineAndLosesWhatIsNotFree) {
  add_rectangle(*area.mutable_outline(), {0, 0}, {200, 200});
  add_rectangle(*area.mutable_free(), {0, 0}, {50, 200});
  const TargetMap map = map_target(mission_with(
      "[{uniform: {}}, {gaussian: {mean: [50, 100], sigma: 10}, weight: 2}, {grid: [[1, 3, 9]]},"
      " {samples: [[10, 10], [90, 10], [250, 10]]}]"));
  EXPECT_THAT(map.layer_mass, Pointwise(DoubleNear(1e-3), {0.25, 0.5, 0.125, 0.5}));
  EXPECT_NEAR(std::reduce(map.mass.begin(), map.mass.end()), 1.875, 2e-3);
}

TEST_F(TargetOnTheGround, AGaussianNarrowerThanACellKeepsItsMassAndPlace) {
  const TargetMap map =
      map_target(mission_with("[{gaussian: {mean: [210.3, 40.1], sigma: 1e-5}}]"));
  EXPECT_NEAR(map.layer_mass[0], 1, 0.01);
  EXPECT_THAT(centroid_of_map(map), IsWithin(0.01, 210.3, 40.1));
}

TEST_F(TargetOnTheGround, ATargetThatIsAllBehindAWallIsRefused) {
  wall_off_the_east();
  folder.write("east.csv", "0,0,1\n");
  for (const std::string layer : {"gaussian: {mean: [250, 100], sigma: 5}", "samples: [[200, 9]]",
                                  "grid: [[0, 0, 1]]", "file: east.csv"}) {
    EXPECT_THAT(refusal_of([&] { mission_with("[{" + layer + "}]"); }),
                HasSubstr("target.0: no mass inside the free area"));
    EXPECT_EQ(mission_with("[{" + layer + "}, {uniform: {}}]").target_size(), 2);
  }
}

TEST_F(TargetOnTheGround, TheRefusalOfAGaussianGivesTheBoxWhereverItStarts) {
  area = box_between({-10, 4'380'220}, {9.2, 4'380'487});
  EXPECT_THAT(refusal_of([&] { mission_with("[{gaussian: {mean: [0, 0], sigma: 5}}]"); }),
              HasSubstr("overlaps [-10, 9.2] x [4380220, 4380487], in metres"));
}

TEST_F(TargetOnTheGround, MeansAndSamplesMayBeGivenAsLatAndLon) {
  put_on_earth({0, 30});
  const v1::Mission mission = mission_with(
      "[{gaussian: {mean: {lat: 0.001, lon: 30.002}, sigma: 5}}, {samples: [{lat: 0, lon: "
      "30.001}]}]");
  EXPECT_THAT(to_point(mission.target(0).gaussian().mean()), IsWithin(0.01, 222.64, 110.57));
  EXPECT_THAT(to_point(mission.target(1).samples().coordinates()), IsWithin(0.01, 111.32, 0));
}

}  // namespace
}  // namespace ergoswarm
