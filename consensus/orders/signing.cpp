#include "ergoswarm/consensus/orders/signing.h"

#include <array>
#include <stdexcept>

#include <sodium.h>

namespace ergoswarm {
namespace {

static_assert(kSigningKeyBytes == crypto_sign_SEEDBYTES);

// So that no signature over anything else can pass for an order's.
constexpr std::string_view kSignedPrefix = "ergoswarm order\n";

void start_sodium() {
  if (sodium_init() < 0) throw std::runtime_error("libsodium cannot start");
}

const unsigned char* raw(std::string_view bytes) {
  return reinterpret_cast<const unsigned char*>(bytes.data());
}

const unsigned char* raw_seed(std::string_view seed) {
  if (seed.size() != kSigningKeyBytes) throw std::invalid_argument("a signing key has 32 bytes");
  start_sodium();
  return raw(seed);
}

struct SigningPair {
  explicit SigningPair(std::string_view seed) {
    crypto_sign_seed_keypair(public_key.data(), secret_key.data(), raw_seed(seed));
  }

  std::array<unsigned char, crypto_sign_PUBLICKEYBYTES> public_key{};
  std::array<unsigned char, crypto_sign_SECRETKEYBYTES> secret_key{};
};

}  // namespace

std::string new_signing_key() {
  start_sodium();
  std::string seed(kSigningKeyBytes, '\0');
  randombytes_buf(seed.data(), seed.size());
  return seed;
}

std::string order_key_of(std::string_view signing_key) {
  const SigningPair pair(signing_key);
  return {pair.public_key.begin(), pair.public_key.end()};
}

v1::SignedOrder sign(const v1::Order& order, std::string_view signing_key) {
  v1::SignedOrder result;
  result.set_order(order.SerializeAsString());
  const std::string text = std::string(kSignedPrefix) + result.order();
  std::array<unsigned char, crypto_sign_BYTES> signature{};
  crypto_sign_detached(signature.data(), nullptr, raw(text), text.size(),
                       SigningPair(signing_key).secret_key.data());
  result.set_signature(signature.data(), signature.size());
  return result;
}

std::string advice_signing_key_of(std::string_view signing_key) {
  constexpr std::string_view kContext = "ergo-adv";
  static_assert(kContext.size() == crypto_kdf_CONTEXTBYTES &&
                kSigningKeyBytes == crypto_kdf_KEYBYTES);
  std::array<unsigned char, kSigningKeyBytes> seed{};
  crypto_kdf_derive_from_key(seed.data(), seed.size(), /*subkey_id=*/1, kContext.data(),
                             raw_seed(signing_key));
  return {seed.begin(), seed.end()};
}

bool is_signed_by(const v1::SignedOrder& order, std::string_view order_key) {
  if (order_key.size() != crypto_sign_PUBLICKEYBYTES ||
      order.signature().size() != crypto_sign_BYTES) {
    return false;
  }
  start_sodium();
  const std::string text = std::string(kSignedPrefix) + order.order();
  return crypto_sign_verify_detached(raw(order.signature()), raw(text), text.size(),
                                     raw(order_key)) == 0;
}

}  // namespace ergoswarm
