#include "ergoswarm/transport/zmq/security/curve_keys.h"

#include <stdexcept>

#include <sodium.h>

namespace ergoswarm {
namespace {

static_assert(kCurveKeyBytes == crypto_box_SECRETKEYBYTES);

unsigned char* writable(std::string& bytes) {
  return reinterpret_cast<unsigned char*>(bytes.data());
}

const unsigned char* readable(std::string_view bytes) {
  return reinterpret_cast<const unsigned char*>(bytes.data());
}

}  // namespace

std::string new_secret_key() {
  if (sodium_init() < 0) throw std::runtime_error("libsodium cannot start");
  std::string key(kCurveKeyBytes, '\0');
  randombytes_buf(key.data(), key.size());
  return key;
}

std::string public_key_of(std::string_view secret_key) {
  std::string key(kCurveKeyBytes, '\0');
  if (secret_key.size() != kCurveKeyBytes ||
      crypto_scalarmult_base(writable(key), readable(secret_key)) != 0) {
    throw std::invalid_argument("a secret key has 32 bytes");
  }
  return key;
}

std::string key_text(std::string_view key) {
  std::string text(2 * key.size(), '\0');
  sodium_bin2hex(text.data(), text.size() + 1, readable(key), key.size());
  return text;
}

std::optional<std::string> key_from_text(std::string_view text) {
  std::string key(kCurveKeyBytes, '\0');
  if (text.size() != 2 * key.size() ||
      sodium_hex2bin(writable(key), key.size(), text.data(), text.size(), nullptr, nullptr,
                     nullptr) != 0) {
    return std::nullopt;
  }
  return key;
}

}  // namespace ergoswarm
