#pragma once

#include <string>

namespace ergoswarm {

/// A text file's bytes as UTF-8 with LF line ends. It drops a byte-order mark, decodes UTF-16 of
/// either order with or without one, and turns CRLF into LF. Other bytes stay as they are, so the
/// result is valid UTF-8 only if the file was Unicode.
[[nodiscard]] std::string to_utf8(std::string bytes);

}  // namespace ergoswarm
