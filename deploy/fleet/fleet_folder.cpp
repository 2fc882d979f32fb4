#include "ergoswarm/deploy/fleet/fleet_folder.h"

#include <fstream>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/deploy/keys/private_folder.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"

namespace ergoswarm {

/// The playbook and the unit, built in by CMake.
std::map<std::string_view, std::string_view> fleet_files();

namespace {

namespace fs = std::filesystem;

constexpr std::string_view kAgentBundlesFolder = "bundles";

bool is_own_inventory(const fs::path& file) {
  std::string start(kInventoryHeading.size(), '\0');
  std::ifstream(file).read(start.data(), std::ssize(start));
  return start == kInventoryHeading;
}

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

v1::Bundle read_earlier_bundle(const fs::path& file) {
  try {
    return read_bundle(file);
  } catch (const BadBundle& error) {
    fail_in_file(file, fmt::format("{}; delete it to forget that deployment", error.what()));
  }
}

}  // namespace

FleetFolder::FleetFolder(fs::path path, bool overwrite) : path_(std::move(path)) {
  if (fs::absolute(path_).string().find_first_of("{[*?") != std::string::npos) {
    fail_in_file(fs::absolute(path_),
                 "Ansible would read this path as a template or a pattern; expected one with none "
                 "of { [ * ?");
  }
  if (is_own_inventory(inventory())) return;
  if (is_there(operator_bundle()) && is_there(path_ / kRecordingFile)) {
    fail_in_file(path_,
                 "holds the keys of a `run` that may still be flying; choose another folder");
  }
  if (overwrite) return;
  std::vector<fs::path> needed = {inventory(), operator_bundle(), earlier(),
                                  path_ / kCoordinatorBundleFile, path_ / kGroundBundleFile};
  for (const auto& [name, text] : fleet_files()) needed.push_back(path_ / name);
  for (const fs::path& file : needed) {
    if (!is_there(file)) continue;
    fail_in_file(path_, fmt::format("holds {} and no deployment; choose another folder, or replace "
                                    "it with --overwrite",
                                    file.filename().string()));
  }
}

std::optional<v1::Bundle> FleetFolder::latest() const {
  if (!is_there(operator_bundle())) return std::nullopt;
  return read_earlier_bundle(operator_bundle());
}

std::vector<std::string> FleetFolder::destinations() const {
  std::set<std::string> found;
  const auto add_those_of = [&](const v1::Bundle& bundle) {
    for (const v1::Host& host : bundle.mission().hosts()) found.insert(host.ssh());
  };
  if (const std::optional<v1::Bundle> bundle = latest()) add_those_of(*bundle);
  std::error_code none_kept;
  for (const fs::path& file : fs::directory_iterator(earlier(), none_kept)) {
    if (file.extension() == ".bundle") add_those_of(read_earlier_bundle(file));
  }
  return {found.begin(), found.end()};
}

void FleetFolder::make() const {
  // A copy, or a folder that its owner has opened, is still fit: each secret has mode 600.
  if (!is_own_inventory(inventory())) make_private_folder(path_);
}

void FleetFolder::write(const SwarmPlan& plan, std::span<const FleetHost> hosts) const {
  fs::create_directories(packages());
  write_agent_bundles(plan);
  for (const auto& [name, text] : fleet_files()) write_file(path_ / name, text);
  if (const auto before = latest()) remove_support_bundles(path_, before->mission());
  write_support_bundles(path_, plan);
  keep_operator_bundle_unless_of(plan.swarm_id);
  write_bundle(operator_bundle(), plan.bundle_for(kOperatorName));
  write_file(inventory(), inventory_yaml(hosts, plan.swarm_id, plan.keyring.revision()));
  remove_agent_bundles_but(plan.swarm_id);
}

void FleetFolder::write_agent_bundles(const SwarmPlan& plan) const {
  const fs::path folder = path_ / kAgentBundlesFolder / swarm_id_text(plan.swarm_id);
  make_private_folder(folder);
  for (int agent = 0; agent < plan.mission.agents_size(); ++agent) {
    const fs::path file = folder / (instance_name(plan.mission, agent) + ".bundle");
    if (plan.keyring.is_revoked(plan.mission.agents(agent).name())) {
      fs::remove(file);
    } else {
      write_bundle(file, plan.agent_bundle(agent));
    }
  }
}

void FleetFolder::keep_operator_bundle_unless_of(std::uint64_t swarm_id) const {
  const std::optional<v1::Bundle> bundle = latest();
  if (!bundle || bundle->swarm_id() == swarm_id) return;
  fs::create_directories(earlier());
  const auto numbered = [&](int number) { return earlier() / fmt::format("{}.bundle", number); };
  int number = 1;
  while (is_there(numbered(number))) ++number;
  write_bundle(numbered(number), *bundle);
}

void FleetFolder::remove_agent_bundles_but(std::uint64_t swarm_id) const {
  const std::string kept = swarm_id_text(swarm_id);
  for (const fs::path& folder : fs::directory_iterator(path_ / kAgentBundlesFolder)) {
    const std::string name = folder.filename();
    const bool is_swarm_id =
        name.size() == kept.size() && name.find_first_not_of("0123456789abcdef") == name.npos;
    if (is_swarm_id && name != kept) fs::remove_all(folder);
  }
}

}  // namespace ergoswarm
