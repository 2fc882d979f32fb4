#pragma once

#include <string>
#include <vector>

#include "ergoswarm/report/summary.h"

namespace ergoswarm {

/// A sentence for each limit of batteries, slots or numbers that the run broke.
[[nodiscard]] std::vector<std::string> energy_breaches(const RunSummary& summary);

/// The lines of summary_text() about energy. Empty if no member has a battery.
[[nodiscard]] std::string energy_text(const RunSummary& summary);

}  // namespace ergoswarm
