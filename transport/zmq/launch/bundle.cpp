#include "ergoswarm/transport/zmq/launch/bundle.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/transport/zmq/security/curve_keys.h"

namespace ergoswarm {
namespace {

constexpr std::uintmax_t kMostBundleBytes = 256 << 20;
constexpr double kMostSteps = 1e9;

bool is_positive(double value) { return value > 0 && std::isfinite(value); }

v1::Bundle parse(const std::filesystem::path& file) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  if (error) throw BadBundle(error.message() + "; expected a bundle file");
  if (size > kMostBundleBytes) {
    throw BadBundle(fmt::format("too large; expected at most {} MiB", kMostBundleBytes >> 20));
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw BadBundle("cannot be read; expected a bundle file");
  v1::Bundle bundle;
  if (!bundle.ParseFromIstream(&stream) || bundle.format_version() == v1::FORMAT_UNKNOWN) {
    throw BadBundle("not a bundle; expected a binary ergoswarm.v1.Bundle message");
  }
  return bundle;
}

void check_times(const v1::Mission& mission) {
  require_field(is_positive(mission.time_step_s()), "mission.time_step_s", "a positive number");
  require_field(is_positive(mission.duration_s()) &&
                    mission.duration_s() / mission.time_step_s() < kMostSteps,
                "mission.duration_s", "a positive number, of under a billion steps");
  require_field(is_positive(mission.comms().period_s()), "mission.comms.period_s",
                "a positive number");
}

void check_links(const v1::Mission& mission) {
  const auto are_agents = [&](const auto& indices) {
    return std::all_of(indices.begin(), indices.end(),
                       [&](std::int64_t index) { return index < mission.agents_size(); });
  };
  for (const v1::Comms::OneWay& link : mission.comms().one_way()) {
    require_field(are_agents(link.from()) && are_agents(link.to()), "mission.comms.one_way",
                  "indices of the mission's agents");
  }
  for (const v1::Region& region : mission.comms().jammed()) {
    require_field(region.polygon().x_size() == region.polygon().y_size(), "mission.comms.jammed",
                  "a y for each x");
  }
  for (const v1::Event& event : mission.events()) {
    require_field(!event.has_partition() || event.partition().side_size() == mission.agents_size(),
                  "mission.events.partition", "a side for each agent");
  }
}

void check_keys(const v1::Credentials& credentials) {
  for (const std::string* key :
       {&credentials.secret_key(), &credentials.order_key(), &credentials.signing_key(),
        &credentials.advice_key(), &credentials.advice_signing_key()}) {
    require_field(key->empty() || key->size() == kCurveKeyBytes, "credentials", "keys of 32 bytes");
  }
}

}  // namespace

v1::Bundle read_bundle(const std::filesystem::path& file) {
  v1::Bundle bundle = parse(file);
  if (bundle.format_version() > v1::FORMAT_VERSION) {
    throw BadBundle(fmt::format(
        "the bundle is of version {} and this program reads up to {}; use a later ergoswarm",
        bundle.format_version(), int{v1::FORMAT_VERSION}));
  }
  require_field(is_positive(bundle.speedup()), "speedup", "a positive number");
  require_field(bundle.mission().agents_size() > 0, "mission.agents", "at least one agent");
  check_times(bundle.mission());
  check_links(bundle.mission());
  check_keys(bundle.credentials());
  for (const v1::Address& address : bundle.addresses()) {
    require_field(address.agent() < static_cast<std::uint32_t>(bundle.mission().agents_size()),
                  "addresses", "indices of the mission's agents");
    require_endpoint(main_endpoint(address), "addresses");
  }
  return bundle;
}

void require_field(bool condition, std::string_view field, std::string_view expected) {
  if (!condition) throw BadBundle(fmt::format("{}: expected {}", field, expected));
}

void require_endpoint(const Endpoint& endpoint, std::string_view field) {
  require_field(is_valid(endpoint), field, "a host name or address, and a port from 1 to 65535");
}

bool is_bundle_of(const v1::Bundle& bundle, std::string_view holder) {
  const std::string& secret_key = bundle.credentials().secret_key();
  const AllowList allow_list(bundle.credentials().trust());
  const std::string* public_key = allow_list.key_of(holder);
  return secret_key.empty() || (public_key != nullptr && *public_key == public_key_of(secret_key));
}

void go_on_from(const v1::Telemetry& last_row, v1::Bundle& bundle) {
  *bundle.mutable_position() = last_row.position();
  bundle.set_heading_rad(last_row.heading_rad());
  if (last_row.has_battery()) bundle.set_battery(last_row.battery());
  // The leave to take off was for the first process alone.
  bundle.clear_auto_takeoff();
}

Network::Options network_options(const v1::Bundle& bundle, Log log) {
  return {
      .swarm_id = bundle.swarm_id(), .credentials = bundle.credentials(), .log = std::move(log)};
}

}  // namespace ergoswarm
