#include "ergoswarm/report/text/search_text.h"

#include <algorithm>

#include "ergoswarm/report/text/wording.h"

namespace ergoswarm {
namespace {

std::string whereabouts_text(const Whereabouts& where) {
  std::string text = fmt::format("[{:.1f}, {:.1f}]", where.spot.x(), where.spot.y());
  if (!where.on_earth) return text;
  return fmt::format("latitude {:.6f}, longitude {:.6f} {}", where.on_earth->latitude_deg,
                     where.on_earth->longitude_deg, text);
}

std::string hidden_targets_line(const SearchSummary& search) {
  if (!search.found_share) return "";
  const auto is_found = [](const SearchSummary::Hidden& one) { return one.found_s.has_value(); };
  return fmt::format("hidden targets  {} of {} found\n",
                     std::ranges::count_if(search.hidden, is_found), search.hidden.size());
}

std::string find_lines(const std::vector<ToldFind>& finds) {
  constexpr size_t kMostListed = 5;
  std::string lines;
  for (size_t i = 0; i < std::min(finds.size(), kMostListed); ++i) {
    lines += fmt::format("{:<16}{:.6g} s: {}\n", i == 0 ? "finds" : "", finds[i].where.time_s,
                         find_text(finds[i]));
  }
  if (finds.size() > kMostListed)
    lines += fmt::format("{:<16}and {} more in summary.json\n", "", finds.size() - kMostListed);
  return lines;
}

}  // namespace

std::string find_text(const ToldFind& find) {
  std::string text = fmt::format("{}find by {} at {}", find.is_simulated ? "simulated " : "",
                                 find.where.agent, whereabouts_text(find.where));
  if (find.confidence < 1) text += ", confidence " + percent_text(find.confidence);
  return text;
}

std::string estimate_text(const ToldEstimate& estimate) {
  return fmt::format("{} ± {:.1f} m, by {}{}", whereabouts_text(estimate.where), estimate.error_m,
                     estimate.where.agent,
                     estimate.is_simulated ? ", from simulated readings" : "");
}

std::string search_text(const SearchSummary& search) {
  std::string text;
  if (search.probability_seen) {
    text += fmt::format(
        "probability     {} seen{}\n", percent_text(*search.probability_seen),
        search.half_seen_s ? fmt::format(", and half of it by {:.6g} s", *search.half_seen_s) : "");
  }
  text += hidden_targets_line(search) + find_lines(search.discoveries.finds);
  if (search.discoveries.estimate)
    text += fmt::format("estimate        {}\n", estimate_text(*search.discoveries.estimate));
  if (search.localisation_error_m) {
    text += fmt::format("  error         {:.4g} m from the hidden target, on average over agents\n",
                        *search.localisation_error_m);
  }
  return text;
}

}  // namespace ergoswarm
