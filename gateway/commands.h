#pragma once

#include <functional>
#include <string>

#include "ergoswarm/gateway/swarm/helm.h"

namespace ergoswarm {

using HelmCommand = std::function<Helm::Versions(Helm&)>;

/// What a request asks of the helm, as docs/gateway-api.md has it. Any thread may call it. Throws
/// BadInput, naming the field, or Refusal for an unknown name.
[[nodiscard]] HelmCommand read_command(const v1::Mission& mission, const std::string& name,
                                       const std::string& body);

}  // namespace ergoswarm
