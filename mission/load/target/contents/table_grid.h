#pragma once

#include <filesystem>

#include "ergoswarm/mission/load/raster/raster.h"
#include "ergoswarm/mission/load/target/contents/columns.h"
#include "ergoswarm/mission/model/table/table_header.h"

namespace ergoswarm {

/// A table's numbers as cells, without the labels that pandas, R or a spreadsheet put around them.
/// Labels that are coordinates give it a position.
[[nodiscard]] Raster read_table_grid(const std::filesystem::path& file, const TableHeader& header,
                                     const BareNumbers& numbers);

}  // namespace ergoswarm
