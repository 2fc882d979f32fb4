#include "ergoswarm/consensus/forecast.h"

#include <algorithm>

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
    const auto part = [&](int leg, double share) {
      return static_cast<float>(weight * share) * record.planned.col(leg);
    };
    const double time = std::clamp(age + ahead[column], 0.0, record.standing.leaves_in_s);
    const int leg = static_cast<int>(std::ranges::upper_bound(ends, time) - ends.begin());
    if (leg == 0) {
      integrals.col(column) += part(0, time / ends[0]);
    } else if (leg > last) {
      integrals.col(column) += part(last, time / ends[last]);
    } else {
      const double done = (time - ends[leg - 1]) / (ends[leg] - ends[leg - 1]);
      integrals.col(column) += part(leg - 1, 1 - done) + part(leg, done);
    }
  }
}

void Forecast::add_teammates(double now, std::span<const double> ahead, Eigen::MatrixXd& integrals,
                             const Choice& only) const {
  Coefficients reported = Coefficients::Zero(integrals.rows());
  Eigen::MatrixXf planned = Eigen::MatrixXf::Zero(integrals.rows(), integrals.cols());
  for (std::uint32_t agent = 0; agent < ledger_.team_size(); ++agent) {
    if (only && !only(agent)) continue;
    for (const Ledger::Entry& entry : ledger_.streams(agent)) {
      const Record& record = *entry.record;
      if (record.id == options_.self || record.standing.epoch != epoch_) continue;
      if (options_.fading.size() == 0) {
        reported += record.integral.cast<double>();
      } else {
        reported += faded(record.integral.cast<double>(), options_.fading, now - entry.written_at);
      }
    }
    const Ledger::Entry* latest = teammate(agent);
    const double belief = latest != nullptr ? belief_in_plan(*latest, now) : 0;
    if (belief > 0) add_plan(*latest->record, now - latest->written_at, ahead, belief, planned);
  }
  integrals += planned.cast<double>().colwise() + reported;
}

double Forecast::share_to_mend(double now, double latency) const {
  double teammates = 0;
  double out_of_touch = 0;
  for (std::uint32_t agent = 0; agent < ledger_.team_size(); ++agent) {
    const Ledger::Entry* latest = teammate(agent);
    if (latest == nullptr) continue;
    const double belief = belief_in_plan(*latest, now);
    teammates += belief;
    if (now - latest->written_at >= options_.period) out_of_touch += belief;
  }
  const double rivals = kWeightOfLatency * teammates * latency / options_.period +
                        kWeightOfSilence * std::max(0.0, out_of_touch - kHarmlessSilences);
  return 1 / (1 + rivals);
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
