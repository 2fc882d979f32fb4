#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/proto/mission.pb.h"
#include "ergoswarm/transport/zmq/security/curve_keys.h"

namespace ergoswarm {

/// No member of a mission can have these names, as all of theirs end in a number.
inline constexpr std::string_view kOperatorName = "operator";
inline constexpr std::string_view kCoordinatorName = "coordinator";

struct Keyholder {
  std::string name;
  v1::Trust::Role role;
};

/// Who needs a key beside the operator: the agents, any coordinator, and with stations the ground.
[[nodiscard]] std::vector<Keyholder> keyholders(const v1::Mission& mission);

/// All the keys of a swarm, secret ones included. Its functions throw BadInput.
struct Keyring {
  /// The operator's, for orders. The coordinator's follows from it.
  std::string signing_key;
  v1::Trust trust;
  /// By the holder's name.
  std::map<std::string, std::string, std::less<>> secret_keys;
  /// Remembered so that nothing gives such a name a new key unasked.
  std::vector<v1::Trust::Holder> revoked;

  /// New keys for the operator and for each of the mission's keyholders.
  [[nodiscard]] static Keyring make(const v1::Mission& mission);

  /// Gives a key to a name that has none.
  void add(const std::string& name, v1::Trust::Role role,
           const std::string& secret_key = new_secret_key());

  /// Takes the name off the allow-list, and forgets its secret.
  void revoke(std::string_view name);

  /// Absent if the name has no key.
  [[nodiscard]] std::optional<v1::Trust::Role> role_of(std::string_view name) const;

  /// Whether the name had a key, and has none now.
  [[nodiscard]] bool is_revoked(std::string_view name) const;

  /// Grows with each key that is added or revoked.
  [[nodiscard]] size_t revision() const { return secret_keys.size() + 2 * revoked.size(); }

  /// Throws unless the name has a key of that role.
  void require(const Keyholder& holder) const;

  /// `trust` with the revoked keys, as a swarm is told it.
  [[nodiscard]] v1::Trust allow_list() const;

  /// What one holder is given.
  [[nodiscard]] v1::Credentials credentials(std::string_view name) const;
};

/// "agent", "coordinator", "observer" or "operator".
[[nodiscard]] std::string_view role_name(v1::Trust::Role role);

/// As in "an agent's key".
[[nodiscard]] std::string key_of_role(v1::Trust::Role role);

/// Throws BadInput for any other word.
[[nodiscard]] v1::Trust::Role role_named(std::string_view word);

/// An agent's for a name like scout-3, the coordinator's for its name, and an observer's for any
/// other.
[[nodiscard]] v1::Trust::Role usual_role(std::string_view name);

/// Throws BadInput for a name that could not be shown or sent. All that a mission allows pass.
void check_holder_name(std::string_view name);

}  // namespace ergoswarm
