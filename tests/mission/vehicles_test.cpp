#include <gmock/gmock.h>

#include "ergoswarm/mission/load/real/vehicle_address.h"
#include "ergoswarm/tests/mission/refusals.h"

namespace ergoswarm {
namespace {

const std::vector<std::string> kOneDrone = {"area.origin={lat: 47, lon: 8}", "agents.0.altitude=30",
                                            "comms.period=2", "agents.1.altitude=10",
                                            "agents.1.vehicle.mavlink=udp://127.0.0.1:14540"};

TEST(VehicleAddress, EachFormListensOrConnects) {
  using Port = v1::Vehicle::Port;
  const std::vector<std::tuple<std::string, Port::Kind, std::string, int>> forms = {
      {"udp://:14540", Port::KIND_UDP_IN, "0.0.0.0", 14540},
      {"udp://0.0.0.0:14540", Port::KIND_UDP_IN, "0.0.0.0", 14540},
      {"udp://localhost:14540", Port::KIND_UDP_IN, "127.0.0.1", 14540},
      {"udp://[::1]:14540", Port::KIND_UDP_IN, "::1", 14540},
      {"udp://192.0.2.1:14550", Port::KIND_UDP_OUT, "192.0.2.1", 14550},
      {"udpin://192.0.2.2:14550", Port::KIND_UDP_IN, "192.0.2.2", 14550},
      {"udpout://127.0.0.1:14580", Port::KIND_UDP_OUT, "127.0.0.1", 14580},
      {"tcp://:5760", Port::KIND_TCP_OUT, "127.0.0.1", 5760},
      {"tcpin://:5760", Port::KIND_TCP_IN, "0.0.0.0", 5760},
      {"serial:///dev/serial/by-path/pci-0:1.0:57600", Port::KIND_SERIAL,
       "/dev/serial/by-path/pci-0:1.0", 57600}};
  for (const auto& [address, kind, place, number] : forms) {
    const Port port = parse_mavlink_address(address);
    EXPECT_EQ(std::tuple(port.kind(), port.place(), static_cast<int>(port.number())),
              std::tuple(kind, place, number))
        << address;
  }
}

TEST(RealVehicles, ADroneIsPlannedForAsOneThatMustBrake) {
  const v1::Member drone = small_mission(kOneDrone).agents(3);
  EXPECT_EQ(drone.dynamics(), "double_integrator");
  EXPECT_GT(drone.position_noise_m(), 0);
  EXPECT_EQ(drone.vehicle().port().number(), 14540);
}

TEST(RealVehicles, WhatCannotBeFlownIsRefusedWithItsCause) {
  expect_refusals(
      {{"agents.1.vehicle.mavlink=/dev/ttyACM0", "expected an address such as udp://"},
       {"agents.1.vehicle.mavlink=serial:///dev/ttyACM0", "and a baud rate"},
       {"agents.1.vehicle.mavlink=serial:///dev/ttyACM0:57601", "one of the baud rates"},
       {"agents.1.vehicle.mavlink=udp://:70000", "a port from 1 to 65535"},
       {"agents.1.vehicle.mavlink=udpout://0.0.0.0:14550", "as this form connects"},
       {"agents.1.vehicle={bridge: 'tcp://0.0.0.0:7600'}", "a port on loopback"},
       {"agents.1.vehicle.bridge=tcp://127.0.0.1:7600", "only one"},
       {"agents.1.vehicle.system=256", "255"},
       {"agents.1.count=2", "relay-1 and relay-2 would share"},
       {"agents.1.altitude=0", "metres above home"},
       {"agents.1.dynamics=dubins", "only multirotors"},
       {"area.origin=null", "an area on the Earth"},
       {"agents.1.vehicle.team_timeout=3", "at least 6 s"},
       {"time_step=1", "frequent commands"},
       {"events=[{at: 5, kill: relay-1}]", "with no agent"},
       {"events=[{at: 5, restart: relay-1}]", "relay-1"},
       {"events=[{at: 5, send: takeoff}]", "no mission file arms a vehicle"}},
      kOneDrone);
}

}  // namespace
}  // namespace ergoswarm
