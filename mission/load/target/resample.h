#pragma once

#include "ergoswarm/mission/load/raster/raster.h"
#include "ergoswarm/mission/load/target/mass_grid.h"
#include "ergoswarm/mission/load/target/placement.h"

// A raster's values, which here are masses, into cells over the area's box. Each cell's mass is
// shared among the new ones by how much of it they cover, so none is lost or made.
namespace ergoswarm {

/// The whole raster, the right way up. One that a layer can hold keeps its cells.
[[nodiscard]] MassGrid stretch_raster(const Raster& masses);

/// The part of a raster with a position that lies on the box. Only those rows are read.
[[nodiscard]] MassGrid reproject_raster(const Raster& masses, const Placement& placement,
                                        const Box& box);

}  // namespace ergoswarm
