#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/orders/verbs.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

// An event, with the time that the user gave and the key to blame if it makes no sense.
struct Entry {
  double given_at_s;
  Setting action;
  v1::Event event;
  // Of a `send`, with the key to blame if that agent is absent.
  std::optional<Setting> via;
};

v1::Event::Partition read_partition(const Setting& setting, const Roster& roster,
                                    const v1::Mission& mission) {
  const std::vector<Setting> sides = setting.items("sides", 1, kMaxAgents);
  const std::uint32_t the_rest = sides.size();
  v1::Event::Partition partition;
  partition.mutable_side()->Resize(mission.agents_size(), the_rest);
  for (std::uint32_t side = 0; side < sides.size(); ++side) {
    for (const std::uint32_t agent : roster.agents(sides[side])) {
      if (partition.side(agent) != the_rest) {
        sides[side].fail(
            fmt::format("{} is on two sides; expected one", mission.agents(agent).name()));
      }
      partition.set_side(agent, side);
    }
  }
  if (std::ranges::count(partition.side(), 0U) == mission.agents_size()) {
    setting.fail("every agent is on one side; expected at least two sides");
  }
  return partition;
}

// One for the whole team, or one for each agent that is named.
std::vector<Entry> read_conduct(Entry entry, const Setting& names, const Roster& roster) {
  if (!entry.action.given()) entry.action.refuse("pause, resume, recall, land or stop");
  if (entry.action.is("takeoff")) {
    entry.action.fail(
        "no mission file arms a vehicle; use `ergoswarm send DIR takeoff`, or `run "
        "--auto-takeoff`");
  }
  static_assert(kVerbs.back().name == "takeoff");
  const Verb& verb = entry.action.choice(std::span(kVerbs.data(), kVerbs.size() - 1));
  std::vector<Entry> entries;
  for (const v1::Instruction& instruction :
       verb.to(names.written() ? roster.agents(names) : std::vector<std::uint32_t>())) {
    *entry.event.mutable_send()->mutable_instruction() = instruction;
    entries.push_back(entry);
  }
  return entries;
}

std::vector<Entry> read_entry(const Setting& setting, const Roster& roster,
                              const v1::Mission& mission) {
  const auto [at, kill, restart, join, partition, heal, send, agent, target, keep_out, via] =
      setting.keys("at", "kill", "restart", "join", "partition", "heal", "send", "agent", "target",
                   "keep_out", "via");
  setting.require_one_of({kill, restart, join, partition, heal, send, target, keep_out});
  if (agent.written() && !send.written()) agent.fail("only send takes it; remove it");
  if (via.written() && !send.written() && !target.written() && !keep_out.written()) {
    via.fail("only send, target and keep_out take it; remove it");
  }

  const double at_s = at.number(kDuration.at_least(0));
  const std::int64_t step = step_at(mission, at_s);
  if (step > last_step(mission)) {
    at.refuse(fmt::format("a time within the duration, {:.12g} s", mission.duration_s()));
  }
  v1::Event event;
  event.set_at_s(time_of(mission, step));

  const auto for_each_agent = [&](const Setting& names, void (v1::Event::*set)(std::uint32_t),
                                  v1::Event::Fate fate) {
    std::vector<Entry> entries;
    if (names.is("coordinator")) {
      if (!mission.has_coordinator()) names.fail("the mission has no coordinator; add one");
      event.set_coordinator(fate);
      return std::vector<Entry>{{at_s, names, event}};
    }
    const std::string_view or_else = mission.has_coordinator() ? "coordinator" : "";
    for (const std::uint32_t named : roster.agents(names, or_else)) {
      (event.*set)(named);
      entries.push_back({at_s, names, event});
    }
    return entries;
  };
  if (kill.written()) return for_each_agent(kill, &v1::Event::set_kill, v1::Event::FATE_KILL);
  if (restart.written())
    return for_each_agent(restart, &v1::Event::set_restart, v1::Event::FATE_RESTART);
  if (join.written()) return for_each_agent(join, &v1::Event::set_join, v1::Event::FATE_JOIN);
  if (partition.written()) {
    *event.mutable_partition() = read_partition(partition, roster, mission);
    return {{at_s, partition, event}};
  }
  if (via.written()) {
    for (const std::uint32_t named : roster.agents(via)) event.mutable_send()->add_via(named);
  }
  if (send.written()) return read_conduct({at_s, send, event, via}, agent, roster);
  // These two are read in order of time, as a target must suit the keep-outs then in force.
  if (target.written()) {
    event.mutable_send()->mutable_instruction()->mutable_target();
    return {{at_s, target, event, via}};
  }
  if (keep_out.written()) {
    event.mutable_send()->mutable_instruction()->mutable_keep_outs();
    return {{at_s, keep_out, event, via}};
  }
  if (!heal.is("true") && !heal.is("True") && !heal.is("TRUE")) heal.refuse("true");
  event.mutable_heal();
  return {{at_s, heal, event}};
}

// Follows the team through the events, and refuses one that cannot happen when it is due.
class Rehearsal {
 public:
  Rehearsal(const v1::Mission& mission, const std::vector<Entry>& schedule) : mission_(mission) {
    for (const Entry& entry : schedule) {
      if (entry.event.has_join()) awaited_.insert(entry.event.join());
    }
  }

  void play(const Entry& entry) {
    const v1::Event& event = entry.event;
    if (event.has_restart()) require_not_stopped(entry, event.restart());
    if (event.has_join()) require_not_stopped(entry, event.join());
    if (event.has_kill()) {
      befall(entry, event.kill(), v1::Event::FATE_KILL);
    } else if (event.has_restart()) {
      befall(entry, event.restart(), v1::Event::FATE_RESTART);
    } else if (event.has_join()) {
      befall(entry, event.join(), v1::Event::FATE_JOIN);
    } else if (event.has_coordinator()) {
      befall(entry, kCoordinator, event.coordinator());
    } else if (event.has_send()) {
      require_a_listener(entry);
      note_conduct(entry);
    } else if (event.has_heal() && !split_) {
      entry.action.fail(fmt::format("nothing to heal at {} s; expected a partition before a heal",
                                    entry.given_at_s));
    } else {
      split_ = event.has_partition();
    }
  }

 private:
  // It lives and dies by the same rules as an agent.
  static constexpr std::uint32_t kCoordinator = kMaxAgents;

  void befall(const Entry& entry, std::uint32_t agent, v1::Event::Fate fate) {
    if (fate == v1::Event::FATE_KILL) {
      if (!dead_.insert(agent).second) {
        refuse(entry, agent, "is already dead", "a restart before another kill");
      }
      seen_.insert(agent);
    } else if (fate == v1::Event::FATE_RESTART) {
      if (dead_.erase(agent) == 0) refuse(entry, agent, "is not dead", "a kill before a restart");
    } else {
      if (!seen_.insert(agent).second) {
        refuse(entry, agent, "has already joined or been killed", "one join, as its first event");
      }
      awaited_.erase(agent);
    }
  }

  // Its teammates may all have ended by then, and nobody would be left to tell it.
  void require_not_stopped(const Entry& entry, std::uint32_t agent) const {
    if (stopped_at_s_.contains(agent)) {
      refuse(entry, agent, "has been told to stop", "pause or recall, as a stop is final");
    }
  }

  void note_conduct(const Entry& entry) {
    const v1::Instruction& instruction = entry.event.send().instruction();
    if (instruction.conduct() != v1::Instruction::CONDUCT_STOP) {
      if (instruction.has_agent()) require_not_stopped(entry, instruction.agent());
    } else if (instruction.has_agent()) {
      stopped_at_s_.emplace(instruction.agent(), entry.given_at_s);
    } else {
      for (int agent = 0; agent < mission_.agents_size(); ++agent) {
        stopped_at_s_.emplace(agent, entry.given_at_s);
      }
    }
  }

  [[nodiscard]] bool is_flying(std::uint32_t agent, double at_s) const {
    const auto stop = stopped_at_s_.find(agent);
    return !dead_.contains(agent) && !awaited_.contains(agent) &&
           (stop == stopped_at_s_.end() || stop->second >= at_s);
  }

  void require_a_listener(const Entry& entry) const {
    const auto listens = [&](std::uint32_t agent) { return is_flying(agent, entry.given_at_s); };
    const auto& via = entry.event.send().via();
    if (entry.via && !via.empty() && std::ranges::none_of(via, listens)) {
      entry.via->fail(fmt::format(
          "{} is dead, stopped or yet to join at {} s; expected an agent that can take the command",
          mission_.agents(via[0]).name(), entry.given_at_s));
    }
    for (int agent = 0; agent < mission_.agents_size(); ++agent) {
      if (listens(agent)) return;
    }
    entry.action.fail(
        fmt::format("every agent is dead, stopped or yet to join at {} s; expected one that can "
                    "take the command",
                    entry.given_at_s));
  }

  [[noreturn]] void refuse(const Entry& entry, std::uint32_t agent, std::string_view state,
                           std::string_view expected) const {
    entry.action.fail(
        fmt::format("{} {} at {} s; expected {}",
                    agent == kCoordinator ? "the coordinator" : mission_.agents(agent).name(),
                    state, entry.given_at_s, expected));
  }

  const v1::Mission& mission_;
  std::set<std::uint32_t> seen_;
  std::set<std::uint32_t> dead_;
  std::set<std::uint32_t> awaited_;
  std::map<std::uint32_t, double> stopped_at_s_;
  bool split_ = false;
};

void read_tasks(std::vector<Entry>& schedule, const v1::Mission& mission) {
  std::optional<v1::Mission> in_force;
  for (Entry& entry : schedule) {
    if (!entry.event.has_send()) continue;
    v1::Instruction& instruction = *entry.event.mutable_send()->mutable_instruction();
    if (instruction.has_target()) {
      instruction = read_target_instruction(entry.action, in_force ? *in_force : mission);
    } else if (instruction.has_keep_outs()) {
      instruction = read_keep_outs_instruction(entry.action, mission);
      in_force = amended(mission, nullptr, &instruction.keep_outs());
    }
  }
}

}  // namespace

void read_events(const Setting& entries, v1::Mission& mission) {
  const Roster roster(mission);
  std::vector<Entry> schedule;
  for (const Setting& setting : entries.optional_items("events", kMaxEvents)) {
    for (Entry& entry : read_entry(setting, roster, mission)) schedule.push_back(std::move(entry));
    if (schedule.size() > kMaxEvents) {
      setting.fail(fmt::format(
          "too many events; expected at most {}, counting one for each agent named", kMaxEvents));
    }
  }
  std::ranges::stable_sort(schedule, {}, &Entry::given_at_s);

  read_tasks(schedule, mission);

  Rehearsal rehearsal(mission, schedule);
  for (Entry& entry : schedule) {
    rehearsal.play(entry);
    *mission.add_events() = std::move(entry.event);
  }
}

}  // namespace ergoswarm
