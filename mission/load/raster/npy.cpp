#include "ergoswarm/mission/load/raster/npy.h"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <string_view>

#include <Eigen/Core>
#include <fmt/format.h>

#include "ergoswarm/mission/load/raster/raster.h"
#include "ergoswarm/mission/model/table/csv_rows.h"
#include "ergoswarm/mission/model/table/text_file.h"

namespace ergoswarm {
namespace {

struct NpyType {
  std::string_view name;
  size_t bytes;
  double (*decode)(const char*);
};

template <class Number>
constexpr NpyType npy_type(std::string_view name) {
  return {name, sizeof(Number), [](const char* bytes) {
            Number number;
            std::memcpy(static_cast<void*>(&number), bytes, sizeof number);
            return static_cast<double>(number);
          }};
}

constexpr std::array kNpyTypes = {
    npy_type<std::uint8_t>("b1"),
    npy_type<std::uint8_t>("u1"),
    npy_type<std::uint16_t>("u2"),
    npy_type<std::uint32_t>("u4"),
    npy_type<std::uint64_t>("u8"),
    npy_type<std::int8_t>("i1"),
    npy_type<std::int16_t>("i2"),
    npy_type<std::int32_t>("i4"),
    npy_type<std::int64_t>("i8"),
    npy_type<Eigen::half>("f2"),
    npy_type<float>("f4"),
    npy_type<double>("f8"),
    // As in NumPy, this is whatever the reading machine's long double is.
    npy_type<long double>(sizeof(long double) == 16 ? "f16" : "f12"),
};

// What follows a key in the header, which is a Python dictionary. Empty if the key is absent.
std::string_view npy_entry(std::string_view header, std::string_view key) {
  const size_t colon = header.find(':', header.find(key));
  return colon == std::string_view::npos ? "" : trimmed(header.substr(colon + 1));
}

std::vector<NpyArray::Axis> npy_axes(const std::filesystem::path& file, std::string_view shape) {
  if (!shape.starts_with('(')) fail_in_file(file, "its header has no shape; save it again");
  std::vector<NpyArray::Axis> axes;
  CsvRows lengths(shape.substr(1, shape.find(')') - 1), ',');
  lengths.next();
  for (const std::string& text : lengths.fields()) {
    if (text.empty()) continue;
    size_t length = 0;
    std::from_chars(text.data(), text.data() + text.size(), length);
    if (length == 0) {
      fail_in_file(file, fmt::format("an axis has the length {}; expected an array with values",
                                     quoted_excerpt(text)));
    }
    axes.push_back({length});
  }
  return axes;
}

}  // namespace

NpyArray::NpyArray(const std::filesystem::path& file)
    : bytes_(read_whole_file(file, kMaxHeldBytes, "a NumPy array")) {
  constexpr size_t kLengthAt = 8;
  if (!bytes_.starts_with("\x93NUMPY") || bytes_.size() < kLengthAt + 4 || bytes_[6] < 1 ||
      bytes_[6] > 3) {
    fail_in_file(file, "it is not in NumPy's format 1, 2 or 3; expected a file from numpy.save");
  }
  const size_t header_at = kLengthAt + (bytes_[6] == 1 ? 2 : 4);
  size_t header_bytes = 0;
  for (size_t at = header_at; at-- > kLengthAt;) {
    header_bytes = header_bytes << 8 | static_cast<unsigned char>(bytes_[at]);
  }
  first_byte_ = header_at + header_bytes;
  if (first_byte_ > bytes_.size()) fail_in_file(file, "it ends within its header; save it again");
  const std::string_view header = std::string_view(bytes_).substr(header_at, header_bytes);

  // A quote, the byte order, the type and a quote. The fields of a record are a list instead.
  const std::string_view descr = npy_entry(header, "descr");
  const std::string_view name =
      descr.size() > 2 ? descr.substr(2, descr.find(descr[0], 2) - 2) : "";
  const auto* type = std::ranges::find(kNpyTypes, name, &NpyType::name);
  if (type == kNpyTypes.end()) {
    fail_in_file(file, fmt::format("its elements are {}; expected real numbers or booleans, so "
                                   "save array.astype(float)",
                                   descr.starts_with('[') ? "records" : quoted_excerpt(name)));
  }
  element_bytes_ = type->bytes;
  decode_ = type->decode;
  swapped_ = descr[1] == (std::endian::native == std::endian::little ? '>' : '<');

  axes_ = npy_axes(file, npy_entry(header, "shape"));
  const bool first_is_fastest = npy_entry(header, "fortran_order").starts_with("True");
  const size_t present = (bytes_.size() - first_byte_) / element_bytes_;
  size_t elements = 1;
  bool fits = present > 0;
  for (size_t i = 0; i < axes_.size() && fits; ++i) {
    Axis& axis = axes_[first_is_fastest ? i : axes_.size() - 1 - i];
    axis.stride = elements;
    fits = axis.length <= present / elements;
    elements *= axis.length;
  }
  if (!fits) {
    fail_in_file(file, fmt::format("it ends after {} values, fewer than its shape says; save or "
                                   "copy it again",
                                   present));
  }
}

double NpyArray::at(size_t offset) const {
  const char* element = &bytes_[first_byte_ + offset * element_bytes_];
  if (!swapped_) return decode_(element);
  std::array<char, sizeof(long double)> turned{};
  std::reverse_copy(element, element + element_bytes_, turned.begin());
  return decode_(turned.data());
}

}  // namespace ergoswarm
