#pragma once

#include <filesystem>
#include <fstream>
#include <sstream>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/tests/scratch_folder.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/wire.h"

// What release 0.1.0 wrote. If a test of it fails, mend the reader and not the file.
namespace ergoswarm {

inline std::filesystem::path released(const std::filesystem::path& name) {
  return std::filesystem::path(ERGOSWARM_SOURCE_DIR) / "tests/released/v1" / name;
}

inline std::string bytes_of(const std::filesystem::path& file) {
  std::ostringstream bytes;
  bytes << std::ifstream(file, std::ios::binary).rdbuf();
  return bytes.str();
}

/// Some readers write too, and git keeps no file's mode.
class Copy : public ScratchFolder {
 public:
  explicit Copy(const std::filesystem::path& folder) {
    std::filesystem::copy(released(folder), path(), std::filesystem::copy_options::recursive);
    for (const std::filesystem::path& file : std::filesystem::recursive_directory_iterator(path()))
      std::filesystem::permissions(file, std::filesystem::perms::owner_all);
  }
};

/// Later releases may add fields, and reword sentences.
inline void expect_all_of(const nlohmann::json& then, const nlohmann::json& now) {
  const nlohmann::json leaves = then.flatten();
  ASSERT_GT(leaves.size(), 10);
  for (const auto& [place, was] : leaves.items()) {
    const nlohmann::json::json_pointer pointer(place);
    ASSERT_TRUE(now.contains(pointer)) << place;
    if (was.is_number_float()) {
      const double value = was;
      EXPECT_NEAR(now[pointer].get<double>(), value, 1e-9 + 1e-6 * std::abs(value)) << place;
    } else if (was.dump().find(' ') == std::string::npos) {
      EXPECT_EQ(now[pointer], then[pointer]) << place;
    }
  }
}

/// A swarm's frames, as one of its members or its operator would take them.
class Swarm {
 public:
  Swarm(const std::filesystem::path& folder, const std::filesystem::path& bundle_file)
      : frames_(released(folder) / "frames"),
        bundle_(read_bundle(released(folder) / bundle_file)) {}

  [[nodiscard]] const v1::Bundle& bundle() const { return bundle_; }
  [[nodiscard]] const Scenario& scenario() const { return scenario_; }

  [[nodiscard]] v1::Envelope frame(const std::string& name) const {
    const auto envelope = unseal(bytes_of(frames_ / (name + ".bin")), bundle_.swarm_id());
    if (!envelope) throw std::runtime_error("the frame was dropped: " + name);
    return *envelope;
  }

 private:
  std::filesystem::path frames_;
  v1::Bundle bundle_;
  Scenario scenario_{bundle_.mission()};
};

}  // namespace ergoswarm
