#include "ergoswarm/consensus/forecast.h"

#include <algorithm>

namespace ergoswarm {

void add_plan(const Record& record, double age, std::span<const double> ahead, double weight,
              Eigen::MatrixXd& integrals) {
  const std::vector<double>& ends = record.leg_ends;
  if (ends.empty()) return;
  const int last = static_cast<int>(ends.size()) - 1;
  for (int column = 0; column < std::ssize(ahead); ++column) {
    const auto add = [&](int leg, double share) {
      integrals.col(column) += weight * share * record.planned.col(leg).cast<double>();
    };
    const double time = std::max(0.0, age + ahead[column]);
    const int leg = static_cast<int>(std::ranges::upper_bound(ends, time) - ends.begin());
    if (leg == 0) {
      add(0, time / ends[0]);
    } else if (leg > last) {
      add(last, time / ends[last]);
    } else {
      const double done = (time - ends[leg - 1]) / (ends[leg] - ends[leg - 1]);
      add(leg - 1, 1 - done);
      add(leg, done);
    }
  }
}

double belief_in_plan(const Ledger& ledger, const Ledger::Entry& entry, double now, double period) {
  const double usual = std::max({period, double{entry.usual_gap}, ledger.usual_gap()});
  const double patience =
      4 * usual + 1 * (entry.record->leg_ends.empty() ? 0 : entry.record->leg_ends.back());
  return std::clamp(2 - (now - entry.written_at) / patience, 0.0, 1.0);
}

void add_teammates(const Ledger& ledger, StreamId self, double now, double period,
                   std::span<const double> ahead, Eigen::MatrixXd& integrals) {
  // In a large team most plans have run out, and those add up to one straight line in time.
  Coefficients so_far = Coefficients::Zero(integrals.rows());
  Coefficients rate = Coefficients::Zero(integrals.rows());
  for (std::uint32_t agent = 0; agent < ledger.team_size(); ++agent) {
    for (const Ledger::Entry& entry : ledger.streams(agent)) {
      if (entry.record->id != self) so_far += entry.record->integral.cast<double>();
    }
    const Ledger::Entry* latest = agent == self.agent ? nullptr : ledger.latest(agent);
    if (latest == nullptr || latest->record->leg_ends.empty()) continue;

    const Record& record = *latest->record;
    const double belief = belief_in_plan(ledger, *latest, now, period);
    const double age = now - latest->written_at;
    if (belief == 0) continue;
    if (age < record.leg_ends.back()) {
      add_plan(record, age, ahead, belief, integrals);
    } else {
      const auto whole_plan = record.planned.col(record.planned.cols() - 1).cast<double>();
      so_far += belief * age / record.leg_ends.back() * whole_plan;
      rate += belief / record.leg_ends.back() * whole_plan;
    }
  }
  for (int column = 0; column < std::ssize(ahead); ++column) {
    integrals.col(column) += so_far + ahead[column] * rate;
  }
}

}  // namespace ergoswarm
