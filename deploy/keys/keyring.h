#pragma once

#include <map>
#include <string>
#include <string_view>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// No member of a mission can have this name, as all of theirs end in a number.
inline constexpr std::string_view kOperatorName = "operator";

/// All the keys of a swarm, secret ones included.
struct Keyring {
  /// The operator's, for orders.
  std::string signing_key;
  v1::Trust trust;
  /// By the holder's name.
  std::map<std::string, std::string, std::less<>> secret_keys;

  /// New keys for the operator and for each of the mission's agents.
  [[nodiscard]] static Keyring make(const v1::Mission& mission);

  /// Makes a key for a name that has none.
  void add(const std::string& name, v1::Trust::Role role);

  /// What one holder is given. Throws BadInput if the name has no key.
  [[nodiscard]] v1::Credentials credentials(std::string_view name) const;
};

}  // namespace ergoswarm
