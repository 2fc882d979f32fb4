#pragma once

#include <filesystem>
#include <string>
#include <string_view>

// Reading a user's file, and saying what is wrong with it.
namespace ergoswarm {

/// Throws BadInput if the file cannot be read or is too large. `expected` says what it should be.
[[nodiscard]] std::string read_whole_file(const std::filesystem::path& file, size_t most_bytes,
                                          std::string_view expected);

/// Throws BadInput: "file: cause".
[[noreturn]] void fail_in_file(const std::filesystem::path& file, std::string_view cause);

/// Throws BadInput: "file:line: cause".
[[noreturn]] void fail_on_line(const std::filesystem::path& file, size_t line,
                               std::string_view cause);

/// Enough of a value to recognise it, in quotes, and nothing that could steer a terminal.
[[nodiscard]] std::string quoted_excerpt(std::string_view text);

/// Trimmed, with its ASCII letters in lower case.
[[nodiscard]] std::string case_folded(std::string_view text);

}  // namespace ergoswarm
