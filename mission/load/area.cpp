#include "ergoswarm/mission/load/sections.h"

namespace ergoswarm {

v1::Area read_area(const Setting& section) {
  const auto [size] = section.keys("size");
  v1::Area area;
  for (const Setting& side : size.items("lengths in metres", 1, 3)) {
    area.add_lower(0);
    area.add_upper(side.number(kLength));
  }
  return area;
}

}  // namespace ergoswarm
