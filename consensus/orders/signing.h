#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "ergoswarm/proto/order.pb.h"

// The operator's Ed25519 signature. A signing key is the seed, and an order key its public half.
namespace ergoswarm {

inline constexpr std::size_t kSigningKeyBytes = 32;

[[nodiscard]] std::string new_signing_key();

/// These three throw std::invalid_argument if the key has the wrong length.
[[nodiscard]] std::string order_key_of(std::string_view signing_key);
[[nodiscard]] v1::SignedOrder sign(const v1::Order& order, std::string_view signing_key);

/// The coordinator's, which follows from the operator's and does not give that away.
[[nodiscard]] std::string advice_signing_key_of(std::string_view signing_key);

[[nodiscard]] bool is_signed_by(const v1::SignedOrder& order, std::string_view order_key);

}  // namespace ergoswarm
