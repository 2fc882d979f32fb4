#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace ergoswarm {

/// Who may read a new file: all that the umask allows, or nobody but its owner.
enum class Readers { kAnyone, kOwner };

/// A file open for buffered writing, which child processes do not inherit. Every failure is a
/// std::system_error that names the file.
class OpenFile {
 public:
  /// `flags` are those of open(2), such as O_CREAT | O_EXCL.
  OpenFile(std::filesystem::path path, int flags, Readers readers = Readers::kAnyone);

  /// Drops what was not flushed.
  ~OpenFile();

  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Takes a lock that lasts until the file is closed. False if another holds it.
  [[nodiscard]] bool try_lock() const;

  void truncate(std::uint64_t bytes = 0);
  void write(std::string_view bytes);

  /// Hands all that was written to the operating system.
  void flush();

  /// Flushes, and waits until the disk has it.
  void sync();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  int descriptor_;
  std::string buffer_;
};

}  // namespace ergoswarm
