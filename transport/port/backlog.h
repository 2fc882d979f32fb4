#pragma once

#include <sys/ioctl.h>

namespace ergoswarm {

/// Whether about a second's commands wait in the kernel, on a socket or a serial line.
[[nodiscard]] inline bool is_backed_up(int descriptor) {
  constexpr int kMostBytes = 800;
  int waiting = 0;
  return ioctl(descriptor, TIOCOUTQ, &waiting) == 0 && waiting > kMostBytes;
}

}  // namespace ergoswarm
