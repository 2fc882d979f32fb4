#include "ergoswarm/mission/model/table/text_file.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

#include <fmt/core.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/table/csv_rows.h"
#include "ergoswarm/mission/model/text/printable.h"

namespace ergoswarm {

std::string read_whole_file(const std::filesystem::path& file, size_t most_bytes,
                            std::string_view expected) {
  const auto check_size = [&](size_t size) {
    if (size <= most_bytes) return;
    fail_in_file(file, fmt::format("too large; the limit is {:g} MB", most_bytes / 1e6));
  };
  std::string bytes;
  std::error_code not_regular;
  if (const auto size = std::filesystem::file_size(file, not_regular); !not_regular) {
    check_size(size);
    bytes.reserve(size);
  }
  std::ifstream stream(file, std::ios::binary);
  for (std::array<char, 1 << 16> block{}; stream;) {
    bytes.append(block.data(), stream.read(block.data(), block.size()).gcount());
    check_size(bytes.size());
  }
  if (!stream.eof()) {
    fail_in_file(file, fmt::format("{}; expected {}", std::strerror(errno), expected));
  }
  return bytes;
}

void fail_in_file(const std::filesystem::path& file, std::string_view cause) {
  throw BadInput(fmt::format("{}: {}", file.string(), cause));
}

void fail_on_line(const std::filesystem::path& file, size_t line, std::string_view cause) {
  throw BadInput(fmt::format("{}:{}: {}", file.string(), line, cause));
}

std::string quoted_excerpt(std::string_view text) {
  constexpr size_t kLongest = 40;
  std::string start(clipped(text, kLongest));
  std::ranges::replace_if(
      start, [](unsigned char letter) { return letter < ' '; }, ' ');
  return fmt::format("'{}{}'", shown(start), start.size() < text.size() ? "..." : "");
}

std::string case_folded(std::string_view text) {
  std::string lower(trimmed(text));
  for (char& letter : lower) letter += letter >= 'A' && letter <= 'Z' ? 'a' - 'A' : 0;
  return lower;
}

}  // namespace ergoswarm
