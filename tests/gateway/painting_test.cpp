#include <gmock/gmock.h>

#include "ergoswarm/gateway/painting/sketch.h"
#include "ergoswarm/gateway/painting/sketch_renderer.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/mission/model/target/target_map.h"
#include "ergoswarm/planner/metric.h"
#include "ergoswarm/planner/target.h"
#include "ergoswarm/tests/mission/missions.h"

namespace ergoswarm {
namespace {

using Stroke = v1::Mark::Stroke;

const Spot kPeak(50, 50);
const Spot kCorner(175, 80);

class Painting : public testing::Test {
 protected:
  void draw(Stroke::Brush brush, const Ring& path, double radius_m = 15, double weight = 0) {
    v1::Mark mark;
    Stroke& stroke = *mark.mutable_stroke();
    stroke.set_brush(brush);
    stroke.set_radius_m(radius_m);
    stroke.set_weight(weight);
    for (const Spot& spot : path) {
      stroke.mutable_points()->add_x(spot.x());
      stroke.mutable_points()->add_y(spot.y());
    }
    add_mark(sketch, mark);
  }

  void clear() {
    v1::Mark mark;
    mark.set_clear(true);
    add_mark(sketch, mark);
  }

  [[nodiscard]] v1::Instruction::Target target() const {
    return SketchRenderer(mission).target_of(sketch);
  }

  [[nodiscard]] v1::Mission repainted() const {
    v1::Instruction instruction;
    *instruction.mutable_target() = target();
    EXPECT_TRUE(can_follow(mission, instruction));
    return amended(mission, &instruction.target(), nullptr);
  }

  // Of the target as an agent rebuilds it, seen from above.
  [[nodiscard]] double share_near(const Spot& spot, double radius_m = 25) const {
    const TargetMap map = map_target(repainted());
    double near = 0;
    double all = 0;
    for (size_t cell = 0; cell < map.mass.size(); ++cell) {
      all += map.mass[cell];
      if ((map.centre(cell).head<2>() - spot).norm() < radius_m) near += map.mass[cell];
    }
    return near / all;
  }

  v1::Mission mission =
      small_mission({"target=[{gaussian: {mean: [50, 50], sigma: 10}}, {uniform: {}}]"});
  v1::Sketch sketch;
};

TEST_F(Painting, StaysSmallForASearchThatPlansWithManyModes) {
  mission =
      small_mission({"search={}", "agents=[{name: scout, max_speed: 10, sensor: {radius: 1}}]"});
  for (const int axis : {0, 1}) mission.mutable_planner()->set_modes(axis, 128);
  draw(Stroke::BRUSH_ATTRACT, {kCorner});
  EXPECT_GT(share_near(kCorner, 20), 0.95);
  EXPECT_LT(target().ByteSizeLong(), 4700);
}

TEST_F(Painting, AttractTakesAllAndTheBlendGivesSomeBack) {
  draw(Stroke::BRUSH_ATTRACT, {kCorner});
  EXPECT_GT(share_near(kCorner), 0.9);
  const Coefficients painted = planning_target(repainted());

  sketch.set_mission_share(0.25);
  const Coefficients expected = 0.75 * painted + 0.25 * planning_target(mission);
  EXPECT_LT((planning_target(repainted()) - expected).cwiseAbs().maxCoeff(), 2e-3);
  sketch.set_mission_share(1);
  EXPECT_EQ(target().layers_size(), 0);
}

TEST_F(Painting, IsUnderAKilobyteHoweverMuchIsDrawn) {
  for (int i = 0; i < 100; ++i) draw(Stroke::BRUSH_ATTRACT, {Spot(i * 37 % 200, i * 53 % 100)}, 2);
  EXPECT_LT(target().ByteSizeLong(), 900);
}

TEST_F(Painting, RepelAloneCutsTheMissionsTargetAndALaterStrokeCoversAnEarlier) {
  draw(Stroke::BRUSH_REPEL, {kPeak}, 35);
  EXPECT_LT(share_near(kPeak), 0.005);
  draw(Stroke::BRUSH_ATTRACT, {kPeak}, 10);
  EXPECT_GT(share_near(kPeak), 0.9);
  draw(Stroke::BRUSH_ERASE, {kPeak}, 35);
  EXPECT_EQ(target().layers_size(), 0);
}

TEST_F(Painting, RepellingTheWholeTargetSendsTheTeamElsewhereButNotNowhere) {
  mission = small_mission({"target=[{gaussian: {mean: [50, 50], sigma: 5}}]"});
  draw(Stroke::BRUSH_REPEL, {kPeak}, 40);
  EXPECT_GT(share_near({150, 50}, 50), 0.45);
  draw(Stroke::BRUSH_REPEL, {kPeak}, 200);
  EXPECT_THROW(std::ignore = target(), BadInput);
}

TEST_F(Painting, DemonstrationsAreTheWeightedMeanOfTheirCoefficients) {
  const Ring lingering{{30, 30}, {30, 30}, {30, 30}, {40, 30}};
  draw(Stroke::BRUSH_DEMONSTRATE, lingering, 0, 3);
  draw(Stroke::BRUSH_DEMONSTRATE, {kCorner}, 0, 1);
  const Basis basis = planning_basis(mission);
  const std::vector<Point> instants{{30, 30, 0}, {30, 30, 0}, {35, 30, 0}, {175, 80, 0}};
  EXPECT_LT(fourier_metric(basis, planning_target(repainted()), samples_layer(basis, instants)),
            1e-4);
}

TEST_F(Painting, ANegativeDemonstrationTakesItsWeightAway) {
  draw(Stroke::BRUSH_DEMONSTRATE, {kPeak}, 15, 1);
  draw(Stroke::BRUSH_DEMONSTRATE, {kCorner}, 15, 1);
  draw(Stroke::BRUSH_DEMONSTRATE, {kCorner}, 15, -0.5);
  EXPECT_NEAR(share_near(kCorner) / share_near(kPeak), 0.5, 0.02);
  draw(Stroke::BRUSH_DEMONSTRATE, {kCorner}, 15, -5);
  EXPECT_LT(share_near(kCorner), 0.005);
}

TEST_F(Painting, OnlyWhatIsOnFreeGroundCounts) {
  mission = small_mission({"area.keep_out=[{circle: {center: [100, 50], radius: 30}}]"});
  draw(Stroke::BRUSH_ATTRACT, {Spot(100, 50)}, 28);
  EXPECT_NEAR(share_near(kPeak, 15), 707.0 / (20'000 - 2827), 0.01);
  draw(Stroke::BRUSH_ATTRACT, {kCorner}, 10);
  EXPECT_GT(share_near(kCorner), 0.85);
}

TEST_F(Painting, ThatIsFencedInLaterLeavesAnEvenTargetAndNotItsRipples) {
  draw(Stroke::BRUSH_ATTRACT, {kPeak}, 12);
  const v1::Instruction::Target sent = target();
  const v1::Mission fenced =
      small_mission({"area.keep_out=[{circle: {center: [50, 50], radius: 25}}]"});
  EXPECT_TRUE(amended(fenced, &sent, nullptr).target(0).has_uniform());
}

TEST_F(Painting, WorksOnALineAndInAVolume) {
  mission = small_mission({"area.size=[200]"});
  draw(Stroke::BRUSH_ATTRACT, {Spot(175, 0)});
  EXPECT_GT(share_near({175, 0}), 0.9);
  mission = small_mission({"area.size=[200, 100, 40]"});
  clear();
  draw(Stroke::BRUSH_ATTRACT, {kCorner});
  EXPECT_GT(share_near(kCorner), 0.9);
}

TEST_F(Painting, ClearingAgainAndAgainKeepsTheSketchSmallAndItsKeepOuts) {
  v1::Mark zone;
  zone.mutable_keep_out();
  add_mark(sketch, zone);
  for (int round = 0; round < 600; ++round) {
    draw(Stroke::BRUSH_ATTRACT, {kCorner});
    clear();
  }
  EXPECT_EQ(sketch.marks_size(), 3);
  EXPECT_EQ(keep_outs_in(sketch).size(), 1);
  sketch.mutable_marks()->RemoveLast();
  EXPECT_EQ(strokes_in(sketch).size(), 1);

  for (int more = 1; more < 500; ++more) draw(Stroke::BRUSH_ATTRACT, {kCorner});
  EXPECT_THROW(draw(Stroke::BRUSH_ATTRACT, {kCorner}), BadInput);
}

TEST_F(Painting, AgentsRefuseASpectrumThatIsNoDistribution) {
  draw(Stroke::BRUSH_ATTRACT, {kCorner});
  v1::Instruction sound;
  *sound.mutable_target() = target();
  std::vector<v1::Instruction> bad(4, sound);
  const auto spectrum = [&](int i) {
    return bad[i].mutable_target()->mutable_layers(0)->mutable_spectrum();
  };
  spectrum(0)->set_levels(0, 0);
  spectrum(1)->set_levels(7, 1'000'000);
  spectrum(2)->add_levels(0);
  spectrum(3)->set_modes(0, 1 << 30);
  for (const v1::Instruction& instruction : bad) EXPECT_FALSE(can_follow(mission, instruction));
}

}  // namespace
}  // namespace ergoswarm
