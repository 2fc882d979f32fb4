#include <algorithm>
#include <functional>
#include <stdexcept>

#include <fmt/core.h>

#include "ergoswarm/cli/commands.h"
#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/deploy/keys/key_folder.h"
#include "ergoswarm/deploy/operator/delivery.h"
#include "ergoswarm/deploy/operator/order_warnings.h"
#include "ergoswarm/deploy/operator/trust_instruction.h"
#include "ergoswarm/mission/load/instructions.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/orders/verbs.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/transport/client/readiness.h"
#include "ergoswarm/transport/client/task_in_force.h"

namespace ergoswarm {
namespace {

constexpr double kUsualWaitS = 3;

using Instructions = std::vector<v1::Instruction>;

[[noreturn]] void refuse_word(std::string_view what, const std::string& word,
                              std::span<const std::string_view> known, std::string_view expected) {
  const std::optional<std::string_view> meant = nearest(word, known);
  throw BadInput(fmt::format("unknown {} '{}'{}; expected {}", what, shown(word),
                             meant ? fmt::format(" (did you mean {}?)", *meant) : "", expected));
}

[[noreturn]] void refuse_agent(const v1::Mission& mission, const std::string& name) {
  std::vector<std::string_view> known;
  for (const v1::Member& member : mission.agents())
    known.insert(known.end(), {member.name(), member.group()});
  refuse_word("agent", name, known, "an agent or a group of the mission");
}

std::vector<std::uint32_t> agents_named(const v1::Mission& mission,
                                        const std::vector<std::string>& names) {
  std::vector<std::uint32_t> agents;
  for (const std::string& name : names) {
    const std::vector<std::uint32_t> called = agents_called(mission, name);
    if (called.empty()) refuse_agent(mission, name);
    for (const std::uint32_t agent : called) {
      if (std::ranges::count(agents, agent) == 0) agents.push_back(agent);
    }
  }
  return agents;
}

// Empty for the whole team, which `status` calls "all".
std::vector<std::uint32_t> addressees(const v1::Mission& mission,
                                      const std::vector<std::string>& names) {
  const bool is_group = std::ranges::count(mission.agents(), "all", &v1::Member::group) > 0;
  if (names.size() == 1 && names.front() == "all" && !is_group) return {};
  return agents_named(mission, names);
}

std::vector<std::string_view> send_words() {
  std::vector<std::string_view> words(kVerbs.size());
  std::ranges::transform(kVerbs, words.begin(), &Verb::name);
  words.insert(words.end(), {"target", "keep-outs", "keys"});
  return words;
}

// The report comes first, and nothing is sent unless all can go.
void require_ready(Session& session, const std::vector<std::uint32_t>& vehicles,
                   const Arguments& arguments) {
  const SwarmLink& link = session.link();
  session.await_stragglers();
  session.wait_for(clock_span(arguments.wait_s.value_or(0)),
                   [&] { return takeoff_obstacles(link, vehicles).empty(); });
  const std::string report = preflight_report(swarm_status(link), vehicles);
  arguments.json ? print_remark("preflight:\n" + report.substr(0, report.size() - 1))
                 : print_result(report);
  const std::string obstacles = takeoff_obstacles(link, vehicles);
  if (obstacles.empty()) return;
  throw std::runtime_error(
      fmt::format("nothing was sent: {}. Name the agents that are to go, or give {}--wait SECONDS",
                  obstacles, arguments.wait_s ? "a longer " : ""));
}

// Checks all that can be checked without the swarm, and leaves the rest for when it is reached.
std::function<Instructions(Session&)> plan_instructions(const v1::Bundle& bundle,
                                                        const Arguments& arguments) {
  const std::string& word = arguments.order;
  const std::vector<std::string>& details = arguments.order_details;
  for (const std::string& detail : details) {
    if (!detail.starts_with("--")) continue;
    throw BadInput(fmt::format("unknown option '{}'; see `ergoswarm send --help`", shown(detail)));
  }
  const std::vector<std::string_view> words = send_words();
  if (std::ranges::count(words, word) == 0)
    refuse_word("command", word, words, alternatives(words));
  if (const Verb* const verb = verb_named(word)) {
    const std::vector<std::uint32_t> agents = addressees(bundle.mission(), details);
    const bool is_takeoff = verb->lift == v1::Instruction::LIFT_TAKE_OFF;
    const auto vehicles =
        is_takeoff ? vehicles_among(bundle.mission(), agents) : std::vector<std::uint32_t>();
    return [=, &arguments](Session& session) {
      if (verb->conduct != v1::Instruction::CONDUCT_STOP)
        warn_of_stopped(session.link(), agents, print_remark);
      if (is_takeoff) require_ready(session, vehicles, arguments);
      return verb->to(agents);
    };
  }
  if (details.size() != 1) {
    throw BadInput(fmt::format("{}: got {} arguments; expected one {}", word, details.size(),
                               word == "keys" ? "KEYDIR" : "SPEC, in quotes if it has spaces"));
  }
  const std::string& spec = details.front();
  if (word == "keys") {
    return [said = trust_instruction(bundle, read_keyring(spec))](Session& session) {
      session.await_stragglers();
      require_up_to_date(said.trust(), session.link());
      return Instructions{said};
    };
  }
  if (word == "target") {
    return [&spec](Session& session) {
      return Instructions{load_target_instruction(mission_within_keep_outs(session.link()), spec)};
    };
  }
  return [&spec](Session& session) {
    session.await_stragglers();
    const SwarmLink& link = session.link();
    return Instructions{load_keep_outs_instruction(link.mission(), spec, link.positions())};
  };
}

ExitStatus print_delivery(const Delivery& delivery, const Arguments& arguments) {
  if (arguments.json) {
    print_result(orders_json(delivery.orders));
  } else {
    for (const OrderStatus& order : delivery.orders) print_result(order.summary() + '\n');
  }
  if (!delivery.is_in_swarm) {
    print_remark(delivery.refusal.empty()
                     ? "no agent has confirmed it; `ergoswarm status` shows whether it arrived"
                     : "refused: " + delivery.refusal);
    return ExitStatus::kFailed;
  }
  if (delivery.is_complete) return ExitStatus::kDone;
  print_remark("teammates pass it on to the rest; `ergoswarm status` shows who has it");
  return arguments.wait_s ? ExitStatus::kFailed : ExitStatus::kDone;
}

}  // namespace

ExitStatus send_command(const Arguments& arguments) {
  const v1::Bundle bundle = read_operator_bundle(arguments.folder);
  if (bundle.credentials().signing_key().empty()) {
    fail_in_file(arguments.folder,
                 "has no key to sign commands with; expected an operator's bundle");
  }
  const auto compose = plan_instructions(bundle, arguments);
  const DeliveryOptions options{.via = agents_named(bundle.mission(), arguments.via),
                                .patience = clock_span(arguments.wait_s.value_or(kUsualWaitS))};
  Session session(bundle, print_remark);
  if (!session.reach_swarm()) {
    print_remark("nothing was sent: " + session.link().why_silent());
    return ExitStatus::kFailed;
  }
  const Instructions instructions = compose(session);
  for (const v1::Instruction& said : instructions) {
    if (!said.has_agent() || session.link().is_trusted(said.agent())) continue;
    print_remark(fmt::format("nothing was sent: the key of {} is revoked, so no command reaches it",
                             bundle.mission().agents(static_cast<int>(said.agent())).name()));
    return ExitStatus::kFailed;
  }
  const Delivery delivery = deliver(session, instructions, options);
  const ExitStatus status = print_delivery(delivery, arguments);
  const bool is_to_all = instructions.front().has_conduct() && !instructions.front().has_agent();
  if (is_to_all) warn_of_released(session, print_remark);
  if (delivery.is_in_swarm && instructions.front().has_trust()) {
    note_trust(arguments.folder, bundle.swarm_id(), instructions.front().trust());
  }
  if (arguments.order == "stop" && !delivery.is_complete) {
    warn_of_late_starters(bundle.mission(), arguments.folder, print_remark);
  }
  return status;
}

}  // namespace ergoswarm
