#include "ergoswarm/process/caught_signal.h"

#include <array>
#include <atomic>

namespace ergoswarm {
namespace {

std::array<std::atomic<bool>, NSIG> signals_come;

}  // namespace

CaughtSignal::CaughtSignal(int number) : number_(number) {
  take();
  sigaction(number, nullptr, &before_);
  if (number == SIGHUP && before_.sa_handler == SIG_IGN) return;
  std::signal(number, [](int caught) { signals_come[caught] = true; });
}

bool CaughtSignal::has_come() const { return signals_come.at(number_); }

// NOLINTNEXTLINE(readability-make-member-function-const)
bool CaughtSignal::take() { return signals_come.at(number_).exchange(false); }

}  // namespace ergoswarm
