#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ergoswarm::fuzz {

/// One field of Protocol Buffers' encoding, read with no schema. A target that takes a series of
/// messages takes them as fields too, so one mutator serves at every depth.
struct Field {
  enum Type : std::uint8_t { kVarint = 0, kFixed64 = 1, kSized = 2, kFixed32 = 5 };

  std::uint32_t number = 1;
  /// Without any length.
  std::string bytes;
  Type type = kSized;
};

[[nodiscard]] std::string varint(std::uint64_t number);

/// Empty unless all of the bytes are fields.
[[nodiscard]] std::vector<Field> split_fields(std::string_view bytes);
[[nodiscard]] std::string join_fields(const std::vector<Field>& fields);

}  // namespace ergoswarm::fuzz
