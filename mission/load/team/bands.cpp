#include "ergoswarm/mission/load/team/bands.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/bands.h"
#include "ergoswarm/mission/model/printable.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text_encoding.h"

namespace ergoswarm {
namespace {

constexpr std::uint64_t kBandsFileVersion = 1;

std::string span_of_waves(const Coefficients& metres, const Eigen::ArrayX<bool>& is_meant) {
  const double shortest = is_meant.select(metres, HUGE_VAL).minCoeff();
  const double longest = is_meant.select(metres, 0).maxCoeff();
  return shortest == longest ? fmt::format("{:.4g} m", longest)
                             : fmt::format("{:.4g} to {:.4g} m", shortest, longest);
}

Coefficients read_mode_weights(const Setting& setting, const Coefficients& metres) {
  const auto size = static_cast<size_t>(metres.size());
  Coefficients weights(metres.size());
  std::ranges::transform(setting.items("weights, one for each of the planner's modes", size, size),
                         weights.begin(), [](const Setting& item) { return item.number(kWeight); });
  if (!weights.tail(size - 1).any()) setting.refuse("a positive weight past the first");
  return weights;
}

// A wave that is just as long as a bound is in the bands on both sides, whatever the rounding.
Coefficients read_wave_range(const Setting& entry, const std::array<Setting, 3>& keys,
                             const Coefficients& metres) {
  constexpr double kSlack = 1e-9;
  const auto& [longer_than, shorter_than, outside] = keys;
  const double least = longer_than.given() ? longer_than.number(kLength) * (1 - kSlack) : 0;
  const double most = shorter_than.given() ? shorter_than.number(kLength) * (1 + kSlack) : HUGE_VAL;
  const Eigen::ArrayX<bool> is_inside = metres.array() >= least && metres.array() <= most;
  if (!is_inside.tail(metres.size() - 1).any()) {
    entry.fail(fmt::format("no mode has such a wavelength; the planner's are from {}",
                           span_of_waves(metres, metres.array().isFinite())));
  }
  return is_inside.select(Coefficients::Ones(metres.size()),
                          outside.or_default(0.0).number({"weight", 0, 1}));
}

// Nobody would mend the error in such a mode, and it would grow for the whole mission.
void refuse_orphans(const Setting& list, const std::vector<v1::Band>& bands,
                    const Coefficients& metres) {
  Eigen::ArrayX<bool> is_orphan = metres.array().isFinite();
  for (const v1::Band& band : bands) is_orphan = is_orphan && band_weights(band).array() == 0;
  if (!is_orphan.any()) return;
  list.fail(fmt::format(
      "nobody has the waves of {} ({} of {} modes); expected a wider band, a weight outside one, "
      "or an agent with no band, which weighs all modes",
      span_of_waves(metres, is_orphan), is_orphan.count(), metres.size()));
}

// Agents may be left out only if `may_omit`.
std::vector<v1::Band> read_band_list(const Setting& list, const v1::Mission& mission,
                                     bool may_omit) {
  const Coefficients metres = wavelengths(planning_basis(mission));
  const Roster roster(mission);
  std::vector<v1::Band> bands;
  std::vector<bool> has_band(mission.agents_size());
  for (const Setting& entry : list.items("bands", 1, kMaxAgents)) {
    const auto [names, longer_than, shorter_than, outside, weights] =
        entry.keys("agents", "longer_than", "shorter_than", "outside", "weights");
    const std::vector<std::uint32_t> agents = roster.agents(names);
    for (const std::uint32_t agent : agents) {
      if (has_band[agent]) {
        names.fail(fmt::format("{} already has a band; expected at most one for each agent",
                               mission.agents(static_cast<int>(agent)).name()));
      }
      has_band[agent] = true;
    }
    const bool has_range = longer_than.given() || shorter_than.given();
    if (weights.given() ? has_range || outside.given() : !has_range) {
      entry.fail("expected either wavelengths, as longer_than and shorter_than, or weights");
    }
    bands.push_back(make_band(
        agents, has_range ? read_wave_range(entry, {longer_than, shorter_than, outside}, metres)
                          : read_mode_weights(weights, metres)));
  }

  const auto omitted = std::find(has_band.begin(), has_band.end(), false);
  if (omitted == has_band.end()) {
    refuse_orphans(list, bands, metres);
  } else if (!may_omit) {
    list.fail(fmt::format("there is none for the group {}; expected bands for this mission's team",
                          mission.agents(static_cast<int>(omitted - has_band.begin())).group()));
  }
  return bands;
}

void require_same_modes(const Setting& setting, const v1::Mission& mission) {
  const auto& wanted = mission.planner().modes();
  std::vector<std::uint32_t> modes;
  for (const Setting& axis : setting.items("numbers of modes", 1, 3))
    modes.push_back(axis.whole_number(1, kMaxModesPerAxis));
  if (!std::ranges::equal(modes, wanted)) {
    setting.refuse(fmt::format("[{}], as the mission's planner has; train again for those",
                               fmt::join(wanted, ", ")));
  }
}

std::string quoted_yaml(const std::string& text) {
  return to_flow_yaml({.kind = YamlNode::Kind::kScalar, .text = text, .quoted = true});
}

}  // namespace

Allocation load_bands(const std::filesystem::path& file, const v1::Mission& mission) {
  constexpr std::string_view kExpected = "bands from `ergoswarm train`";
  const std::string name = file.string();
  YamlNode tree = parse_yaml(to_utf8(read_whole_file(file, kMaxFileBytes, kExpected)), {name});
  if (tree.kind != YamlNode::Kind::kMap)
    fail_in_file(file, fmt::format("got something else; expected {}", kExpected));

  const Setting root(tree, name);
  const Setting version = root.key("bands_version");
  if (!version.given()) fail_in_file(file, fmt::format("no bands_version; expected {}", kExpected));
  if (version.whole_number(1, UINT64_MAX) > kBandsFileVersion) {
    version.refuse(
        fmt::format("{}; this file needs a later version of ergoswarm", kBandsFileVersion));
  }
  const auto [source, modes, bands] = root.keys("source", "modes", "bands");
  require_same_modes(modes, mission);
  const std::string words = source.or_default("from a file").one_line();
  if (!is_printable(words)) source.refuse("text in UTF-8 with no control characters");
  return {read_band_list(bands, mission, /*may_omit=*/false), words};
}

// Five digits tell all the levels of a band apart.
std::string bands_file_text(const Allocation& allocation, const v1::Mission& mission) {
  const auto& modes = mission.planner().modes();
  std::string text =
      fmt::format("bands_version: {}\nsource: {}\nmodes: [{}]\nbands:\n", kBandsFileVersion,
                  quoted_yaml(allocation.source), fmt::join(modes, ", "));
  for (const v1::Band& band : allocation.bands) {
    text += fmt::format("  - agents: {}\n    weights: [\n",
                        quoted_yaml(mission.agents(static_cast<int>(band.agents(0))).group()));
    const Coefficients weights = band_weights(band);
    for (const double* row = weights.data(); row != weights.data() + weights.size();
         row += modes[0])
      text += fmt::format("      {:.5g},\n", fmt::join(row, row + modes[0], ", "));
    text += "      ]\n";
  }
  return text;
}

void read_bands(const Setting& setting, v1::Mission& mission) {
  if (setting.is_list()) {
    set_bands(mission, {read_band_list(setting, mission, /*may_omit=*/true), "written by hand"});
  } else if (setting.is_map()) {
    const auto [file] = setting.keys("file");
    const std::filesystem::path path = file.file();
    set_bands(mission, file.blame([&] { return load_bands(path, mission); }));
  } else {
    set_bands(mission, setting.choice(band_rules()).allocate(mission));
  }
}

}  // namespace ergoswarm
