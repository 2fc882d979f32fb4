#include "ergoswarm/deploy/keys/guest_bundle.h"

#include <fmt/core.h>

#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/table/text_file.h"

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
  v1::Bundle bundle = read_bundle_file(swarm_folder / kOperatorBundleFile);
  if (bundle.credentials().order_key() != credentials.order_key()) {
    fail_in_file(swarm_folder, "this swarm has other keys; expected the folder of its own keys");
  }
  if (bundle.credentials().secret_key().empty()) credentials.clear_secret_key();
  *bundle.mutable_credentials() = std::move(credentials);
  return bundle;
}

}  // namespace ergoswarm
