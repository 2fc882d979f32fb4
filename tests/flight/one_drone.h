#pragma once

#include <gmock/gmock.h>

#include "ergoswarm/tests/flight/airfield.h"

namespace ergoswarm {

/// One drone under each make of autopilot, in virtual time.
class OneDrone : public testing::TestWithParam<TestAutopilot::Make> {
 protected:
  using Make = TestAutopilot::Make;
  using Mode = TestAutopilot::Mode;
  using Status = v1::VehicleStatus;

  Airfield& open(Airfield::Options options = {}) {
    options.makes = {GetParam()};
    return field_.emplace(std::move(options));
  }

  /// It has been covering for a while.
  Airfield& aloft(Airfield::Options options = {}) {
    Airfield& field = open(std::move(options));
    EXPECT_TRUE(field.launch()) << describe(field.status());
    field.run(20);
    return field;
  }

  [[nodiscard]] static bool is_px4() { return GetParam() == Make::kPx4; }

  void expect_silence_for(double seconds) {
    const auto heard = [this] {
      return field_->autopilot().setpoints + field_->autopilot().commands.size();
    };
    const size_t before = heard();
    field_->run(seconds);
    EXPECT_EQ(heard(), before);
  }

  void expect_landed_at(const Spot& place, double within_m, const std::string& reason) {
    ASSERT_TRUE(field_->run_until([&] { return is_parked(field_->status().stage()); }))
        << describe(field_->status());
    EXPECT_FALSE(field_->autopilot().is_armed());
    EXPECT_EQ(field_->autopilot().height_m(), 0);
    EXPECT_LT((field_->place() - place).norm(), within_m);
    EXPECT_THAT(field_->status().reason(), testing::HasSubstr(reason));
  }

  /// Flies until the keep-out is between it and its pad.
  void get_behind_keep_out() {
    ASSERT_TRUE(
        field_->run_until([&] { return (field_->place() - Spot(95, 60)).norm() < 15; }, 400));
  }

  void TearDown() override { EXPECT_THAT(field_->autopilot().offences, testing::IsEmpty()); }

  std::optional<Airfield> field_;
};

}  // namespace ergoswarm
