#include "ergoswarm/deploy/host/local_host.h"

#include <cstdlib>
#include <random>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/deploy/swarm_plan.h"
#include "ergoswarm/mission/model/scheme.h"
#include "ergoswarm/mission/model/vehicles.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/report/files/run_folder.h"
#include "ergoswarm/transport/zmq/launch/gate.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;

// Not from PATH, where a program of another version might come first.
fs::path program_beside_this(std::string_view name) {
  fs::path program = fs::read_symlink("/proc/self/exe").parent_path() / name;
  if (access(program.c_str(), X_OK) != 0) {
    throw std::system_error(
        errno, std::generic_category(),
        fmt::format("cannot run {}, which is expected beside this program", program.string()));
  }
  return program;
}

Scheme::Medium medium_of(const v1::Mission& mission) {
  return scheme_named(mission.comms().scheme()).medium;
}

}  // namespace

BundleFile::BundleFile(const fs::path& parent, const std::string& name, const v1::Bundle& bundle) {
  std::string folder = fs::absolute(parent / kLaunchFolderPrefix).concat("XXXXXX");
  if (mkdtemp(folder.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot make " + folder);
  }
  path_ = fs::path(folder) / (name + ".bundle");
  try {
    write_file(path_, bundle.SerializeAsString());
  } catch (const std::system_error&) {
    remove();
    throw;
  }
}

void BundleFile::remove() const {
  std::error_code ignored;
  fs::remove(path_, ignored);
  fs::remove(path_.parent_path(), ignored);
}

GatedProcess::GatedProcess(const fs::path& program, std::unique_ptr<BundleFile> bundle)
    : bundle_(std::move(bundle)), child_(program, {std::string(kGateOption), bundle_->path()}) {}

// The bundle goes as soon as it has been read, so that even a killed launcher leaves none behind.
bool GatedProcess::is_ready() {
  if (output_.size() < kReadyLine.size()) output_ += child_.read();
  if (!output_.starts_with(kReadyLine)) return false;
  bundle_.reset();
  return true;
}

void GatedProcess::release(SteadyClock::time_point start) { child_.write(start_line(start)); }

LocalHost::LocalHost(const v1::Mission& mission, const LiveOptions& options)
    : mission_(mission),
      options_(options),
      agent_program_(program_beside_this(kAgentProgram)),
      swarm_id_(new_swarm_id()),
      telemetry_ports_(mission.agents_size()),
      bulletin_ports_(medium_of(mission) == Scheme::Medium::kAir || needs_beacons(mission)
                          ? mission.agents_size()
                          : 0) {
  if (medium_of(mission) == Scheme::Medium::kGround) ground_port_.emplace();
}

std::unique_ptr<GatedProcess> LocalHost::start_agent(
    const Life& life, const std::optional<v1::Telemetry>& last_seen) const {
  v1::Bundle bundle = shared_bundle();
  bundle.set_agent(life.agent);
  bundle.set_first_step(life.first_step);
  *bundle.mutable_position() =
      last_seen ? last_seen->position() : mission_.agents(static_cast<int>(life.agent)).start();
  if (last_seen) bundle.set_heading_rad(last_seen->heading_rad());
  bundle.set_telemetry_endpoint(telemetry_endpoint(life.agent));
  for (std::uint32_t agent = 0; agent < bulletin_ports_.size(); ++agent) {
    const std::string& endpoint = bulletin_ports_[agent].endpoint();
    if (agent == life.agent) {
      bundle.set_bulletin_endpoint(endpoint);
    } else {
      bundle.add_peers(endpoint);
    }
  }
  const std::string name = fmt::format("agent-{}", life.agent);
  return std::make_unique<GatedProcess>(
      agent_program_, std::make_unique<BundleFile>(options_.work_folder, name, bundle));
}

std::unique_ptr<GatedProcess> LocalHost::start_ground() const {
  if (!ground_port_) return nullptr;
  return std::make_unique<GatedProcess>(
      program_beside_this(kGroundProgram),
      std::make_unique<BundleFile>(options_.work_folder, "ground", shared_bundle()));
}

v1::Bundle LocalHost::shared_bundle() const {
  v1::Bundle bundle;
  bundle.set_format_version(v1::FORMAT_VERSION);
  bundle.set_swarm_id(swarm_id_);
  *bundle.mutable_mission() = mission_;
  bundle.set_speedup(options_.speedup);
  if (ground_port_) bundle.set_ground_endpoint(ground_port_->endpoint());
  return bundle;
}

}  // namespace ergoswarm
