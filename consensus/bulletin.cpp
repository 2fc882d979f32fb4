#include "ergoswarm/consensus/bulletin.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ergoswarm {
namespace {

constexpr std::size_t kEnvelopeBytes = 14;
constexpr std::size_t kItemBytes = 14;

// Over 300 years: any real clock passes, and sums of such times stay exact to a microsecond.
bool is_time(double seconds) { return std::abs(seconds) < 1e10; }

bool is_valid(const RecordRules& rules, const v1::Bulletin::Digest& digest) {
  const auto& agents = digest.agent();
  return digest.first() <= digest.last() && digest.last() <= rules.team_size &&
         digest.incarnation_size() == agents.size() && digest.sequence_size() == agents.size() &&
         std::is_sorted(agents.begin(), agents.end());
}

}  // namespace

void Bulletin::add(const RecordPtr& record, double age_s) {
  v1::Bulletin::Item& item = *message.add_items();
  item.set_record(record->encoded);
  item.set_age_s(static_cast<float>(std::max(0.0, age_s)));
  records.push_back(record);
}

std::size_t Bulletin::bytes() const { return message.ByteSizeLong() + kEnvelopeBytes; }

std::size_t Bulletin::bytes_for(const Record& record) { return record.encoded.size() + kItemBytes; }

BulletinPtr read_bulletin(const RecordRules& rules, v1::Bulletin message) {
  const bool valid = message.sender() <= rules.team_size && is_time(message.clock_s()) &&
                     is_valid(rules, message.digest()) &&
                     message.ByteSizeLong() <= Bulletin::kMostBytes &&
                     std::ranges::all_of(message.echoes(), is_time, &v1::Bulletin::Echo::clock_s);
  if (!valid) return nullptr;

  std::vector<RecordPtr> records;
  for (const v1::Bulletin::Item& item : message.items()) {
    records.push_back(read_record(rules, item.record()));
    if (!records.back() || !is_time(item.age_s()) || item.age_s() < 0) return nullptr;
  }
  return std::make_shared<const Bulletin>(Bulletin{std::move(message), std::move(records)});
}

}  // namespace ergoswarm
