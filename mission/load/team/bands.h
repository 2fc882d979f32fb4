#pragma once

#include <filesystem>
#include <string>

#include "ergoswarm/mission/model/bands/band_rules.h"

// The file of learned bands, which docs/bands.md describes.
namespace ergoswarm {

/// Its bands, for set_bands(). Throws BadInput, with the file and the line, if it is malformed or
/// for other groups or modes than the mission's.
[[nodiscard]] Allocation load_bands(const std::filesystem::path& file, const v1::Mission& mission);

/// What load_bands() reads as that allocation. Each band must be for one whole group, and every
/// group must have one.
[[nodiscard]] std::string bands_file_text(const Allocation& allocation, const v1::Mission& mission);

}  // namespace ergoswarm
