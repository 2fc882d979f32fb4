#pragma once

#include <string>

namespace ergoswarm {

/// The note in a recording for an agent that its launcher ended. The agent's rows just cease, so
/// this is how a report tells it from one that was lost. The wording is part of the format.
inline std::string stopped_note(const std::string& agent) {
  return agent + " was stopped by the launcher";
}

}  // namespace ergoswarm
