#include "ergoswarm/deploy/local/launch_folder.h"

#include <cstdlib>
#include <string>
#include <system_error>

#include "ergoswarm/report/files/run_folder.h"

namespace ergoswarm {

LaunchFolder::LaunchFolder(const std::filesystem::path& parent) {
  std::string folder = std::filesystem::absolute(parent / kLaunchFolderPrefix).concat("XXXXXX");
  if (mkdtemp(folder.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot make " + folder);
  }
  path_ = folder;
}

LaunchFolder::~LaunchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace ergoswarm
