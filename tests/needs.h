#pragma once

#include <cstdlib>
#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>

#include <gtest/gtest.h>

namespace ergoswarm {

/// Marks the test as skipped, or as failed if CI is true, where no test may go unrun. From SetUp
/// that keeps the test's body from running; elsewhere the caller must return.
inline void cannot_run(const std::string& reason) {
  const char* ci = std::getenv("CI");
  if (ci != nullptr && std::string_view(ci) == "true") FAIL() << reason;
  GTEST_SKIP() << reason;
}

struct SystemPackage {
  const char* name;
  /// Is there if the package is.
  const char* file;
};

/// If one is missing, calls cannot_run and returns true.
[[nodiscard]] inline bool lacks(std::initializer_list<SystemPackage> packages) {
  std::string missing;
  for (const auto& [name, file] : packages) {
    if (!std::filesystem::exists(file)) missing += std::string(" ") + name;
  }
  if (missing.empty()) return false;
  cannot_run("this test needs Debian packages that `./quickstart test` installs:" + missing);
  return true;
}

}  // namespace ergoswarm
