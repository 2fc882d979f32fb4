#include "ergoswarm/sim/experiments/sweep/missions.h"

#include <utility>

#include "ergoswarm/mission/load/limits.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/sim/experiments/sweep/formats.h"

namespace ergoswarm {
namespace {

// FNV-1a, which unlike std::hash is the same on every machine.
class Hash {
 public:
  void add(std::string_view bytes) {
    for (const unsigned char byte : bytes) value_ = (value_ ^ byte) * 0x100000001b3;
  }

  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0xcbf29ce484222325;
};

}  // namespace

SweepMissions::SweepMissions(const std::filesystem::path& file, Overrides overrides,
                             std::vector<Variation> variations, std::uint64_t seeds)
    : source_name_(file),
      yaml_(read_mission_file(file)),
      overrides_(std::move(overrides)),
      plan_{.variations = std::move(variations),
            .seeds = seeds,
            .program_version = ERGOSWARM_VERSION} {
  plan_.check();
  const v1::Mission first = load(0, overrides_.seed);
  plan_.name = first.name();
  plan_.first_seed = first.seed();
  plan_.check();

  // Compiled missions are hashed, so that a comment or the file's folder makes no difference. The
  // last seed tells random starts from fixed ones that match the first seed's.
  Hash hash;
  hash.add(plan_json(plan_));
  for (size_t run = 0; run < plan_.runs(); run += seeds) {
    const Scenario flyable(mission(run));
    hash.add(flyable.mission().SerializeAsString());
    hash.add(mission(run + seeds - 1).SerializeAsString());
  }
  plan_.id = hash.value();
}

v1::Mission SweepMissions::mission(size_t run) const {
  return load(plan_.combination_of(run), plan_.seed_of(run));
}

v1::Mission SweepMissions::load(size_t combination, std::optional<std::uint64_t> seed) const {
  const std::vector<std::string> varied = plan_.settings(combination);
  Overrides overrides{seed, overrides_.settings};
  overrides.settings.insert(overrides.settings.end(), varied.begin(), varied.end());
  try {
    return parse_mission(yaml_, source_name_, overrides).mission;
  } catch (const BadInput& error) {
    std::string message = error.what();
    for (const std::string& setting : varied) message += "\n  with --vary " + shown(setting);
    throw BadInput(message);
  }
}

}  // namespace ergoswarm
