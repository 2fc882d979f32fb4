#pragma once

#include <functional>
#include <string>

#include "ergoswarm/gateway/swarm/order_sender.h"

namespace ergoswarm {

using GatewayCommand = std::function<OrderSender::Versions(OrderSender&)>;

/// The command that draws a mark.
struct AddMark {
  OrderSender::Versions operator()(OrderSender& sender) const { return sender.add(mark); }

  v1::Mark mark;
};

/// What a request asks of the sender, as docs/gateway-api.md has it. Any thread may call it. Throws
/// BadInput, naming the field, or Refusal for an unknown name.
[[nodiscard]] GatewayCommand read_command(const v1::Mission& mission, const std::string& name,
                                          const std::string& body);

}  // namespace ergoswarm
