#include <fmt/core.h>

#include "ergoswarm/cli/commands.h"
#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/deploy/keys/guest_bundle.h"
#include "ergoswarm/deploy/keys/key_folder.h"
#include "ergoswarm/deploy/keys/listing.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/amounts.h"
#include "ergoswarm/process/shell_word.h"

namespace ergoswarm {
namespace {

void print_key_change(const std::string& change, const Arguments& arguments) {
  print_result(fmt::format(
      "{}\nA swarm that is flying knows nothing of this until you run\n  ergoswarm send DIR keys "
      "{}\n",
      change, path_word(arguments.key_folder)));
}

}  // namespace

ExitStatus keys_make_command(const Arguments& arguments) {
  const v1::Mission mission = load_mission(arguments.mission, arguments.overrides).mission;
  make_key_folder(arguments.key_folder, Keyring::make(mission));
  print_result(fmt::format("Made keys for the operator{}{} and {} in {}\n",
                           mission.has_coordinator() ? ", the coordinator" : "",
                           mission.stations().empty() ? "" : ", the ground",
                           counted(mission.agents_size(), "agent"), arguments.key_folder.string()));
  return ExitStatus::kDone;
}

ExitStatus keys_add_command(const Arguments& arguments) {
  const std::string& name = arguments.holder;
  const v1::Trust::Role role = arguments.role ? role_named(*arguments.role) : usual_role(name);
  change_keys(arguments.key_folder, [&](Keyring& keyring) { keyring.add(name, role); });
  print_key_change(fmt::format("Made {} for {}.", key_of_role(role), name), arguments);
  return ExitStatus::kDone;
}

ExitStatus keys_revoke_command(const Arguments& arguments) {
  const Keyring keyring =
      change_keys(arguments.key_folder, [&](Keyring& before) { before.revoke(arguments.holder); });
  print_key_change(fmt::format("Revoked the key of {}.", arguments.holder), arguments);
  if (keyring.revoked.back().role() == v1::Trust::ROLE_OPERATOR) {
    print_remark(
        "an operator's bundle also holds the signing key; if it was stolen, make new keys");
  }
  return ExitStatus::kDone;
}

ExitStatus keys_list_command(const Arguments& arguments) {
  const Keyring keyring = read_keyring(arguments.key_folder);
  print_result(arguments.json ? key_list_json(keyring) : key_list_text(keyring));
  return ExitStatus::kDone;
}

ExitStatus keys_bundle_command(const Arguments& arguments) {
  const std::filesystem::path& file = arguments.guest_bundle;
  const v1::Bundle bundle =
      guest_bundle(arguments.folder, read_keyring(arguments.key_folder), arguments.holder);
  if (file.extension() != ".bundle") fail_in_file(file, "expected a name that ends in .bundle");
  if (!arguments.overwrite && std::filesystem::exists(file)) {
    fail_in_file(file, "exists; choose another name, or replace it with --overwrite");
  }
  write_bundle(file, bundle);
  print_result(fmt::format(
      "Wrote {}, which holds the secret key of {}{}\n", file.string(), arguments.holder,
      bundle.credentials().signing_key().empty() ? "" : " and the key that signs commands"));
  return ExitStatus::kDone;
}

}  // namespace ergoswarm
