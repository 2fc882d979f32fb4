#include "ergoswarm/report/files/atomic_file.h"

#include <random>
#include <string>
#include <system_error>
#include <utility>

#include <fcntl.h>

namespace ergoswarm {
namespace {

// Random, as process ids repeat among machines that share a folder.
std::filesystem::path draft_of(std::filesystem::path path) {
  return path += "." + std::to_string(std::random_device()()) + ".tmp";
}

}  // namespace

AtomicFile::AtomicFile(std::filesystem::path path, Readers readers)
    : path_(std::move(path)), draft_(draft_of(path_), O_CREAT | O_EXCL, readers) {}

AtomicFile::~AtomicFile() {
  std::error_code ignored;
  std::filesystem::remove(draft_.path(), ignored);
}

void AtomicFile::commit() {
  draft_.sync();
  std::error_code error;
  std::filesystem::rename(draft_.path(), path_, error);
  if (error) throw std::system_error(error, "cannot write " + path_.string());
}

void write_file(const std::filesystem::path& path, std::string_view bytes, Readers readers) {
  AtomicFile file(path, readers);
  file.write(bytes);
  file.commit();
}

}  // namespace ergoswarm
