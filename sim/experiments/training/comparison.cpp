#include "ergoswarm/sim/experiments/training/comparison.h"

#include <atomic>
#include <cmath>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/text/amounts.h"
#include "ergoswarm/report/text/progress.h"
#include "ergoswarm/report/text/text_table.h"

namespace ergoswarm {
namespace {

template <class Figure>
Eigen::ArrayXd figures_of(const Contender& contender, const Figure& figure) {
  Eigen::ArrayXd figures(std::ssize(contender.scores));
  std::ranges::transform(contender.scores, figures.begin(), figure);
  return figures;
}

std::optional<double> mean_seen(const Contender& contender) {
  if (!contender.scores.front().seen) return std::nullopt;
  return figures_of(contender, [](const DrillScore& score) { return *score.seen; }).mean();
}

// The geometric mean of the metric's ratios, drill by drill, and its standard error.
std::string ratio_text(const Contender& contender, const Contender& baseline) {
  const Eigen::ArrayXd logs =
      (figures_of(contender, &DrillScore::ergodic) / figures_of(baseline, &DrillScore::ergodic))
          .log();
  const double ratio = std::exp(logs.mean());
  if (&contender == &baseline || logs.size() < 2) return fmt::format("{:.2f}", ratio);
  const double error = std::sqrt((logs - logs.mean()).square().mean() / (logs.size() - 1));
  return fmt::format("{:.2f} ± {:.2f}", ratio, ratio * error);
}

}  // namespace

Contender Contender::fixed(std::string name, Allocation allocation) {
  return {std::move(name), [bands = std::move(allocation)](const v1::Mission&) { return bands; }};
}

double Contender::geometric_mean(double DrillScore::*score) const {
  return std::exp(figures_of(*this, score).log().mean());
}

std::vector<Contender> rule_contenders() {
  std::vector<Contender> contenders;
  for (const BandRule& rule : band_rules())
    contenders.push_back({std::string(rule.name), rule.allocate});
  return contenders;
}

void check_targets(size_t targets) {
  constexpr size_t kMostTargets = 100'000;
  if (targets < 1 || targets > kMostTargets)
    throw BadInput(fmt::format("--targets: got {}; expected 1 to {}", targets, kMostTargets));
}

void hold_contest(const Drills& drills, const Contest& contest, std::vector<Contender>& contenders,
                  const std::function<bool()>& stop_requested) {
  check_targets(contest.targets);
  check_jobs(contest.jobs);

  Progress progress(drills.pattern().name());
  std::atomic<size_t> done = 0;
  std::vector<std::vector<DrillScore>> scores(contest.targets);
  in_parallel(
      contest.targets, contest.jobs, stop_requested, [&](size_t target, const CarryOn& carry_on) {
        const v1::Mission drill = drills.drill(contest.purpose, target);
        for (const Contender& contender : contenders) {
          const auto score = fly_drill(drill, contender.allocate(drill), contest.scoring, carry_on);
          if (!score) return;
          scores[target].push_back(*score);
        }
        const size_t count = ++done;
        progress.show(static_cast<double>(count) / static_cast<double>(contest.targets),
                      fmt::format("compared on {} of {} targets", count, contest.targets));
      });
  for (const std::vector<DrillScore>& row : scores) {
    if (row.size() < contenders.size()) continue;
    for (size_t i = 0; i < row.size(); ++i) contenders[i].scores.push_back(row[i]);
  }
}

std::string comparison_text(const std::vector<Contender>& contenders) {
  const Contender& baseline = contenders.front();
  std::vector<std::vector<std::string>> rows{{"bands", "ergodic metric", "against " + baseline.name,
                                              "better on", "plain mean", "settled metric",
                                              "target seen"}};
  for (const Contender& contender : contenders) {
    const Eigen::ArrayXd metrics = figures_of(contender, &DrillScore::ergodic);
    const auto wins = (metrics < figures_of(baseline, &DrillScore::ergodic)).count();
    const std::optional<double> seen = mean_seen(contender);
    rows.push_back({contender.name,
                    fmt::format("{:.2e}", contender.geometric_mean(&DrillScore::ergodic)),
                    ratio_text(contender, baseline),
                    &contender == &baseline ? "-" : fmt::format("{} of {}", wins, metrics.size()),
                    fmt::format("{:.2e}", metrics.mean()),
                    fmt::format("{:.2e}", contender.geometric_mean(&DrillScore::settled)),
                    seen ? fmt::format("{:.1f}%", 100 * *seen) : "-"});
  }
  return fmt::format("{}\nMetrics are geometric means over {}; lower is better.\n",
                     text_table(rows), counted(baseline.scores.size(), "random target"));
}

std::string comparison_json(const std::vector<Contender>& contenders) {
  using Object = nlohmann::ordered_json;
  const auto figures = [](double ergodic, double settled, std::optional<double> seen) {
    return Object{{"ergodic_metric", ergodic},
                  {"settled_metric", settled},
                  {"target_seen", seen ? Object(*seen) : Object()}};
  };
  Object rows = Object::array();
  for (const Contender& contender : contenders) {
    Object row{{"bands", contender.name}};
    row.update(figures(contender.geometric_mean(&DrillScore::ergodic),
                       contender.geometric_mean(&DrillScore::settled), mean_seen(contender)));
    for (const DrillScore& score : contender.scores)
      row["targets"].push_back(figures(score.ergodic, score.settled, score.seen));
    rows.push_back(std::move(row));
  }
  const Object all{{"format_version", 1}, {"rows", rows}};
  return all.dump(2, ' ', /*ensure_ascii=*/false, Object::error_handler_t::replace) + '\n';
}

}  // namespace ergoswarm
