#include "ergoswarm/report/export/settings.h"

#include <algorithm>

#include <fmt/format.h>

#include "ergoswarm/mission/model/scheme.h"

namespace ergoswarm {
namespace {

std::string listed(const std::vector<std::string>& parts) {
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string area_words(const v1::Area& area) {
  std::vector<double> size(area.upper().begin(), area.upper().end());
  for (int axis = 0; axis < std::min(area.lower_size(), area.upper_size()); ++axis) {
    size[axis] -= area.lower(axis);
  }
  return fmt::format("{:g} m", fmt::join(size, " × "));
}

std::string planner_words(const v1::Planner& planner) {
  std::string words =
      fmt::format("{}, {} modes", planner.method(), fmt::join(planner.modes(), " × "));
  if (planner.has_horizon_s()) words += fmt::format(", {:g} s ahead", planner.horizon_s());
  return words;
}

std::string comms_words(const v1::Comms& comms) {
  const auto* scheme = std::ranges::find(kSchemes, comms.scheme(), &Scheme::name);
  if (scheme != kSchemes.end() && scheme->medium == Scheme::Medium::kNothing) return comms.scheme();

  std::vector<std::string> parts = {comms.scheme(), fmt::format("every {:g} s", comms.period_s())};
  if (comms.has_range_m()) parts.push_back(fmt::format("range {:g} m", comms.range_m()));
  if (comms.has_bandwidth_bytes_per_s()) {
    parts.push_back(fmt::format("up to {:g} bytes/s", comms.bandwidth_bytes_per_s()));
  }
  if (comms.has_patience_s()) parts.push_back(fmt::format("patience {:g} s", comms.patience_s()));
  return listed(parts);
}

std::string fault_words(const v1::Comms& comms) {
  std::vector<std::string> parts;
  const auto mention = [&](double amount, std::string_view before, std::string_view after) {
    if (amount > 0) parts.push_back(fmt::format("{}{:g}{}", before, amount, after));
  };
  mention(100 * comms.loss(), "", "% loss");
  if (comms.has_burst()) {
    const v1::Comms::Burst& burst = comms.burst();
    parts.push_back(fmt::format("bursts of {:g}% loss ({:g} s long and {:g} s apart on average)",
                                100 * burst.loss(), burst.mean_bad_s(), burst.mean_good_s()));
  }
  mention(comms.latency_s(), "latency ", " s");
  mention(comms.jitter_s(), "jitter ", " s");
  mention(100 * comms.reorder(), "", "% reordered");
  mention(100 * comms.duplicate(), "", "% duplicated");
  mention(comms.one_way_size(), "one-way rules: ", "");
  mention(comms.jammed_size(), "jammed regions: ", "");
  return parts.empty() ? "none" : listed(parts);
}

// A group's members are neighbours in the list, and alike.
void add_groups(const v1::Mission& mission, std::vector<WordedSetting>& settings) {
  const auto& agents = mission.agents();
  for (auto first = agents.begin(); first != agents.end();) {
    const auto last = std::find_if(first, agents.end(), [&](const v1::Member& agent) {
      return agent.group() != first->group();
    });
    settings.push_back(
        {"Group " + first->group(), fmt::format("{} × {}, up to {:g} m/s", last - first,
                                                first->dynamics(), first->max_speed_mps())});
    first = last;
  }
}

}  // namespace

std::vector<WordedSetting> worded_settings(const v1::RecordingEntry::Header& header) {
  const v1::Mission& mission = header.mission();
  std::vector<WordedSetting> settings = {
      {"Area", area_words(mission.area())},
      {"Duration",
       fmt::format("{:g} s in steps of {:g} s", mission.duration_s(), mission.time_step_s())},
      {"Planner", planner_words(mission.planner())},
      {"Comms", comms_words(mission.comms())},
      {"Link faults", fault_words(mission.comms())},
  };
  add_groups(mission, settings);
  settings.push_back(
      {"Program", fmt::format("ergoswarm {}, {}", header.program_version(), header.simd_target())});
  return settings;
}

}  // namespace ergoswarm
