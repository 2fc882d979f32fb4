#include "ergoswarm/report/files/open_file.h"

#include <cerrno>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

namespace ergoswarm {

OpenFile::OpenFile(std::filesystem::path path, int flags, Readers readers)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(), flags | O_WRONLY | O_CLOEXEC,
                       readers == Readers::kOwner ? 0600 : 0666)) {
  if (descriptor_ < 0) fail();
}

OpenFile::~OpenFile() { close(descriptor_); }

// Some network file systems have no locks at all, and must still be usable.
bool OpenFile::try_lock() const {
  return flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void OpenFile::truncate(std::uint64_t bytes) {
  buffer_.clear();
  // EINVAL: a device or a pipe, which holds nothing to remove.
  if (ftruncate(descriptor_, static_cast<off_t>(bytes)) != 0 && errno != EINVAL) fail();
}

void OpenFile::write(std::string_view bytes) {
  constexpr size_t kBufferBytes = 1 << 16;
  buffer_ += bytes;
  if (buffer_.size() >= kBufferBytes) flush();
}

void OpenFile::flush() {
  while (!buffer_.empty()) {
    const ssize_t written = ::write(descriptor_, buffer_.data(), buffer_.size());
    if (written >= 0) {
      buffer_.erase(0, written);
    } else if (errno != EINTR) {
      fail();
    }
  }
}

void OpenFile::sync() {
  flush();
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail();
}

void OpenFile::fail() const {
  const std::error_code cause(errno, std::generic_category());
  throw std::system_error(cause, "cannot write " + path_.string());
}

}  // namespace ergoswarm
