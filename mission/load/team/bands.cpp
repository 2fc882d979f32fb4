#include "ergoswarm/mission/load/sections.h"

namespace ergoswarm {

void read_bands(const Setting& setting, v1::Mission& /*mission*/) {
  if (setting.given() && !setting.is("none")) setting.refuse("none");
}

}  // namespace ergoswarm
