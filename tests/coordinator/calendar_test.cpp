#include "ergoswarm/coordinator/core/calendar.h"

#include <gtest/gtest.h>

namespace ergoswarm {
namespace {

TEST(Calendar, IsFullOnlyWhereEnoughBookingsOverlap) {
  Calendar calendar(2);
  calendar.book({0, 10});
  EXPECT_FALSE(calendar.clash({0, 10}));

  calendar.book({2, 4});
  calendar.book({7, 20});
  EXPECT_FALSE(calendar.clash({4, 7}));
  EXPECT_FALSE(calendar.clash({10, 30}));
  const Calendar::Span full = calendar.clash({3, 8}).value();
  EXPECT_EQ(full.from, 2);
  EXPECT_EQ(full.to, 10);
}

TEST(Calendar, IgnoresAnEmptyBooking) {
  Calendar calendar(1);
  calendar.book({5, 5});
  calendar.book({9, 3});
  EXPECT_FALSE(calendar.clash({0, 10}));
}

}  // namespace
}  // namespace ergoswarm
