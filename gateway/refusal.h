#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace ergoswarm {

enum class HttpStatus : std::uint16_t {
  kOk = 200,
  kBadRequest = 400,
  kUnauthorized = 401,
  kForbidden = 403,
  kNotFound = 404,
  kWrongMethod = 405,
  kConflict = 409,
  kTooLarge = 413,
  kUnsupported = 415,
  kTooMany = 429,
  kFault = 500,
  kUnavailable = 503,
};

/// A request that changed nothing. BadInput stands for one with kBadRequest.
struct Refusal : std::runtime_error {
  Refusal(HttpStatus with_status, const std::string& cause)
      : std::runtime_error(cause), status(with_status) {}

  HttpStatus status;
};

}  // namespace ergoswarm
