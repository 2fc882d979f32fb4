#include "ergoswarm/sim/experiments/training/training.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "ergoswarm/mission/load/limits.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/report/text/progress.h"
#include "ergoswarm/sim/experiments/training/forms.h"

namespace ergoswarm {
namespace {

// Fixed, so that the result does not depend on the number of cores.
constexpr size_t kDuelsInRound = 16;

// In logarithms, so that a hard target counts no more than an easy one. The metric at the end is
// what is reported, and the settled one is less noisy.
double loss_of(double ergodic, double settled) {
  return (std::log(ergodic) + std::log(settled)) / 2;
}

const NamedForm& form_named(const std::optional<std::string>& name) {
  std::vector<std::string_view> names;
  for (const NamedForm& form : band_forms()) {
    if (!name || form.name == *name) return form;
    names.push_back(form.name);
  }
  throw BadInput(fmt::format("--form: got '{}'; expected {}", shown(*name), alternatives(names)));
}

void require_trainable(const v1::Mission& mission, const TrainingOptions& options) {
  constexpr size_t kMostWeights = kMaxValues / 2;
  check_targets(options.targets);
  check_jobs(options.jobs);
  if (const size_t weights = groups_of(mission).size() * planning_basis(mission).size();
      weights > kMostWeights) {
    throw BadInput(fmt::format("the groups and modes make {} weights to learn; expected at most {}",
                               weights, kMostWeights));
  }
}

// Stochastic descent by duels: two tries fly the same new target, and the parameters move toward
// the one that did better. What they share, the target's difficulty above all, cancels out.
class Learner {
 public:
  Learner(const Drills& drills, const BandForm& form, const TrainingOptions& options)
      : drills_(drills),
        form_(form),
        options_(options),
        random_(drills.pattern().seed()),
        parameters_(form.first_parameters()),
        average_(parameters_) {}

  [[nodiscard]] size_t targets_flown() const { return targets_flown_; }
  [[nodiscard]] Eigen::MatrixXd weights() const { return form_.weights(average_); }

  void learn(const std::function<bool()>& stop_requested) {
    Progress progress(drills_.pattern().name());
    const Progress::Clock::time_point start = Progress::Clock::now();
    while (targets_flown_ < options_.targets && play_round(stop_requested)) {
      const double share = static_cast<double>(targets_flown_) / options_.targets;
      const std::chrono::duration<double> spent = Progress::Clock::now() - start;
      progress.show(
          share, fmt::format("learned from {} of {} targets, about {:.0f} s left", targets_flown_,
                             options_.targets, spent.count() * (1 - share) / share));
    }
  }

 private:
  // False if it was stopped, and then nothing is learned.
  bool play_round(const std::function<bool()>& stop_requested) {
    std::vector<BandForm::Duel> duels(std::min(kDuelsInRound, options_.targets - targets_flown_));
    for (BandForm::Duel& duel : duels) duel = form_.draw(parameters_, random_);
    std::vector<std::optional<double>> leads(duels.size());
    in_parallel(duels.size(), options_.jobs, stop_requested,
                [&](size_t i, const CarryOn& carry_on) {
                  leads[i] = lead_of_first(duels[i], targets_flown_ + i, carry_on);
                });
    if (std::ranges::count(leads, std::optional<double>()) > 0) return false;

    // One vehicle that is stuck should not undo a hundred duels.
    constexpr double kLargestLead = 0.7;
    constexpr double kStep = 0.2;
    for (size_t i = 0; i < duels.size(); ++i) {
      parameters_ +=
          kStep * std::clamp(*leads[i], -kLargestLead, kLargestLead) * duels[i].toward_first;
    }
    targets_flown_ += duels.size();
    // The steps never shrink, so their noise is averaged away, with the later ones counting more.
    average_ += (parameters_ - average_) * 3 / (++rounds_ + 2);
    return true;
  }

  [[nodiscard]] std::optional<double> lead_of_first(const BandForm::Duel& duel, size_t target,
                                                    const CarryOn& carry_on) const {
    if (duel.toward_first.isZero()) return 0;
    const v1::Mission drill = drills_.drill(Drills::Purpose::kLearning, target);
    std::vector<double> losses;
    for (const Eigen::MatrixXd& weights : duel.weights) {
      const auto score =
          fly_drill(drill, to_allocation(drill, weights), Scoring::kMetricsOnly, carry_on);
      if (!score) return std::nullopt;
      losses.push_back(loss_of(score->ergodic, score->settled));
    }
    const double lead = losses[1] - losses[0];
    return std::isfinite(lead) ? lead : 0;
  }

  const Drills& drills_;
  const BandForm& form_;
  const TrainingOptions& options_;
  std::mt19937_64 random_;
  Eigen::MatrixXd parameters_;
  Eigen::MatrixXd average_;
  size_t targets_flown_ = 0;
  int rounds_ = 0;
};

}  // namespace

Training train_bands(const Drills& drills, const TrainingOptions& options,
                     const std::function<bool()>& stop_requested) {
  const v1::Mission& mission = drills.pattern();
  const NamedForm& named = form_named(options.form);
  require_trainable(mission, options);
  const std::unique_ptr<BandForm> form = named.make(mission);
  Learner learner(drills, *form, options);
  learner.learn(stop_requested);
  if (learner.targets_flown() == 0) return {};

  const std::string lesson = fmt::format("{}, learned from {} targets with seed {}", named.meaning,
                                         learner.targets_flown(), mission.seed());
  const auto entrant = [&](const char* name, const Eigen::MatrixXd& weights, std::string source) {
    return Contender::fixed(name, {to_allocation(mission, weights).bands, std::move(source)});
  };
  const Eigen::MatrixXd learned = learner.weights();
  std::vector<Contender> check{
      entrant("none", Eigen::MatrixXd::Ones(learned.rows(), learned.cols()),
              "all modes for everyone, which did no worse than " + lesson),
      entrant("auto", auto_weights(mission), "auto, which did no worse than " + lesson),
      entrant("learned", learned, lesson)};
  const Contest contest{Drills::Purpose::kChecking, (options.targets + 9) / 10, Scoring::kAlsoSeen,
                        options.jobs};
  hold_contest(drills, contest, check, stop_requested);
  if (check.front().scores.size() < contest.targets)
    return {Allocation{to_allocation(mission, learned).bands, lesson + ", and stopped unchecked"}};

  const auto best = std::ranges::min_element(check, {}, [](const Contender& contender) {
    return loss_of(contender.geometric_mean(&DrillScore::ergodic),
                   contender.geometric_mean(&DrillScore::settled));
  });
  return {best->allocate(mission), check};
}

}  // namespace ergoswarm
