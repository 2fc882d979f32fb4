#pragma once

#include "ergoswarm/consensus/forecast.h"
#include "ergoswarm/consensus/gossip.h"
#include "ergoswarm/consensus/orders/courier.h"
#include "ergoswarm/mission/model/scenario.h"

// A mission's comms, in the terms of the consensus.
namespace ergoswarm {

/// What the records of a scenario's swarm must look like.
[[nodiscard]] RecordRules record_rules(const Scenario& scenario);

[[nodiscard]] Gossip::Options gossip_options(const Scenario& scenario, StreamId self);
[[nodiscard]] Forecast::Options forecast_options(const Scenario& scenario, StreamId self);
[[nodiscard]] Courier::Options courier_options(const Scenario& scenario, std::uint32_t self);

/// The longest that an agent which was told to stop stays, to pass that on.
[[nodiscard]] double longest_farewell(const Scenario& scenario, std::uint32_t self);

}  // namespace ergoswarm
