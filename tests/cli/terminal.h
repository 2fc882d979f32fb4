#pragma once

#include <filesystem>
#include <memory>
#include <set>
#include <string>

#include <gmock/gmock.h>

#include "ergoswarm/tests/system/harness.h"

namespace ergoswarm {

/// Types commands into a shell, in a folder that holds only a small mission, `m.yaml`.
class Terminal : public testing::Test {
 protected:
  struct Reply {
    int status;
    std::string out;
    std::string err;
  };

  Terminal() {
    folder_.write("m.yaml", R"(
name: pond
duration: 10
seed: 5
area: {size: [60, 40]}
target: [{gaussian: {mean: [20, 25], sigma: 8}}]
agents: [{name: duck, count: 3, max_speed: 4}]
planner: {modes: 5}
)");
  }

  /// The command replaces the shell, so that signals reach it.
  std::unique_ptr<Program> start(const std::string& command) {
    const std::string script =
        R"(cd "$1" && PATH="$2:$PATH" && exec >"$3/out" 2>"$3/err" && exec )";
    return std::make_unique<Program>(std::vector<std::string>{
        "/bin/sh", "-c", script + command, "sh", folder_.path(), built(""), streams_.path()});
  }

  Reply finish(Program& program) {
    return {program.wait().value_or(-1), streams_.read("out"), streams_.read("err")};
  }

  Reply type(const std::string& command) { return finish(*start(command)); }

  /// Expects status 0, and returns standard output.
  std::string succeed(const std::string& command) {
    Reply reply = type(command);
    EXPECT_EQ(reply.status, 0) << command << '\n' << reply.err;
    return std::move(reply.out);
  }

  /// Expects status 2, the cause on standard error, and no file made or removed.
  void expect_refused(const std::string& command, const std::string& cause) {
    const std::set<std::string> before = files();
    const Reply reply = type(command);
    EXPECT_EQ(reply.status, 2) << command;
    EXPECT_THAT(reply.err, testing::HasSubstr(cause)) << command;
    EXPECT_EQ(reply.out, "") << command;
    EXPECT_EQ(files(), before) << command;
  }

  [[nodiscard]] std::set<std::string> files() const {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder_.path())) {
      names.insert(entry.path());
    }
    return names;
  }

  ScratchFolder folder_;

 private:
  ScratchFolder streams_;
};

}  // namespace ergoswarm
