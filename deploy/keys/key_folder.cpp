#include "ergoswarm/deploy/keys/key_folder.h"

#include <cerrno>
#include <cstring>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

#include "ergoswarm/deploy/keys/keyring_json.h"
#include "ergoswarm/deploy/keys/private_folder.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/text_encoding.h"
#include "ergoswarm/process/descriptor.h"
#include "ergoswarm/report/files/atomic_file.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMostKeyringBytes = 10'000'000;

void require_keys(const fs::path& folder) {
  std::error_code error;
  if (fs::is_regular_file(folder / kKeyringFile, error)) return;
  fail_in_file(folder, fmt::format("{}; expected a folder made by `ergoswarm keys make`",
                                   error == std::errc::permission_denied ? error.message()
                                                                         : "no keys here"));
}

void require_closed(const fs::path& path, fs::perms forbidden, std::string_view danger,
                    std::string_view safe_mode) {
  const fs::perms mode = fs::status(path).permissions();
  if ((mode & forbidden) == fs::perms::none) return;
  fail_in_file(path, fmt::format("its mode of {:o} lets other users {}; run `chmod {}` on it",
                                 static_cast<unsigned>(mode), danger, safe_mode));
}

// The sole right to write a folder's keys, for as long as this lasts.
class KeyWriter {
 public:
  explicit KeyWriter(const fs::path& folder)
      : file_(folder / kKeyringFile),
        folder_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
    if (folder_.number() < 0) fail_in_file(folder, std::strerror(errno));
    // Any other failure is a file system that has no locks, and must still be usable.
    while (flock(folder_.number(), LOCK_EX) != 0 && errno == EINTR) continue;
  }

  void write(const Keyring& keyring) const {
    write_file(file_, keyring_json(keyring), Readers::kOwner);
    // Or a power cut could undo the renaming, and with it a revocation.
    fsync(folder_.number());
  }

 private:
  fs::path file_;
  Descriptor folder_;
};

}  // namespace

bool holds_keys(const fs::path& folder) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(folder / kKeyringFile, ignored));
}

void make_key_folder(const fs::path& folder, const Keyring& keyring) {
  const auto require_no_keys = [&] {
    if (!holds_keys(folder)) return;
    fail_in_file(folder, "holds keys already; use `ergoswarm keys add`, or choose another folder");
  };
  require_no_keys();
  make_private_folder(folder);
  const KeyWriter writer(folder);
  require_no_keys();
  writer.write(keyring);
}

Keyring read_keyring(const fs::path& folder) {
  require_keys(folder);
  const fs::path file = folder / kKeyringFile;
  require_closed(file, fs::perms::group_all | fs::perms::others_all, "at the secret keys", "600");
  require_closed(folder, fs::perms::group_write | fs::perms::others_write, "replace the keys",
                 "700");
  const std::string text = to_utf8(read_whole_file(file, kMostKeyringBytes, "a keyring"));
  try {
    return parse_keyring(text);
  } catch (const BadInput& error) {
    fail_in_file(file, error.what());
  }
}

Keyring change_keys(const fs::path& folder, const std::function<void(Keyring&)>& change) {
  require_keys(folder);
  const KeyWriter writer(folder);
  Keyring keyring = read_keyring(folder);
  change(keyring);
  writer.write(keyring);
  return keyring;
}

}  // namespace ergoswarm
