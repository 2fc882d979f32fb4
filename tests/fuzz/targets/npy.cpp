// A NumPy array as a target's grid or points.
#include <array>

#include <fmt/format.h>

#include "ergoswarm/tests/fuzz/loading.h"
#include "ergoswarm/tests/fuzz/target.h"

namespace ergoswarm::fuzz {
namespace {

bool feed_npy(std::string_view input) {
  constexpr std::array kMissions = {
      "area: {size: [60, 40]}\ntarget: [{file: a.npy}]",
      "area: {size: [60]}\ntarget: [{file: a.npy, smooth: 2}]",
      "area: {size: [60, 40, 20]}\ntarget: [{file: a.npy, invert: true}]",
      "area: {size: [60, 40]}\ntarget: [{file: a.npy, band: 2, origin: north}]",
      "area: {size: [60, 40]}\ntarget: [{file: a.npy, smooth: 9, columns: {x: 1, y: 2, weight: "
      "3}}]",
  };
  const char* yaml = pick(input, kMissions);
  return input.starts_with("\x93NUMPY") && loads_with_file(yaml, "a.npy", input);
}

// Twelve numbers.
template <typename Number>
std::string npy_of(std::string_view type, std::string_view shape, std::string_view is_fortran) {
  const std::string header = fmt::format(
      "{{'descr': '{}', 'fortran_order': {}, 'shape': ({}), }}\n", type, is_fortran, shape);
  const std::array<Number, 12> numbers = {9, 8, 1, 20, 30, 2, 50, 5, 3, 7, 35, 0};
  return "\x93NUMPY" + std::string{1, 0, static_cast<char>(header.size()), 0} + header +
         std::string(reinterpret_cast<const char*>(numbers.data()), sizeof numbers);
}

std::vector<std::string> npy_seeds() {
  return {"A" + npy_of<double>("<f8", "3, 4", "False"),
          "A" + npy_of<std::int16_t>(">i2", "1, 3, 4", "True"),
          "B" + npy_of<float>("<f4", "12,", "False"),
          "C" + npy_of<double>("<f8", "2, 2, 3", "True"),
          "D" + npy_of<std::uint8_t>("|u1", "2, 2, 3", "False"),
          "E" + npy_of<double>("<f8", "4, 3", "False")};
}

}  // namespace

Target npy_target() { return {"npy", Target::Syntax::kBytes, feed_npy, npy_seeds}; }

}  // namespace ergoswarm::fuzz
