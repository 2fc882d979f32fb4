#include "ergoswarm/consensus/record.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "ergoswarm/proto/consensus.pb.h"
#include "ergoswarm/proto/finds.h"

namespace ergoswarm {
namespace {

constexpr double kFullScale = 127;

// Room for the header, the finds, and fields that later versions may add.
constexpr size_t kSpareBytes = 1024 + 64 * kMostFinds;

using LegBytes = Eigen::Matrix<std::int8_t, Eigen::Dynamic, Eigen::Dynamic>;

Eigen::Map<const Eigen::VectorXf> integral_of(const v1::Record& message) {
  return {message.integral().data(), message.integral_size()};
}

Eigen::Map<const Eigen::VectorXf> evidence_of(const v1::Record& message) {
  return {message.evidence().data(), message.evidence_size()};
}

bool has_valid_findings(const RecordRules& rules, const v1::Record& message) {
  constexpr float kMostEvidence = 1e12F;
  const auto evidence = evidence_of(message);
  const auto is_own = [&](const v1::Find& find) {
    return find.agent() == message.agent() && is_sound(find, rules.team_size);
  };
  return message.finds_size() <= kMostFinds && std::ranges::all_of(message.finds(), is_own) &&
         (evidence.size() == 0 || evidence.size() == rules.coefficients) &&
         (evidence.array().abs() < kMostEvidence).all();
}

bool has_valid_header(const RecordRules& rules, const v1::Record& message) {
  if (message.agent() >= rules.team_size) return false;
  if (message.incarnation() == StreamId::kArchive) {
    return message.folded_size() <= Record::kMostFolded && message.leg_ends_s().empty() &&
           std::ranges::count(message.folded(), StreamId::kArchive) == 0;
  }
  return message.folded().empty() && message.sequence() <= rules.last_sequence;
}

// No path can make a coefficient larger than the basis's peak times the time covered.
bool has_possible_integral(const RecordRules& rules, const v1::Record& message) {
  const auto integral = integral_of(message);
  return integral.size() == rules.coefficients && integral.allFinite() && integral[0] >= 0 &&
         message.earlier_s() >= 0 && integral[0] + message.earlier_s() <= rules.longest_s &&
         integral.cwiseAbs().maxCoeff() <= 1.001 * rules.peak * integral[0];
}

bool has_valid_plan(const RecordRules& rules, const v1::Record& message) {
  constexpr double kLongestPlan = 1e12;
  // A plan that has run out is repeated, and a float could not count the repeats of a shorter one.
  // What rounding leaves of a real plan is longer.
  constexpr double kShortestPlan = 1e-24;
  double previous = 0;
  for (const double end : message.leg_ends_s()) {
    if (!std::isfinite(end) || end <= previous || end > kLongestPlan) return false;
    previous = end;
  }
  if (previous > 0 && previous < kShortestPlan) return false;
  return message.leaves_in_s() >= 0 && message.leg_ends_s_size() <= Record::kMostLegs &&
         std::ssize(message.leg_means()) == message.leg_ends_s_size() * rules.coefficients;
}

RecordPtr unpack(const RecordRules& rules, const v1::Record& message, const std::string& bytes) {
  auto record = std::make_shared<Record>(
      Record{.id = {message.agent(), message.incarnation()},
             .sequence = message.sequence(),
             .integral = integral_of(message),
             .standing = {message.epoch(),
                          message.earlier_s(),
                          message.is_resting(),
                          message.has_leaves_in_s() ? message.leaves_in_s() : HUGE_VAL,
                          {{message.finds().begin(), message.finds().end()}, evidence_of(message)}},
             .leg_ends = {message.leg_ends_s().begin(), message.leg_ends_s().end()},
             .folded = {message.folded().begin(), message.folded().end()},
             .encoded = bytes});
  const int legs = message.leg_ends_s_size();
  const Eigen::Map<const LegBytes> means(
      reinterpret_cast<const std::int8_t*>(message.leg_means().data()), rules.coefficients, legs);
  Eigen::MatrixXf& planned = record->planned;
  planned = means.cast<float>() * static_cast<float>(rules.peak / kFullScale);
  planned.row(0).setOnes();
  for (int leg = 0; leg < legs; ++leg) {
    planned.col(leg) *= message.leg_ends_s(leg) - (leg > 0 ? message.leg_ends_s(leg - 1) : 0);
    if (leg > 0) planned.col(leg) += planned.col(leg - 1);
  }
  return record;
}

}  // namespace

bool Record::newer_than(const Record& other) const {
  return std::tie(sequence, encoded) > std::tie(other.sequence, other.encoded);
}

Coefficients faded(const Coefficients& integral, const Eigen::ArrayXd& fading, double seconds) {
  if (fading.size() == 0) return integral;
  // What is left beyond this would not fit a float.
  constexpr double kMostFade = 40;
  return integral.array() * (-(std::max(0.0, seconds) * fading).min(kMostFade)).exp();
}

RecordPtr write_record(const RecordRules& rules, StreamId id, std::uint32_t sequence,
                       const Coefficients& integral, const Plan& plan,
                       std::span<const std::uint32_t> folded, const Standing& standing) {
  v1::Record message;
  message.set_agent(id.agent);
  message.set_incarnation(id.incarnation);
  message.set_sequence(sequence);
  message.mutable_integral()->Add(integral.begin(), integral.end());
  message.mutable_leg_ends_s()->Add(plan.leg_ends.begin(), plan.leg_ends.end());
  const LegBytes means =
      (plan.leg_means * (kFullScale / rules.peak)).array().round().cast<std::int8_t>();
  message.mutable_leg_means()->assign(means.data(), means.data() + means.size());
  message.mutable_folded()->Add(folded.begin(), folded.end());
  message.set_epoch(standing.epoch);
  message.set_earlier_s(standing.earlier_s);
  message.set_is_resting(standing.is_resting);
  if (std::isfinite(standing.leaves_in_s))
    message.set_leaves_in_s(static_cast<float>(standing.leaves_in_s));
  const auto& [finds, evidence] = standing.findings;
  message.mutable_finds()->Add(finds.begin(), finds.end());
  message.mutable_evidence()->Add(evidence.begin(), evidence.end());
  return unpack(rules, message, message.SerializeAsString());
}

RecordPtr read_record(const RecordRules& rules, const std::string& bytes) {
  v1::Record message;
  const bool valid =
      bytes.size() <= rules.coefficients * (2 * sizeof(float) + Record::kMostLegs) + kSpareBytes &&
      message.ParseFromString(bytes) && has_valid_header(rules, message) &&
      has_possible_integral(rules, message) && has_valid_plan(rules, message) &&
      has_valid_findings(rules, message);
  return valid ? unpack(rules, message, bytes) : nullptr;
}

}  // namespace ergoswarm
