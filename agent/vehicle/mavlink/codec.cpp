#include "ergoswarm/agent/vehicle/mavlink/codec.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <type_traits>

namespace ergoswarm::mavlink {
namespace {

static_assert(std::endian::native == std::endian::little, "payloads are copied as they are");

constexpr char kStartV1 = '\xFE';
constexpr char kStartV2 = '\xFD';
constexpr size_t kHeaderV1 = 6;
constexpr size_t kHeaderV2 = 10;
constexpr size_t kChecksumLength = 2;
constexpr std::uint8_t kSigned = 1;

struct Kind {
  Layout layout;
  Message (*decode)(std::string_view payload);
};

// A sender cuts trailing zeros, and a newer one adds fields.
template <typename Known>
Message decode(std::string_view payload) {
  static_assert(std::is_trivially_copyable_v<Known> &&
                sizeof(Known) - Known::kLayout.length < alignof(Known));
  std::array<char, sizeof(Known)> bytes{};
  payload.copy(bytes.data(), Known::kLayout.length);
  return std::bit_cast<Known>(bytes);
}

template <typename... Known>
constexpr auto kinds_of(std::type_identity<std::variant<Known...>> /*messages*/) {
  return std::array{Kind{Known::kLayout, decode<Known>}...};
}

constexpr auto kKinds = kinds_of(std::type_identity<Message>());

struct Header {
  size_t length;
  size_t payload_length;
  std::uint8_t flags;
  Sender sender;
  std::uint32_t id;

  [[nodiscard]] size_t checksum_at() const { return length + payload_length; }
  [[nodiscard]] size_t frame_length() const {
    return checksum_at() + kChecksumLength + (flags == kSigned ? Signer::kLength : 0);
  }
};

bool is_start(char byte) { return byte == kStartV1 || byte == kStartV2; }

// Absent if it has not all come.
std::optional<Header> header_of(std::string_view bytes) {
  const auto at = [&](size_t offset) { return static_cast<std::uint8_t>(bytes[offset]); };
  if (bytes.size() < (bytes[0] == kStartV1 ? kHeaderV1 : kHeaderV2)) return std::nullopt;
  if (bytes[0] == kStartV1) return Header{kHeaderV1, at(1), 0, {at(3), at(4)}, at(5)};
  const auto id = static_cast<std::uint32_t>(at(7) | at(8) << 8 | at(9) << 16);
  return Header{kHeaderV2, at(1), at(2), {at(5), at(6)}, id};
}

// It cuts nothing. It should have no extensions either, but some senders add them.
bool fits_version_1(size_t payload_length, const Layout& layout) {
  constexpr size_t kLongestExtension = 24;
  return payload_length >= layout.base_length &&
         payload_length <= layout.base_length + kLongestExtension;
}

std::string little_endian(std::uint32_t number, size_t length) {
  return {std::bit_cast<std::array<char, sizeof number>>(number).data(), length};
}

std::string checksum_for(std::string_view header_and_payload, const Layout& layout) {
  const std::uint16_t sum =
      checksum(little_endian(layout.crc_extra, 1), checksum(header_and_payload.substr(1)));
  return little_endian(sum, kChecksumLength);
}

}  // namespace

std::uint16_t checksum(std::string_view bytes, std::uint16_t so_far) {
  constexpr std::uint16_t kPolynomial = 0x8408;
  for (const char byte : bytes) {
    so_far ^= static_cast<std::uint8_t>(byte);
    for (int bit = 0; bit < 8; ++bit) so_far = (so_far >> 1) ^ ((so_far & 1) * kPolynomial);
  }
  return so_far;
}

std::string Codec::write(double now, const Frame& frame) {
  const Layout layout = layout_of(frame.message);
  std::string payload(layout.length, '\0');
  std::visit([&](const auto& held) { std::memcpy(payload.data(), &held, layout.length); },
             frame.message);
  while (payload.size() > 1 && payload.back() == '\0') payload.pop_back();

  const std::array<std::uint8_t, 6> fields = {static_cast<std::uint8_t>(payload.size()),
                                              signer_ ? kSigned : std::uint8_t{0},
                                              0,
                                              sequence_++,
                                              frame.sender.system,
                                              frame.sender.component};
  std::string bytes =
      kStartV2 + std::string(fields.begin(), fields.end()) + little_endian(layout.id, 3) + payload;
  bytes += checksum_for(bytes, layout);
  return signer_ ? bytes + signer_->sign(now, bytes) : bytes;
}

std::vector<Frame> Codec::read(double now, std::string_view bytes) {
  // Even the slowest line has brought a whole frame by then. So what began as one was noise, and on
  // a quiet link it must not hold up the frames behind it.
  constexpr double kLongestFrameS = 0.5;
  if (unread_.empty()) unread_since_ = now;
  if (now - unread_since_ > kLongestFrameS) is_in_step_ = false;
  unread_ += bytes;

  std::vector<Frame> frames;
  size_t done = 0;
  while (done < unread_.size()) {
    const size_t length = read_one(now, std::string_view(unread_).substr(done), frames);
    if (length == 0) break;
    is_in_step_ = length > 1;
    done += length;
    unread_since_ = now;
  }
  unread_.erase(0, done);
  return frames;
}

size_t Codec::read_one(double now, std::string_view bytes, std::vector<Frame>& frames) {
  constexpr size_t kWait = 0;
  constexpr size_t kNoise = 1;
  if (!is_start(bytes[0])) return kNoise;
  const std::optional<Header> header = header_of(bytes);
  if (!header) return kWait;
  if ((header->flags & ~kSigned) != 0) return kNoise;
  const size_t length = header->frame_length();
  const auto* const kind =
      std::ranges::find(kKinds, header->id, [](const Kind& each) { return each.layout.id; });

  // An unknown message cannot be checked. It is passed over whole only between other frames.
  if (kind == kKinds.end()) {
    if (!is_in_step_) return kNoise;
    if (bytes.size() < length) return kWait;
    return bytes.size() == length || is_start(bytes[length]) ? length : kNoise;
  }
  if (bytes[0] == kStartV1 && !fits_version_1(header->payload_length, kind->layout)) return kNoise;
  if (bytes.size() < length) return kWait;
  if (bytes.substr(header->checksum_at(), kChecksumLength) !=
      checksum_for(bytes.substr(0, header->checksum_at()), kind->layout)) {
    return kNoise;
  }
  if (signer_ && (header->flags != kSigned ||
                  !signer_->verify(now, header->sender, bytes.substr(0, length)))) {
    ++forgeries_;
  } else {
    frames.push_back(
        {header->sender, kind->decode(bytes.substr(header->length, header->payload_length))});
  }
  return length;
}

}  // namespace ergoswarm::mavlink
