#pragma once

#include <filesystem>

namespace ergoswarm {

/// A hidden, private subfolder for a launcher's working files, removed with this object.
class LaunchFolder {
 public:
  /// Throws std::system_error.
  explicit LaunchFolder(const std::filesystem::path& parent);
  ~LaunchFolder();

  LaunchFolder(const LaunchFolder&) = delete;
  LaunchFolder& operator=(const LaunchFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace ergoswarm
