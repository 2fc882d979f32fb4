#include "ergoswarm/planner/search/methods/search_method.h"

#include <algorithm>
#include <array>

#include "ergoswarm/planner/control/obstacles/detours.h"

namespace ergoswarm::search {

std::unique_ptr<Controller> make_forage(const Problem&, const Controller::Options&);
std::unique_ptr<Controller> make_greedy(const Problem&, const Controller::Options&);
std::unique_ptr<Controller> make_hedac(const Problem&, const Controller::Options&);
std::unique_ptr<Controller> make_lawnmower(const Problem&, const Controller::Options&);
std::unique_ptr<Controller> make_spiral(const Problem&, const Controller::Options&);
std::unique_ptr<Controller> make_random_walk(const Problem&, const Controller::Options&);

std::span<const Method> methods() {
  static constexpr std::array kMethods = {
      Method{.name = "forage", .make = make_forage},
      Method{.name = "hedac", .make = make_hedac, .needs_heat = true},
      Method{.name = "greedy", .make = make_greedy},
      Method{.name = "lawnmower", .make = make_lawnmower, .is_blind = true},
      Method{.name = "spiral", .make = make_spiral, .is_blind = true},
      Method{.name = "random_walk", .make = make_random_walk, .is_blind = true},
  };
  return kMethods;
}

const Method* method_named(std::string_view name) {
  const auto found = std::ranges::find(methods(), name, &Method::name);
  return found == methods().end() ? nullptr : &*found;
}

std::unique_ptr<Controller> make_controller(const Method& method, const Problem& problem,
                                            const Controller::Options& options) {
  std::unique_ptr<Controller> controller = method.make(problem, options);
  // A pattern finds its own way from one waypoint to the next.
  if (problem.coverage.roadmap == nullptr || method.is_blind) return controller;
  return with_detours(std::move(controller), problem.coverage, options);
}

}  // namespace ergoswarm::search
