#pragma once

#include <filesystem>

namespace ergoswarm {

/// Makes a folder of mode 700, or gives an empty one that mode. Throws BadInput if it cannot, or if
/// the folder is open to others and has files in it, whose readers that would shut out.
void make_private_folder(const std::filesystem::path& folder);

}  // namespace ergoswarm
