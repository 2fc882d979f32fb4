#pragma once

#include <string_view>

#include "ergoswarm/mission/load/yaml/yaml_tree.h"

namespace ergoswarm {

/// Carries out one `--set dotted.key=value`. Throws BadInput if it is malformed or leads nowhere;
/// whether a mission has such a key is found when the tree is read.
void apply_override(YamlNode& root, std::string_view assignment);

}  // namespace ergoswarm
