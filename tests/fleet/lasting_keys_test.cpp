#include <csignal>

#include <nlohmann/json.hpp>

#include "ergoswarm/tests/cli/terminal.h"
#include "ergoswarm/tests/fleet/python_client.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

// Follows a run on this machine with lasting keys, and with examples/follow.py.
class LastingKeys : public Terminal {
 protected:
  std::unique_ptr<Program> in_background(const std::string& script) {
    return std::make_unique<Program>(
        std::vector<std::string>{"/bin/sh", "-c", R"(cd "$1" && PATH="$2:$PATH" && )" + script,
                                 "sh", folder_.path(), built("")});
  }

  std::unique_ptr<Program> launch(const std::string& options) {
    auto run = in_background("exec ergoswarm run m.yaml -o out --set duration=1000 " + options);
    EXPECT_TRUE(eventually(
        [&] { return run->status() || std::filesystem::exists(folder_ / "out/operator.bundle"); }));
    EXPECT_FALSE(run->status()) << run->output();
    return run;
  }

  static bool says(const Program& program, const std::string& text) {
    return eventually([&] { return program.output().find(text) != std::string::npos; });
  }
};

TEST_F(LastingKeys, LetAnObserverFollowARunInPythonAndShutOutARevokedOne) {
  if (lacks_python_client()) return;
  const std::string renamed = " --set 'agents.0.name==a,b'";
  succeed("ergoswarm keys make k m.yaml" + renamed);
  succeed("ergoswarm keys add k screen");
  succeed("ergoswarm keys add k lost");
  succeed("cp -a k earlier-keys");
  succeed("ergoswarm keys revoke k lost");
  const auto run = launch("--keys k --speedup 5" + renamed);

  succeed("ergoswarm keys bundle earlier-keys lost out -o lost.bundle");
  const auto stranger = in_background(follow_command("lost.bundle"));
  ASSERT_TRUE(says(*run, "refused")) << run->output() << stranger->output();

  succeed("ergoswarm keys bundle k screen out -o screen.bundle");
  const auto client = in_background(follow_command("screen.bundle"));
  for (const char* number : {"1", "2", "3"}) {
    ASSERT_TRUE(says(*client, ",\"'=a,b-" + std::string(number) + "\",cover,")) << client->output();
  }
  ASSERT_TRUE(eventually([&] { return std::ranges::count(client->output(), '\n') > 30; }));
  client->signal(SIGINT);
  EXPECT_EQ(client->wait(), 128 + SIGINT);
  EXPECT_EQ(stranger->output(), "t,agent,mode,x,y\n");

  folder_.write("followed.csv", client->output());
  const auto score = nlohmann::json::parse(succeed("ergoswarm score m.yaml followed.csv --json"));
  EXPECT_GT(score["ergodic_metric"], 0);
}

TEST_F(LastingKeys, ThePythonClientRefusesWhatIsNoBundle) {
  if (lacks_python_client()) return;
  folder_.write("empty.bundle", "");
  const auto client = in_background(follow_command("empty.bundle"));
  EXPECT_EQ(client->wait(), 1);
  EXPECT_THAT(client->output(), HasSubstr("empty.bundle: expected an operator's or an observer's"));
}

TEST_F(LastingKeys, MustCoverTheWholeTeamOfARun) {
  const std::string run = "ergoswarm run m.yaml -o out --keys k";
  expect_refused(run, "k: no keys here");
  succeed("ergoswarm keys make k m.yaml");
  expect_refused(run + " --set agents.0.count=4", "duck-4 has no key");
  expect_refused(run + " --insecure", "--insecure");
  succeed("ergoswarm keys revoke k duck-2");
  expect_refused(run, "duck-2 has had its key revoked");
}

TEST_F(LastingKeys, AlsoServeTheGroundOfAStigmergicRun) {
  succeed("ergoswarm keys make k m.yaml");
  const std::string before = folder_.read("k/keyring.json");
  const Reply reply = type(
      "ergoswarm run m.yaml -o out --keys k --speedup 20 --set 'comms={scheme: stigmergic, range: "
      "30}'");
  EXPECT_EQ(reply.status, 0) << reply.err;
  EXPECT_THAT(reply.err, testing::Not(HasSubstr("refused")));
  EXPECT_EQ(folder_.read("k/keyring.json"), before);
}

}  // namespace
}  // namespace ergoswarm
