#include "ergoswarm/process/shell_word.h"

#include <algorithm>
#include <cctype>

namespace ergoswarm {

std::string path_word(const std::filesystem::path& path) {
  const std::string text = path.string().starts_with('-') ? "." / path : path;
  const bool is_plain = std::ranges::all_of(text, [](unsigned char character) {
    return std::isalnum(character) != 0 ||
           std::string_view("/._-").find(character) != std::string_view::npos;
  });
  return is_plain ? text : shell_word(text);
}

// Between single quotes csh still reads !, and fish reads a backslash.
std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char character : text) {
    if (character == '\'' || character == '\\' || character == '!') {
      word += {'\'', '\\', character, '\''};
    } else {
      word += character;
    }
  }
  return word + '\'';
}

}  // namespace ergoswarm
