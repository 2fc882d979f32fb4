#include "ergoswarm/consensus/forecast.h"

#include <algorithm>

#include "ergoswarm/consensus/sums.h"

namespace ergoswarm {
namespace {

// More patience covers better while all live, and is slower to take over from the dead.
constexpr double kPatienceInGaps = 4;
constexpr double kPatienceInPlans = 0.5;
constexpr double kPatienceInMeetings = 3;

// How much of a rival a teammate is: for each period of latency, and if its news is overdue. The
// overshoot of a few overdue teammates costs less than holding back would.
constexpr double kWeightOfLatency = 0.7;
constexpr double kWeightOfSilence = 0.1;
constexpr double kHarmlessSilences = 5;

}  // namespace

void add_plan(const Record& record, double age, std::span<const double> ahead, double weight,
              Eigen::MatrixXf& integrals) {
  const std::vector<double>& ends = record.leg_ends;
  if (ends.empty()) return;
  const int last = static_cast<int>(ends.size()) - 1;
  for (int column = 0; column < std::ssize(ahead); ++column) {
    const auto add_legs = [&](int one, double share, int other, double other_share) {
      sums::add_blend(integrals.rows(), static_cast<float>(weight * share), &record.planned(0, one),
                      static_cast<float>(weight * other_share), &record.planned(0, other),
                      &integrals(0, column));
    };
    const double time = std::clamp(age + ahead[column], 0.0, record.standing.leaves_in_s);
    const int leg = static_cast<int>(std::ranges::upper_bound(ends, time) - ends.begin());
    if (leg == 0) {
      add_legs(0, time / ends[0], 0, 0);
    } else if (leg > last) {
      add_legs(last, time / ends[last], last, 0);
    } else {
      const double done = (time - ends[leg - 1]) / (ends[leg] - ends[leg - 1]);
      add_legs(leg - 1, 1 - done, leg, done);
    }
  }
}

void Forecast::add_teammates(double now, std::span<const double> ahead, Eigen::MatrixXd& integrals,
                             const Choice& only) const {
  Eigen::MatrixXf planned = Eigen::MatrixXf::Zero(integrals.rows(), integrals.cols());
  for (const auto& [entry, belief] : believed_plans(now, only)) {
    add_plan(*entry->record, now - entry->written_at, ahead, belief, planned);
  }
  Coefficients reported = Coefficients::Zero(integrals.rows());
  for (std::uint32_t agent = 0; agent < ledger_.team_size(); ++agent) {
    if (only && !only(agent)) continue;
    for (const Ledger::Entry& entry : ledger_.streams(agent)) {
      const Record& record = *entry.record;
      if (record.id == options_.self || record.standing.epoch != epoch_) continue;
      if (options_.fading.size() == 0) {
        sums::add(reported.size(), record.integral.data(), reported.data());
      } else {
        reported += faded(record.integral.cast<double>(), options_.fading, now - entry.written_at);
      }
    }
  }
  integrals += planned.cast<double>().colwise() + reported;
}

double Forecast::share_to_mend(double now, double latency) const {
  double teammates = 0;
  double out_of_touch = 0;
  for (const auto& [entry, belief] : believed_plans(now, {})) {
    teammates += belief;
    if (now - entry->written_at >= options_.period) out_of_touch += belief;
  }
  const double rivals = kWeightOfLatency * teammates * latency / options_.period +
                        kWeightOfSilence * std::max(0.0, out_of_touch - kHarmlessSilences);
  return 1 / (1 + rivals);
}

// A large team's records do not fit the cache. In a loop this short, many are fetched at once.
std::vector<Forecast::BelievedPlan> Forecast::believed_plans(double now, const Choice& only) const {
  std::vector<BelievedPlan> plans;
  plans.reserve(ledger_.team_size());
  for (std::uint32_t agent = 0; agent < ledger_.team_size(); ++agent) {
    const Ledger::Entry* latest = only && !only(agent) ? nullptr : teammate(agent);
    if (latest != nullptr) plans.push_back({latest, belief_in_plan(*latest, now)});
  }
  std::erase_if(plans, [](const BelievedPlan& plan) { return plan.belief == 0; });
  return plans;
}

const Ledger::Entry* Forecast::teammate(std::uint32_t agent) const {
  const Ledger::Entry* latest = agent == options_.self.agent ? nullptr : ledger_.latest(agent);
  if (latest == nullptr) return nullptr;
  const Standing& standing = latest->record->standing;
  return standing.epoch == epoch_ && !standing.is_resting ? latest : nullptr;
}

// Belief is whole for the first half of the patience, and falls to nothing over the second.
double Forecast::belief_in_plan(const Ledger::Entry& entry, double now) const {
  const double usual = std::max({options_.period, double{entry.usual_gap}, ledger_.usual_gap()});
  const double plan_s = entry.record->leg_ends.empty() ? 0 : entry.record->leg_ends.back();
  const double patience =
      options_.patience.value_or(kPatienceInGaps * usual + kPatienceInPlans * plan_s +
                                 kPatienceInMeetings * options_.time_to_meet);
  return std::clamp(2 * (1 - (now - entry.written_at) / patience), 0.0, 1.0);
}

}  // namespace ergoswarm
