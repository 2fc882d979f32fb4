#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "ergoswarm/proto/gateway.pb.h"

// A sketch is all that operators have drawn, in order, so that each step can be undone.
namespace ergoswarm {

/// In the order of their numbers.
inline constexpr std::array<std::string_view, 4> kBrushNames = {"attract", "repel", "erase",
                                                                "demonstrate"};

/// The marks that count now. They point into the sketch.
[[nodiscard]] std::vector<const v1::Mark*> strokes_in(const v1::Sketch& sketch);
[[nodiscard]] std::vector<const v1::Mark*> keep_outs_in(const v1::Sketch& sketch);

[[nodiscard]] inline bool concerns_keep_outs(const v1::Mark& mark) {
  return mark.has_keep_out() || mark.has_lift();
}

/// Gives the mark its id. Only the latest clear and the latest lift can be undone. Throws BadInput
/// if the sketch is full, or there is no such keep-out to lift.
void add_mark(v1::Sketch& sketch, v1::Mark mark);

void drop_keep_outs(v1::Sketch& sketch);

}  // namespace ergoswarm
