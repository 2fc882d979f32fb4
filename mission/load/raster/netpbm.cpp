#include <algorithm>
#include <charconv>
#include <cstdint>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/load/raster/formats.h"
#include "ergoswarm/mission/model/table/text_file.h"

namespace ergoswarm {
namespace {

// The next whole number, past spaces and comments.
unsigned take_netpbm_number(const std::filesystem::path& file, std::string_view& text) {
  for (;;) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n\v\f"), text.size()));
    if (!text.starts_with('#')) break;
    text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
  }
  unsigned number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc()) {
    fail_in_file(file, fmt::format("got {}; expected a whole number, so save the picture again",
                                   text.empty() ? "the end of the file" : quoted_excerpt(text)));
  }
  text.remove_prefix(end - text.data());
  return number;
}

// Binary samples are big-endian, and follow one space.
std::vector<std::uint16_t> netpbm_samples(const std::filesystem::path& file, std::string_view text,
                                          size_t count, bool plain, unsigned white) {
  const size_t width = plain || white > 255 ? 2 : 1;
  if (text.size() < count * width + (plain ? 0 : 1)) {
    fail_in_file(file, "it has fewer pixels than its header says; save or copy it again");
  }
  const auto byte = [&](size_t at) -> unsigned { return static_cast<unsigned char>(text[1 + at]); };
  std::vector<std::uint16_t> samples(count);
  for (size_t i = 0; i < count; ++i) {
    samples[i] = std::min(white, plain        ? take_netpbm_number(file, text)
                                 : width == 1 ? byte(i)
                                              : byte(2 * i) << 8 | byte(2 * i + 1));
  }
  return samples;
}

}  // namespace

Raster read_netpbm(const std::filesystem::path& file, const BandChoice& choice) {
  const std::string bytes = read_whole_file(file, kMaxHeldBytes, "a PGM picture");
  const bool plain = bytes.starts_with("P2") || bytes.starts_with("P3");
  const int channels = bytes.starts_with("P3") || bytes.starts_with("P6") ? 3 : 1;
  if (!plain && channels == 1 && !bytes.starts_with("P5")) {
    fail_in_file(file, "it does not start with P2, P3, P5 or P6; expected a PGM or PPM picture");
  }
  std::string_view text = std::string_view(bytes).substr(2);
  const double columns = take_netpbm_number(file, text);
  const double rows = take_netpbm_number(file, text);
  const unsigned white = take_netpbm_number(file, text);
  if (white < 1 || white > 65535) {
    fail_in_file(file, fmt::format("its white is {}; expected 1 to 65535", white));
  }
  if (choice.band > channels) {
    fail_in_file(file, fmt::format("it has no band {}; expected `band` of at most {}", *choice.band,
                                   channels));
  }
  Raster raster{.kind = channels == 1 ? "PGM picture" : "PPM picture",
                .cells = checked_cells(file, {columns, rows, 1}, kMaxHeldCells),
                .first_row_north = true,
                .white = white};
  raster.fill_row = [samples = netpbm_samples(file, text, columns * rows * channels, plain, white),
                     channels, choice](int index, RasterRow& row) {
    const std::uint16_t* pixel = &samples[index * row.values.size() * channels];
    for (double& value : row.values) {
      value = channels == 1 || choice.band
                  ? pixel[choice.band.value_or(1) - 1]
                  : choice.brightness_of(Eigen::Vector3d(pixel[0], pixel[1], pixel[2]));
      pixel += channels;
    }
  };
  return raster;
}

}  // namespace ergoswarm
