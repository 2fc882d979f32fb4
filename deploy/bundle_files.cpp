#include "ergoswarm/deploy/bundle_files.h"

#include <vector>

#include <fmt/core.h>

#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"

namespace ergoswarm {
namespace {

struct SupportBundle {
  std::string_view holder;
  std::string_view file;
};

std::vector<SupportBundle> support_bundles(const v1::Mission& mission) {
  std::vector<SupportBundle> bundles;
  if (mission.has_coordinator()) bundles.push_back({kCoordinatorName, kCoordinatorBundleFile});
  if (needs_ground(mission)) bundles.push_back({kGroundName, kGroundBundleFile});
  return bundles;
}

std::filesystem::path bundle_file_at(const std::filesystem::path& place) {
  std::error_code ignored;
  return std::filesystem::is_directory(place, ignored) ? place / kOperatorBundleFile : place;
}

}  // namespace

v1::Bundle read_bundle_file(const std::filesystem::path& file) try {
  return read_bundle(file);
} catch (const BadBundle& error) {
  fail_in_file(file, error.what());
}

v1::Bundle read_operator_bundle(const std::filesystem::path& place) {
  std::error_code unreadable;
  const std::filesystem::path file = bundle_file_at(place);
  if (!std::filesystem::exists(file, unreadable) && !unreadable) {
    const std::string fault =
        file == place ? "no such file or folder" : fmt::format("has no {}", kOperatorBundleFile);
    fail_in_file(place,
                 fault + "; expected the folder of a `deploy`, or of a `run` that has not ended");
  }
  return read_bundle_file(file);
}

v1::Bundle read_coordinator_bundle(const std::filesystem::path& place) {
  std::error_code ignored;
  const std::filesystem::path own_file = place / kCoordinatorBundleFile;
  v1::Bundle bundle =
      read_operator_bundle(std::filesystem::exists(own_file, ignored) ? own_file : place);
  if (!bundle.mission().has_coordinator()) {
    fail_in_file(place,
                 "this swarm's mission has no `coordinator`, so its agents take no advice; add "
                 "one, and launch it again");
  }
  if (bundle.credentials().advice_signing_key().empty()) {
    fail_in_file(place, fmt::format("has no key to sign advice with; expected a {}, as `run`, "
                                    "`deploy` and `keys bundle` write it",
                                    kCoordinatorBundleFile));
  }
  return bundle;
}

void note_trust(const std::filesystem::path& place, std::uint64_t swarm_id,
                const v1::Trust& trust) {
  v1::Bundle bundle = read_operator_bundle(place);
  if (bundle.swarm_id() != swarm_id) return;
  *bundle.mutable_credentials()->mutable_trust() = trust;
  write_bundle(std::filesystem::canonical(bundle_file_at(place)), bundle);
}

void write_bundle(const std::filesystem::path& file, const v1::Bundle& bundle) {
  write_file(file, bundle.SerializeAsString(), Readers::kOwner);
}

void write_support_bundles(const std::filesystem::path& folder, const SwarmPlan& plan) {
  for (const auto& [holder, file] : support_bundles(plan.mission)) {
    if (plan.keyring.is_revoked(holder)) {
      std::filesystem::remove(folder / file);
    } else {
      write_bundle(folder / file, plan.bundle_for(holder));
    }
  }
}

void remove_support_bundles(const std::filesystem::path& folder, const v1::Mission& mission) {
  std::error_code ignored;
  for (const SupportBundle& bundle : support_bundles(mission)) {
    std::filesystem::remove(folder / bundle.file, ignored);
  }
}

void remove_gateway_state(const std::filesystem::path& folder) {
  std::error_code ignored;
  for (const char* suffix : {"", ".lock"})
    std::filesystem::remove((folder / kGatewayStateFile) += suffix, ignored);
}

}  // namespace ergoswarm
