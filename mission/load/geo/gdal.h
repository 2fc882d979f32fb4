#pragma once

#include <filesystem>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>

class GDALDataset;

// GDAL, confined to local files of a few formats. Everything in this folder throws BadInput with
// only the cause: the caller knows which setting and which file to name.
namespace ergoswarm {

/// Call it before any other use of GDAL or OGR. It registers only drivers that read local files,
/// takes the network away from GDAL and PROJ, and keeps their messages off standard error.
void confine_gdal();

struct DatasetCloser {
  void operator()(GDALDataset* dataset) const;
};
using Dataset = std::unique_ptr<GDALDataset, DatasetCloser>;

/// GDAL's short names, such as "GTiff". Only those that confine_gdal() registers can open anything.
using Drivers = std::initializer_list<const char*>;

/// For reading only. `options` are the driver's, each as "KEY=VALUE".
[[nodiscard]] Dataset open_raster(const std::filesystem::path& file, Drivers drivers,
                                  std::initializer_list<const char*> options = {});
[[nodiscard]] Dataset open_vector(const std::filesystem::path& file, Drivers drivers);

/// Throws `problem`, followed by GDAL's last error on this thread if there is one.
[[noreturn]] void fail_with_gdal_error(std::string_view problem);

/// The same, but only if GDAL has had an error since the last dataset was opened.
void check_gdal(std::string_view problem);

/// A file's bytes, also from within an archive. Throws if there are more than `most_bytes`.
[[nodiscard]] std::string read_bytes(const std::filesystem::path& file, size_t most_bytes);

/// Bytes that GDAL can open as a file, such as text that had to be decoded first. It must outlive
/// the dataset.
class MemoryFile {
 public:
  /// `extension` starts with its dot.
  MemoryFile(std::string bytes, std::string_view extension);
  ~MemoryFile();
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::string bytes_;
  std::filesystem::path path_;
};

}  // namespace ergoswarm
