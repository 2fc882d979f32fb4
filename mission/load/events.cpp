#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

// An event, with the time that the user gave and the key to blame if it makes no sense.
struct Entry {
  double given_at_s;
  Setting action;
  v1::Event event;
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

std::vector<Entry> read_entry(const Setting& setting, const Roster& roster,
                              const v1::Mission& mission) {
  const auto [at, kill, restart, join, partition, heal] =
      setting.keys("at", "kill", "restart", "join", "partition", "heal");
  setting.require_one_of({kill, restart, join, partition, heal});

  const double at_s = at.number(kDuration.at_least(0));
  const std::int64_t step = step_at(mission, at_s);
  if (step > last_step(mission)) {
    at.refuse(fmt::format("a time within the duration, {:.12g} s", mission.duration_s()));
  }
  v1::Event event;
  event.set_at_s(time_of(mission, step));

  const auto for_each_agent = [&](const Setting& names, void (v1::Event::*set)(std::uint32_t)) {
    std::vector<Entry> entries;
    for (const std::uint32_t agent : roster.agents(names)) {
      (event.*set)(agent);
      entries.push_back({at_s, names, event});
    }
    return entries;
  };
  if (kill.written()) return for_each_agent(kill, &v1::Event::set_kill);
  if (restart.written()) return for_each_agent(restart, &v1::Event::set_restart);
  if (join.written()) return for_each_agent(join, &v1::Event::set_join);
  if (partition.written()) {
    *event.mutable_partition() = read_partition(partition, roster, mission);
    return {{at_s, partition, event}};
  }
  if (!heal.is("true") && !heal.is("True") && !heal.is("TRUE")) heal.refuse("true");
  event.mutable_heal();
  return {{at_s, heal, event}};
}

// Follows the team through the events, and refuses one that cannot happen when it is due.
class Rehearsal {
 public:
  explicit Rehearsal(const v1::Mission& mission) : mission_(mission) {}

  void play(const Entry& entry) {
    const v1::Event& event = entry.event;
    if (event.has_kill()) {
      if (!dead_.insert(event.kill()).second) {
        refuse(entry, event.kill(), "is already dead", "a restart before another kill");
      }
      seen_.insert(event.kill());
    } else if (event.has_restart()) {
      if (dead_.erase(event.restart()) == 0) {
        refuse(entry, event.restart(), "is not dead", "a kill before a restart");
      }
    } else if (event.has_join()) {
      if (!seen_.insert(event.join()).second) {
        refuse(entry, event.join(), "has already joined or been killed",
               "one join, as its first event");
      }
    } else if (event.has_heal() && !split_) {
      entry.action.fail(fmt::format("nothing to heal at {} s; expected a partition before a heal",
                                    entry.given_at_s));
    } else {
      split_ = event.has_partition();
    }
  }

 private:
  [[noreturn]] void refuse(const Entry& entry, std::uint32_t agent, std::string_view state,
                           std::string_view expected) const {
    entry.action.fail(fmt::format("{} {} at {} s; expected {}", mission_.agents(agent).name(),
                                  state, entry.given_at_s, expected));
  }

  const v1::Mission& mission_;
  std::set<std::uint32_t> seen_;
  std::set<std::uint32_t> dead_;
  bool split_ = false;
};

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

  Rehearsal rehearsal(mission);
  for (Entry& entry : schedule) {
    rehearsal.play(entry);
    *mission.add_events() = std::move(entry.event);
  }
}

}  // namespace ergoswarm
