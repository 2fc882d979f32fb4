#include "ergoswarm/deploy/keys/private_folder.h"

#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/report/files/run_folder.h"

namespace ergoswarm {

namespace fs = std::filesystem;

void make_private_folder(const fs::path& folder) {
  try {
    fs::create_directories(folder);
    const fs::perms granted = fs::status(folder).permissions();
    if ((granted & (fs::perms::group_all | fs::perms::others_all)) == fs::perms::none) return;
    if (!fs::is_empty(folder)) {
      fail_in_file(folder,
                   "holds other files and is open to other users; expected a new or empty folder "
                   "for secret keys, or one of mode 700");
    }
    fs::permissions(folder, fs::perms::owner_all);
  } catch (const fs::filesystem_error& error) {
    refuse_as_unwritable(folder, error.code());
  }
}

}  // namespace ergoswarm
