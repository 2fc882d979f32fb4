#pragma once

#include <string>
#include <string_view>

namespace ergoswarm {

/// The instruction set that the kernels use, such as "AVX2". Results differ in their last bits
/// between sets, and a swarm's paths amplify that.
std::string simd_target();

/// Makes the kernels use the named set, to repeat a run from another machine. Call it before any
/// thread plans. Throws std::invalid_argument, listing this machine's sets, if it is not one of
/// them.
void pin_simd_target(std::string_view name);

}  // namespace ergoswarm
