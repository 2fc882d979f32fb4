#pragma once

#include <string_view>

namespace ergoswarm {

enum class ExitStatus { kDone = 0, kFailed = 1, kBadInput = 2 };

/// To standard output. Throws std::system_error if that fails, unless its reader has just left.
void print_result(std::string_view text);

/// Whether standard output is a pipe that nobody reads any more.
[[nodiscard]] bool reader_has_left();

/// One line to standard error, after the program's name.
void print_remark(std::string_view text);

/// From now on Ctrl-C, SIGTERM and SIGHUP only make stop_requested() true. Another, a second or
/// more after the first, ends the program at once.
void catch_stop_signals();

/// Any thread may ask.
[[nodiscard]] bool stop_requested();

}  // namespace ergoswarm
