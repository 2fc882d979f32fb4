#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ergoswarm {

/// An array of plain numbers, as numpy.save writes it.
class NpyArray {
 public:
  struct Axis {
    size_t length = 1;
    /// From one element to the next along this axis.
    size_t stride = 0;
  };

  /// Throws BadInput if the file is damaged or holds anything else.
  explicit NpyArray(const std::filesystem::path& file);

  /// In NumPy's order. None is empty.
  [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }

  /// The element at a sum of strides.
  [[nodiscard]] double at(size_t offset) const;

 private:
  std::string bytes_;
  size_t first_byte_ = 0;
  std::vector<Axis> axes_;
  bool swapped_ = false;
  size_t element_bytes_ = 0;
  double (*decode_)(const char*) = nullptr;
};

}  // namespace ergoswarm
