#include "ergoswarm/deploy/keys/guest_bundle.h"

#include <fmt/core.h>

#include "ergoswarm/deploy/swarm_plan.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"

namespace ergoswarm {

v1::Bundle guest_bundle(const std::filesystem::path& swarm_folder, const Keyring& keyring,
                        std::string_view name) {
  check_holder_name(name);
  v1::Credentials credentials = keyring.credentials(name);
  if (keyring.role_of(name) == v1::Trust::ROLE_AGENT) {
    throw BadInput(
        fmt::format("{} is an agent, whose bundle `run` and `deploy` make; expected an observer, "
                    "a coordinator or an operator",
                    name));
  }
  const std::filesystem::path file = swarm_folder / kOperatorBundleFile;
  v1::Bundle bundle;
  try {
    bundle = read_bundle(file);
  } catch (const BadBundle& error) {
    fail_in_file(file, error.what());
  }
  if (bundle.credentials().order_key() != credentials.order_key()) {
    fail_in_file(swarm_folder, "this swarm has other keys; expected the folder of its own keys");
  }
  if (bundle.credentials().secret_key().empty()) credentials.clear_secret_key();
  *bundle.mutable_credentials() = std::move(credentials);
  return bundle;
}

}  // namespace ergoswarm
