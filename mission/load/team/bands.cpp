#include "ergoswarm/mission/load/team/bands.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/bands/bands.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/mission/model/text/text_encoding.h"

namespace ergoswarm {
namespace {

constexpr std::uint64_t kBandsFileVersion = 1;

using ModeSet = Eigen::ArrayX<bool>;

// Reads a list of bands, and sees that each agent has at most one and each mode at least one.
class BandList {
 public:
  BandList(const Setting& list, const v1::Mission& mission)
      : mission_(mission),
        roster_(mission),
        basis_(planning_basis(mission)),
        metres_(wavelengths(basis_)),
        is_orphan_(metres_.array().isFinite()),
        has_band_(mission.agents_size()) {
    for (const Setting& entry : list.items("bands", 1, kMaxAgents)) read_band(entry);
    // Nobody would mend the error in such a mode, and it would grow for the whole mission.
    if (omitted() != nullptr || !is_orphan_.any()) return;
    list.fail(
        fmt::format("nobody has the waves of {} ({} of {} modes); expected a wider band, or an "
                    "agent with no band, which weighs all modes",
                    span_of(is_orphan_), is_orphan_.count(), metres_.size()));
  }

  [[nodiscard]] const std::vector<v1::Band>& bands() const { return bands_; }

  // The first agent that has no band, if any.
  [[nodiscard]] const v1::Member* omitted() const {
    const auto found = std::find(has_band_.begin(), has_band_.end(), false);
    if (found == has_band_.end()) return nullptr;
    return &mission_.agents(static_cast<int>(found - has_band_.begin()));
  }

 private:
  void read_band(const Setting& entry) {
    const auto [names, longer_than, shorter_than, outside, sharp, weights] =
        entry.keys("agents", "longer_than", "shorter_than", "outside", "sharp", "weights");
    const std::vector<std::uint32_t> agents = read_holders(names);
    const bool has_range = longer_than.given() || shorter_than.given();
    if (weights.given() ? has_range || outside.given() || sharp.given() : !has_range) {
      entry.fail("expected either wavelengths, as longer_than and shorter_than, or only weights");
    }
    bands_.push_back(
        make_band(agents, has_range ? read_range(entry, {longer_than, shorter_than, outside, sharp})
                                    : read_weights(weights)));
  }

  std::vector<std::uint32_t> read_holders(const Setting& names) {
    std::vector<std::uint32_t> agents = roster_.agents(names);
    for (const std::uint32_t agent : agents) {
      if (has_band_[agent]) {
        names.fail(fmt::format("{} already has a band; expected at most one for each agent",
                               mission_.agents(static_cast<int>(agent)).name()));
      }
      has_band_[agent] = true;
    }
    return agents;
  }

  Coefficients read_weights(const Setting& setting) {
    const auto size = static_cast<size_t>(metres_.size());
    Coefficients weights(metres_.size());
    std::ranges::transform(
        setting.items("weights, one for each of the planner's modes", size, size), weights.begin(),
        [](const Setting& item) { return item.number(kWeight); });
    if (!weights.tail(size - 1).any()) setting.refuse("a positive weight past the first");
    is_orphan_ = is_orphan_ && weights.array() == 0;
    return weights;
  }

  Coefficients read_range(const Setting& entry, const std::array<Setting, 4>& keys) {
    const auto& [longer_than, shorter_than, outside, sharp] = keys;
    const double least = longer_than.given() ? longer_than.number(kLength) : 0;
    const double most = shorter_than.given() ? shorter_than.number(kLength) : HUGE_VAL;
    // A wave that is just as long as a bound is on both sides of it, whatever the rounding.
    constexpr double kSlack = 1 + 1e-9;
    const ModeSet is_inside = metres_.array() * kSlack >= least && metres_.array() <= most * kSlack;
    if (!is_inside.tail(metres_.size() - 1).any()) {
      entry.fail(fmt::format("no mode has such a wavelength; the planner's are {}",
                             span_of(metres_.array().isFinite())));
    }
    is_orphan_ = is_orphan_ && !is_inside;
    const double rest = outside.or_default(kUsualWeightOutside).number({"weight", 0, 1});
    if (!sharp.or_default("false").flag()) return soft_band(basis_, least, most, rest);
    return is_inside.select(Coefficients::Ones(metres_.size()), rest);
  }

  [[nodiscard]] std::string span_of(const ModeSet& modes) const {
    const double shortest = modes.select(metres_, HUGE_VAL).minCoeff();
    const double longest = modes.select(metres_, 0).maxCoeff();
    return shortest == longest ? fmt::format("{:.5g} m", longest)
                               : fmt::format("{:.5g} to {:.5g} m", shortest, longest);
  }

  const v1::Mission& mission_;
  Roster roster_;
  Basis basis_;
  Coefficients metres_;
  ModeSet is_orphan_;
  std::vector<bool> has_band_;
  std::vector<v1::Band> bands_;
};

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
  const BandList list(bands, mission);
  if (const v1::Member* omitted = list.omitted()) {
    bands.fail(fmt::format("there is none for {}; expected bands for all the mission's groups",
                           omitted->name()));
  }
  return {list.bands(), words};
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
    set_bands(mission, {BandList(setting, mission).bands(), "written by hand"});
  } else if (setting.is_map()) {
    const auto [file] = setting.keys("file");
    const std::filesystem::path path = file.file();
    set_bands(mission, file.blame([&] { return load_bands(path, mission); }));
  } else if (setting.is("learned")) {
    setting.refuse("{file: NAME}, with the file that `ergoswarm train` writes");
  } else if (setting.given() && setting.one_line().find('.') != std::string::npos) {
    setting.refuse("a rule such as auto, a list of bands, or {file: NAME}");
  } else {
    set_bands(mission, setting.choice(band_rules()).allocate(mission));
  }
}

}  // namespace ergoswarm
