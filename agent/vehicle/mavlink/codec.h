#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ergoswarm/agent/vehicle/mavlink/signer.h"

namespace ergoswarm::mavlink {

/// CRC-16/MCRF4XX.
[[nodiscard]] std::uint16_t checksum(std::string_view bytes, std::uint16_t so_far = 0xFFFF);

/// One end of a link. It writes MAVLink 2, and reads 1 and 2. Times are seconds on a steady clock.
class Codec {
 public:
  /// With a signer, it reads only frames that are signed with the same key.
  explicit Codec(std::optional<Signer> signer = {}) : signer_(std::move(signer)) {}

  [[nodiscard]] std::string write(double now, const Frame& frame);

  /// Takes a stream in pieces of any size. Noise and unknown messages are passed over.
  [[nodiscard]] std::vector<Frame> read(double now, std::string_view bytes);

  /// How many whole frames were dropped for their signatures.
  [[nodiscard]] std::uint64_t forgeries() const { return forgeries_; }

 private:
  /// Returns the bytes to pass over, or 0 to wait for more.
  [[nodiscard]] size_t read_one(double now, std::string_view bytes, std::vector<Frame>& frames);

  std::optional<Signer> signer_;
  std::uint8_t sequence_ = 0;
  std::string unread_;
  double unread_since_ = 0;
  /// Whether the unread bytes follow straight on a frame.
  bool is_in_step_ = false;
  std::uint64_t forgeries_ = 0;
};

}  // namespace ergoswarm::mavlink
