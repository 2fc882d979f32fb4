#pragma once

#include <string>

#include "ergoswarm/report/scoring/search/search_summary.h"

namespace ergoswarm {

/// As in "simulated find by scout-2 at [120.5, 88.0]". It leaves out the time.
[[nodiscard]] std::string find_text(const ToldFind& find);

/// As in "[120.5, 88.0] ± 4.2 m, by scout-2".
[[nodiscard]] std::string estimate_text(const ToldEstimate& estimate);

/// The lines of summary_text() about a search.
[[nodiscard]] std::string search_text(const SearchSummary& search);

}  // namespace ergoswarm
