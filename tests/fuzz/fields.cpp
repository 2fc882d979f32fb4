#include "ergoswarm/tests/fuzz/fields.h"

#include <optional>

namespace ergoswarm::fuzz {
namespace {

std::optional<std::uint64_t> take_varint(std::string_view& bytes) {
  std::uint64_t number = 0;
  for (int shift = 0; shift < 64 && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<std::uint8_t>(bytes[0]);
    bytes.remove_prefix(1);
    number |= std::uint64_t{byte & 0x7FU} << shift;
    if (byte < 0x80) return number;
  }
  return std::nullopt;
}

std::optional<std::uint64_t> take_length(Field::Type type, std::string_view& bytes) {
  if (type == Field::kSized) return take_varint(bytes);
  if (type == Field::kFixed64) return 8;
  if (type == Field::kFixed32) return 4;
  std::string_view rest = bytes;
  if (type != Field::kVarint || !take_varint(rest)) return std::nullopt;
  return bytes.size() - rest.size();
}

}  // namespace

std::string varint(std::uint64_t number) {
  std::string bytes;
  for (; number >= 0x80; number >>= 7) bytes += static_cast<char>(number | 0x80);
  return bytes + static_cast<char>(number);
}

std::vector<Field> split_fields(std::string_view bytes) {
  std::vector<Field> fields;
  while (!bytes.empty()) {
    const std::uint64_t tag = take_varint(bytes).value_or(0);
    const auto type = static_cast<Field::Type>(tag % 8);
    const std::optional<std::uint64_t> length = take_length(type, bytes);
    if (tag < 8 || tag > UINT16_MAX || !length || *length > bytes.size()) return {};
    fields.push_back(
        {static_cast<std::uint32_t>(tag / 8), std::string(bytes.substr(0, *length)), type});
    bytes.remove_prefix(*length);
  }
  return fields;
}

std::string join_fields(const std::vector<Field>& fields) {
  std::string bytes;
  for (const Field& field : fields) {
    bytes += varint(field.number * 8 + field.type);
    if (field.type == Field::kSized) bytes += varint(field.bytes.size());
    bytes += field.bytes;
  }
  return bytes;
}

}  // namespace ergoswarm::fuzz
