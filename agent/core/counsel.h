#pragma once

#include <cstdint>
#include <optional>

#include "ergoswarm/consensus/orders/courier.h"
#include "ergoswarm/mission/model/scenario.h"

namespace ergoswarm {

/// The coordinator's advice to one agent. It spreads as orders do, but in a book of its own: the
/// coordinator's key can give no command, and its versions outdate none.
class Counsel {
 public:
  /// Keeps a reference to the scenario.
  Counsel(const Scenario& scenario, std::uint32_t self, const Authority& authority);

  /// These two take and give a Dispatch.advice. Advice that has expired is not passed on.
  OrderBook::Verdict hear(double now, std::uint32_t sender, const v1::Dispatch& dispatch) {
    return courier_.hear(now, sender, dispatch);
  }
  [[nodiscard]] std::optional<v1::Dispatch> dispatch(double now);

  /// Takes up the newest advice, or lets it expire. Returns whether this agent's band has changed.
  bool review(double now);

  /// As of the last review(). With no advice in force they are 0, null and false.
  [[nodiscard]] std::uint64_t version() const { return version_; }
  [[nodiscard]] const v1::Band* band() const { return band_ ? &*band_ : nullptr; }
  [[nodiscard]] const v1::Advice::Appointment* appointment() const {
    return appointment_ ? &*appointment_ : nullptr;
  }
  [[nodiscard]] bool is_called_back() const { return is_called_back_; }

 private:
  [[nodiscard]] const v1::Order* in_force(double now) const;

  std::uint32_t self_;
  Courier courier_;
  std::uint64_t version_ = 0;
  std::optional<v1::Band> band_;
  std::optional<v1::Advice::Appointment> appointment_;
  bool is_called_back_ = false;
};

}  // namespace ergoswarm
