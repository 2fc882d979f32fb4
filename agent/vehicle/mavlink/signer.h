#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <tuple>

#include "ergoswarm/agent/vehicle/mavlink/messages.h"

namespace ergoswarm::mavlink {

using SigningKey = std::array<unsigned char, 32>;

/// From 64 hexadecimal digits, or else from a passphrase, which is hashed as ground stations hash
/// it. Throws std::invalid_argument unless the text is one line of UTF-8.
[[nodiscard]] SigningKey signing_key_from(std::string_view text);

/// Signs one link's frames, and verifies those that come over it.
class Signer {
 public:
  static constexpr size_t kLength = 13;

  /// `unix_time_s` is the wall clock's reading when `now` is 0. It may be far behind.
  Signer(const SigningKey& key, double unix_time_s);

  /// What follows the checksum of this frame.
  [[nodiscard]] std::string sign(double now, std::string_view frame);

  /// The frame ends in its signature. One that has been accepted before is refused.
  [[nodiscard]] bool verify(double now, Sender sender, std::string_view frame);

 private:
  [[nodiscard]] std::string digest(std::string_view signed_bytes) const;

  SigningKey key_;
  /// Stamps count 10 µs from the start of 2015.
  std::int64_t stamp_at_zero_;
  std::int64_t last_stamp_ = 0;
  /// By system, component and link.
  std::map<std::tuple<std::uint8_t, std::uint8_t, char>, std::int64_t> stamps_heard_;
};

}  // namespace ergoswarm::mavlink
