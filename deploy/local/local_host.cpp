#include "ergoswarm/deploy/local/local_host.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/mission/model/scheme.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/launch/gate.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {

namespace fs = std::filesystem;

GatedProcess::GatedProcess(const fs::path& program, std::vector<std::string> options,
                           const fs::path& work_folder, const std::string& name,
                           const v1::Bundle& bundle) {
  const fs::path file = bundle_folder_.emplace(work_folder).path() / (name + ".bundle");
  write_bundle(file, bundle);
  options.insert(options.begin(), {std::string(kGateOption), file});
  child_ = std::make_unique<ChildProcess>(program, std::move(options));
}

// The bundle goes as soon as it has been read, so that even a killed launcher leaves none behind.
bool GatedProcess::is_ready() {
  if (output_.size() < kReadyLine.size()) output_ += child_->read();
  if (!output_.starts_with(kReadyLine)) return false;
  bundle_folder_.reset();
  return true;
}

void GatedProcess::release(SteadyClock::time_point start) { child_->write(start_line(start)); }

LocalHost::LocalHost(const v1::Mission& mission, const LiveOptions& options)
    : options_(options),
      agent_program_(program_beside_this(kAgentProgram)),
      plan_{.mission = mission,
            .keyring = options.keyring ? *options.keyring : Keyring::make(mission),
            .speedup = options.speedup,
            .insecure = options.insecure,
            .auto_takeoff = options.auto_takeoff} {
  for (int agent = 0; agent < mission.agents_size(); ++agent) {
    v1::Address& address = plan_.addresses.emplace_back();
    address.set_agent(agent);
    address.set_host(std::string(kLoopbackHost));
    address.set_port(reserve_port());
    address.set_telemetry_port(reserve_port());
  }
  if (scheme_named(mission.comms().scheme()).medium == Scheme::Medium::kGround) {
    plan_.add_ground({std::string(kLoopbackHost), reserve_port()});
  }
  if (options.restart_crashed || std::ranges::any_of(mission.events(), &v1::Event::has_restart)) {
    memories_.emplace(options.work_folder);
  }
  operator_bundle_ = plan_.bundle_for(kOperatorName);
  write_bundle(options.work_folder / kOperatorBundleFile, operator_bundle_);
  write_support_bundles(options.work_folder, plan_);
}

LocalHost::~LocalHost() {
  std::error_code ignored;
  fs::remove(options_.work_folder / kOperatorBundleFile, ignored);
  remove_support_bundles(options_.work_folder, plan_.mission);
  remove_gateway_state(options_.work_folder);
}

std::unique_ptr<GatedProcess> LocalHost::start_agent(
    const Life& life, const std::optional<v1::Telemetry>& last_seen) const {
  v1::Bundle bundle = plan_.agent_bundle(life.agent);
  bundle.set_first_step(life.first_step);
  if (last_seen) go_on_from(*last_seen, bundle);
  const std::string name = fmt::format("agent-{}", life.agent);
  std::vector<std::string> options;
  if (memories_) {
    // As on a host, a kill event takes the checkpoint with it and leaves the orders.
    const fs::path folder = memories_->path() / name;
    options = {std::string(kOrdersOption), folder};
    if (options_.restart_crashed) {
      options.emplace_back(kStateOption);
      options.push_back(folder / fmt::format("until-{}", life.last_step));
    }
  }
  return std::make_unique<GatedProcess>(agent_program_, options, options_.work_folder, name,
                                        bundle);
}

}  // namespace ergoswarm
