// A test autopilot as a program, for page tests and benchmarks. It prints the address to give an
// agent.
#include <cstdio>
#include <string>

#include <unistd.h>

#include "ergoswarm/tests/flight/rig/wired_autopilot.h"

int main(int argc, char** argv) {
  using namespace ergoswarm;
  using Make = TestAutopilot::Make;
  if (argc != 5) {
    std::fputs("Usage: test-autopilot px4|arducopter LATITUDE LONGITUDE ARMABLE_AFTER_SECONDS\n",
               stderr);
    return 2;
  }
  const WiredAutopilot autopilot(
      {.make = std::string(argv[1]) == "px4" ? Make::kPx4 : Make::kArduCopter,
       .place = {std::stod(argv[2]), std::stod(argv[3])},
       .armable_after_s = std::stod(argv[4]),
       .landing_mps = 1.5},
      WiredAutopilot::Wire::kUdpClient);
  std::puts(autopilot.address().c_str());
  std::fflush(stdout);
  pause();
}
