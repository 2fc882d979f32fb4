#include "ergoswarm/report/summary.h"

#include "ergoswarm/report/recording.h"
#include "ergoswarm/report/scoring/analysis.h"

namespace ergoswarm {

RunSummary summarise(const std::filesystem::path& recording) {
  return analyse(Recording(recording)).summary;
}

}  // namespace ergoswarm
