#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

// Small raster files, written byte by byte so that the tests do not lean on the readers' libraries.
namespace ergoswarm {

inline std::string big_endian_bytes(std::uint64_t value, int count) {
  std::string bytes;
  while (count-- > 0) bytes += static_cast<char>(value >> 8 * count);
  return bytes;
}

template <class Number>
std::string native_bytes(const std::vector<Number>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Number)};
}

/// A binary PGM from rows of '.' (254), '?' (205) and '#' (0).
inline std::string pgm_file(const std::vector<std::string>& rows) {
  std::string bytes = "P5\n# a comment\n" + std::to_string(rows[0].size()) + ' ' +
                      std::to_string(rows.size()) + "\n255\n";
  for (const std::string& row : rows) {
    for (const char cell : row) bytes += cell == '.' ? '\xFE' : cell == '?' ? '\xCD' : '\0';
  }
  return bytes;
}

inline std::string png_chunk(std::string_view type, std::string_view data) {
  const std::string body = std::string(type).append(data);
  std::uint32_t crc = ~0U;
  for (const unsigned char byte : body) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ ((crc & 1) != 0 ? 0xEDB88320 : 0);
  }
  return big_endian_bytes(data.size(), 4) + body + big_endian_bytes(~crc, 4);
}

enum PngColours { kPngGrey = 0, kPngRgb = 2, kPngPalette = 3, kPngGreyAlpha = 4, kPngRgba = 6 };

/// From the bytes of each row, stored without compression. `chunks` go before the pixels.
inline std::string png_file(int columns, int bits, PngColours colours,
                            const std::vector<std::vector<std::uint8_t>>& rows,
                            const std::string& chunks = "") {
  std::string pixels;
  for (const auto& row : rows) pixels += '\0' + native_bytes(row);
  std::uint32_t low = 1;
  std::uint32_t high = 0;
  for (const unsigned char byte : pixels) high = (high + (low = (low + byte) % 65521)) % 65521;
  const auto size = static_cast<std::uint16_t>(pixels.size());
  const std::string stream =
      "\x78\x01\x01" + native_bytes<std::uint16_t>({size, static_cast<std::uint16_t>(~size)}) +
      pixels + big_endian_bytes(high << 16 | low, 4);
  const std::string header = big_endian_bytes(columns, 4) + big_endian_bytes(rows.size(), 4) +
                             big_endian_bytes(bits << 8 | colours, 2) + std::string(3, '\0');
  return "\x89PNG\r\n\x1A\n" + png_chunk("IHDR", header) + chunks + png_chunk("IDAT", stream) +
         png_chunk("IEND", "");
}

inline std::string npy_file(const std::string& descr, const std::string& shape,
                            const std::string& data, bool fortran_order = false, int version = 1) {
  const std::string header = "{'descr': '" + descr +
                             "', 'fortran_order': " + (fortran_order ? "True" : "False") +
                             ", 'shape': " + shape + ", }  \n";
  std::string length(version == 1 ? 2 : 4, '\0');
  length[0] = static_cast<char>(header.size());
  return std::string("\x93NUMPY") + static_cast<char>(version) + '\0' + length + header + data;
}

struct TiffFile {
  std::uint32_t columns = 1;
  std::uint32_t rows = 1;
  /// Each cell's bands in turn.
  std::vector<float> values;
  /// West, north, and a cell's width and height. Empty for a file with no position.
  std::vector<double> place;
  /// 0 for none.
  std::uint16_t epsg = 0;
  std::string no_data;
  std::uint16_t bands = 1;

  [[nodiscard]] std::string bytes() const {
    using Shorts = std::vector<std::uint16_t>;
    std::string data = native_bytes(values);
    std::string tags;
    const auto add = [&](std::uint16_t tag, std::uint16_t type, size_t count, std::string value) {
      if (value.size() > 4) {
        const auto offset = static_cast<std::uint32_t>(8 + data.size());
        data += value + std::string(value.size() % 2, '\0');
        value = native_bytes<std::uint32_t>({offset});
      }
      value.resize(4);
      tags += native_bytes(Shorts{tag, type}) +
              native_bytes<std::uint32_t>({static_cast<std::uint32_t>(count)}) + value;
    };
    const auto add_long = [&](std::uint16_t tag, std::uint32_t value) {
      add(tag, 4, 1, native_bytes<std::uint32_t>({value}));
    };
    const auto add_shorts = [&](std::uint16_t tag, const Shorts& list) {
      add(tag, 3, list.size(), native_bytes(list));
    };
    add_long(256, columns);
    add_long(257, rows);
    add_shorts(258, Shorts(bands, 32));
    add_shorts(262, {1});
    add_long(273, 8);
    add_shorts(277, {bands});
    add_long(279, 4 * values.size());
    add_shorts(339, Shorts(bands, 3));
    if (!place.empty()) {
      add(33550, 12, 3, native_bytes<double>({place[2], place[3], 0}));
      add(33922, 12, 6, native_bytes<double>({0, 0, 0, place[0], place[1], 0}));
    }
    if (epsg == 4326) add_shorts(34735, {1, 1, 0, 2, 1024, 0, 1, 2, 2048, 0, 1, epsg});
    if (epsg > 4326) add_shorts(34735, {1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, epsg});
    if (!no_data.empty()) add(42113, 2, no_data.size() + 1, no_data + '\0');
    return std::string("II*\0", 4) +
           native_bytes<std::uint32_t>({static_cast<std::uint32_t>(8 + data.size())}) + data +
           native_bytes(Shorts{static_cast<std::uint16_t>(tags.size() / 12)}) + tags +
           std::string(4, '\0');
  }
};

/// A grey baseline JPEG of flat 8 x 8 blocks, from rows of '.' (white) and '#' (black).
inline std::string jpeg_file(const std::vector<std::string>& rows, int exif_orientation = 1) {
  using namespace std::string_literals;
  const auto segment = [](char marker, const std::string& body) {
    return "\xFF"s + marker + big_endian_bytes(body.size() + 2, 2) + body;
  };
  // The codes for a block's mean to change by -256, -128, 0, 128 and 256.
  const std::array<std::string, 5> changes = {"1001111", "010111", "00", "011000", "1010000"};
  std::string bits;
  int level = 0;
  for (const std::string& row : rows) {
    for (const char block : row) {
      const int next = block == '.' ? 1 : -1;
      bits += changes[2 + next - level] + '0';
      level = next;
    }
  }
  bits.append(-bits.size() % 8, '1');
  std::string scan;
  for (size_t at = 0; at < bits.size(); at += 8) {
    scan += static_cast<char>(std::stoi(bits.substr(at, 8), nullptr, 2));
    if (scan.back() == '\xFF') scan += '\0';
  }
  const std::string exif = "Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01"s +
                           big_endian_bytes(exif_orientation, 2) + std::string(6, '\0');
  return "\xFF\xD8" + segment('\xE1', exif) + segment('\xDB', '\0' + std::string(64, '\x80')) +
         segment('\xC0', "\x08" + big_endian_bytes(8 * rows.size(), 2) +
                             big_endian_bytes(8 * rows[0].size(), 2) + "\x01\x01\x11\0"s) +
         segment('\xC4', "\0\0\x03"s + std::string(14, '\0') + "\0\x04\x05"s) +
         segment('\xC4', "\x10\x01"s + std::string(16, '\0')) +
         segment('\xDA', "\x01\x01\0\0\x3F\0"s) + scan + "\xFF\xD9";
}

}  // namespace ergoswarm
