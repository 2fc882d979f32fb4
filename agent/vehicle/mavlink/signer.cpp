#include "ergoswarm/agent/vehicle/mavlink/signer.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <stdexcept>

#include <sodium.h>

#include "ergoswarm/mission/model/text/printable.h"

namespace ergoswarm::mavlink {
namespace {

constexpr size_t kStampLength = 6;
constexpr size_t kDigestLength = 6;

std::int64_t stamps_in(double seconds) { return std::llround(seconds * 1e5); }

SigningKey sha256(std::string_view bytes) {
  SigningKey hash{};
  crypto_hash_sha256(hash.data(), reinterpret_cast<const unsigned char*>(bytes.data()),
                     bytes.size());
  return hash;
}

}  // namespace

SigningKey signing_key_from(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(kBlanks)));
  text = text.substr(0, text.find_last_not_of(kBlanks) + 1);
  if (text.empty() || !is_printable(text)) {
    throw std::invalid_argument("expected one line: 64 hexadecimal digits, or a passphrase");
  }
  SigningKey key{};
  const bool is_hex =
      text.size() == 2 * key.size() && sodium_hex2bin(key.data(), key.size(), text.data(),
                                                      text.size(), nullptr, nullptr, nullptr) == 0;
  return is_hex ? key : sha256(text);
}

Signer::Signer(const SigningKey& key, double unix_time_s) : key_(key) {
  constexpr double kStartOf2015 = 1'420'070'400;
  stamp_at_zero_ = stamps_in(unix_time_s - kStartOf2015);
}

std::string Signer::sign(double now, std::string_view frame) {
  last_stamp_ = std::max(last_stamp_ + 1, stamp_at_zero_ + stamps_in(now));
  std::string signature(1 + kStampLength, '\0');
  std::memcpy(&signature[1], &last_stamp_, kStampLength);
  return signature + digest(std::string(frame) + signature);
}

bool Signer::verify(double now, Sender sender, std::string_view frame) {
  const size_t signed_length = frame.size() - kDigestLength;
  if (sodium_memcmp(digest(frame.substr(0, signed_length)).data(), &frame[signed_length],
                    kDigestLength) != 0) {
    return false;
  }
  const std::string_view signature = frame.substr(frame.size() - kLength);
  std::int64_t stamp = 0;
  std::memcpy(&stamp, &signature[1], kStampLength);
  const auto [heard, is_first] =
      stamps_heard_.try_emplace({sender.system, sender.component, signature[0]}, stamp);
  if (!is_first && stamp <= heard->second) return false;
  heard->second = stamp;
  // A companion computer often boots with no idea of the date, and the autopilot refuses old
  // stamps.
  stamp_at_zero_ = std::max(stamp_at_zero_, stamp - stamps_in(now));
  return true;
}

std::string Signer::digest(std::string_view signed_bytes) const {
  const SigningKey hash = sha256(std::string(key_.begin(), key_.end()).append(signed_bytes));
  return {hash.begin(), hash.begin() + kDigestLength};
}

}  // namespace ergoswarm::mavlink
