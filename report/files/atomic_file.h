#pragma once

#include <filesystem>
#include <string_view>

#include "ergoswarm/report/files/open_file.h"

namespace ergoswarm {

/// A file that appears whole or not at all: it is written under another name and then renamed.
/// Failures are std::system_error.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path path, Readers readers = Readers::kAnyone);

  /// Without a commit, leaves the folder as it was.
  ~AtomicFile();

  void write(std::string_view bytes) { draft_.write(bytes); }

  /// Puts the file in place of any other of its name.
  void commit();

 private:
  std::filesystem::path path_;
  OpenFile draft_;
};

void write_file(const std::filesystem::path& path, std::string_view bytes,
                Readers readers = Readers::kAnyone);

}  // namespace ergoswarm
