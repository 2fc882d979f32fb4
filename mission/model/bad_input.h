#pragma once

#include <stdexcept>

namespace ergoswarm {

/// Something that the user gave cannot be used. The message names the place, the cause and what was
/// expected; programs print it and exit with status 2.
class BadInput : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ergoswarm
