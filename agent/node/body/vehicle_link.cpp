#include "ergoswarm/agent/node/body/vehicle_link.h"

#include <stdexcept>
#include <utility>

#include "ergoswarm/agent/vehicle/mavlink/mavlink_craft.h"
#include "ergoswarm/agent/vehicle/real/bridge_craft.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/text_encoding.h"

namespace ergoswarm {
namespace {

mavlink::Signer signer_from(const std::filesystem::path& key_file) try {
  constexpr size_t kLargestKeyFile = 4096;
  const std::string text =
      to_utf8(read_whole_file(key_file, kLargestKeyFile, "a MAVLink signing key"));
  const std::chrono::duration<double> unix_time =
      std::chrono::system_clock::now().time_since_epoch();
  return {mavlink::signing_key_from(text), unix_time.count()};
} catch (const std::invalid_argument& error) {
  fail_in_file(key_file, error.what());
}

std::unique_ptr<Craft> craft_of(const Scenario& scenario, std::uint32_t agent) {
  const v1::Vehicle& vehicle = scenario.member(agent).vehicle();
  if (vehicle.has_bridge()) return std::make_unique<BridgeCraft>(scenario, agent);
  std::optional<mavlink::Signer> signer;
  if (!vehicle.signing_key_file().empty()) signer = signer_from(vehicle.signing_key_file());
  return std::make_unique<mavlink::MavlinkCraft>(scenario, agent, std::move(signer));
}

}  // namespace

VehicleLink::VehicleLink(const Scenario& scenario, std::uint32_t agent, bool takes_off_unasked)
    : craft_(craft_of(scenario, agent)),
      pilot_(scenario, agent, *craft_, takes_off_unasked, now()),
      next_tick_(loop_),
      port_(open_port(loop_, scenario.member(agent).vehicle(),
                      std::bind_front(&VehicleLink::receive, this))),
      thread_([this] {
        tick();
        loop_.run();
      }) {}

// A setpoint goes out as soon as it is planned, but a short time step must not flood a serial line.
void VehicleLink::ask(Pilot::Wish wish) {
  constexpr double kLeastGapS = 0.07;
  const std::scoped_lock lock(mutex_);
  pilot_.ask(now(), std::move(wish));
  loop_.post([this] {
    if (now() - ticked_at_s_ >= kLeastGapS) tick();
  });
}

Pilot::Report VehicleLink::report() const {
  const std::scoped_lock lock(mutex_);
  Pilot::Report report = pilot_.report(now());
  const v1::VehicleStatus::Stage stage = report.status.stage();
  if (!trouble_.empty() &&
      (stage == v1::VehicleStatus::STAGE_CONNECT || stage == v1::VehicleStatus::STAGE_LOST)) {
    report.status.set_reason(trouble_);
  }
  return report;
}

void VehicleLink::hand_over() {
  if (!thread_.joinable()) return;
  loop_.post([this] {
    std::unique_lock lock(mutex_);
    pilot_.leave();
    lock.unlock();
    tick();
  });
  thread_.join();
}

double VehicleLink::now() const {
  return std::chrono::duration<double>(SteadyClock::now() - began_).count();
}

bool VehicleLink::receive(std::string_view bytes) {
  const std::scoped_lock lock(mutex_);
  return craft_->receive(now(), bytes);
}

// The timer is a little slower than the usual step, so that it only steps in for one that is late.
void VehicleLink::tick() {
  constexpr std::chrono::milliseconds kLongestGap{125};
  const std::scoped_lock lock(mutex_);
  ticked_at_s_ = now();
  pilot_.tick(ticked_at_s_);
  for (const std::string& frame : craft_->take_outgoing()) port_->send(frame);
  trouble_ = port_->trouble();
  if (pilot_.has_left()) loop_.stop();
  next_tick_.after(kLongestGap, [this] { tick(); });
}

}  // namespace ergoswarm
