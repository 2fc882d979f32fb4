#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/tests/mission/missions.h"

namespace ergoswarm {

template <class Load>
std::string refusal_by(const Load& load) {
  try {
    static_cast<void>(load());
  } catch (const BadInput& error) {
    return error.what();
  }
  return "accepted";
}

inline std::string refusal_of(const std::string& yaml,
                              const std::vector<std::string>& settings = {}) {
  return refusal_by([&] { return parse_mission(yaml, "m.yaml", {.settings = settings}); });
}

struct RefusalCase {
  const char* setting;
  const char* message;
};

/// Each setting is made on the small mission, after the `first` ones.
inline void expect_refusals(std::initializer_list<RefusalCase> cases,
                            std::vector<std::string> first = {}) {
  for (const RefusalCase& each : cases) {
    first.emplace_back(each.setting);
    EXPECT_THAT(refusal_of(std::string(kSmallMission), first), testing::HasSubstr(each.message))
        << each.setting;
    first.pop_back();
  }
}

}  // namespace ergoswarm
