#include <stdexcept>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/tests/fleet/python_client.h"
#include "ergoswarm/tests/fleet/systemd_host.h"

namespace ergoswarm {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kFleetMission = R"(
name: pond
duration: 100000
area: {size: [60, 40]}
planner: {modes: 5}
agents:
  - {name: duck, count: 2, max_speed: 4}
  - {name: "{{ 6*7 }} $(touch /pwned) %n", max_speed: 4}
)";
constexpr const char* kOddAgent = "{{ 6*7 }} $(touch /pwned) %n-1";

// One test takes a fleet through its whole life, as each run of Ansible takes many seconds.
class Playbook : public LanTest {
 protected:
  void SetUp() override {
    LanTest::SetUp();
    if (IsSkipped() || HasFailure() || lacks_python_client() ||
        lacks({{"ansible-core", "/usr/bin/ansible-playbook"},
               {"dpkg-dev", "/usr/bin/dpkg-shlibdeps"},
               {"file", "/usr/bin/file"},
               {"procps", "/bin/ps"},
               {"python3-apt", "/usr/lib/python3/dist-packages/apt"},
               {"sudo", "/usr/bin/sudo"},
               {"systemd", "/lib/systemd/systemd"}})) {
      return;
    }
    if (!SystemdHost::is_possible()) {
      cannot_run("this test boots systemd, which needs a cgroup2 hierarchy that it can write to");
    }
  }

  /// Waits until `status` shows this.
  void expect_status(const std::string& pattern) {
    std::string table;
    EXPECT_TRUE(eventually([&] {
      table = laptop().run({"ergoswarm", "status", "my fleet"}).output;
      return testing::Value(table, ContainsRegex(pattern));
    })) << pattern
        << '\n'
        << table;
  }

  std::string send(const std::string& words) {
    return laptop().shell("ergoswarm send 'my fleet' --wait 50 " + words);
  }

  void deploy(const std::string& hosts) {
    laptop().write("m.yaml", fmt::format("{}hosts: {}\n", kFleetMission, hosts));
    const std::string said = laptop().shell("ergoswarm deploy m.yaml -o 'my fleet' --keys k");
    command_ = said.substr(said.rfind("ansible-playbook"));
    command_.pop_back();
  }

  /// Runs the command that `deploy` printed.
  Finished play(const std::string& options = "") {
    const auto ansible = laptop().start({"sh", "-c", command_ + ' ' + options + " </dev/null"});
    std::optional<int> status;
    for (int minutes = 0; minutes < 3 && !status; ++minutes) status = ansible->wait();
    return {status.value_or(-1), ansible->output()};
  }

  void provide_package() {
    laptop().shell(
        "cd '" ERGOSWARM_BUILD_DIR "'; '" ERGOSWARM_CPACK
        "' -D CPACK_COMPONENTS_ALL=agent -B ~/debs; cp ~/debs/*.deb ~/'my fleet/packages'");
  }

  /// Waits for a row from each of these agents, and returns the latest time of the first.
  double follow(const std::vector<std::string>& agents) {
    const auto client = laptop().start({"sh", "-c", follow_command("'my fleet/operator.bundle'")});
    for (const std::string& agent : agents) {
      const std::string row = ',' + agent + ",cover,";
      if (eventually([&] { return client->output().find(row) != std::string::npos; })) continue;
      throw std::runtime_error("no row of " + agent + " in " + client->output().substr(0, 1000));
    }
    const std::string rows = client->output();
    return std::stod(rows.substr(rows.rfind('\n', rows.rfind(',' + agents[0] + ',')) + 1));
  }

  static std::string running(const SystemdHost& host) {
    return host.shell(
        "systemctl list-units --plain --no-legend --state=running 'ergoswarm*' | cut -d' ' -f1");
  }

  static std::string property(const SystemdHost& host, const std::string& agent, const char* name) {
    return host.shell(fmt::format("systemctl show --value -p {} ergoswarm-agent@{}", name, agent));
  }

  static void expect_hardened(const SystemdHost& host) {
    EXPECT_EQ(host.shell("systemd-analyze verify --man=no ergoswarm-agent@duck-1.service"), "");
    host.shell("systemd-analyze security --threshold=15 ergoswarm-agent@duck-1.service");
    const std::string process =
        host.shell("cat /proc/$(systemctl show --value -p MainPID ergoswarm-agent@duck-1)/status");
    EXPECT_THAT(process, HasSubstr("Seccomp:\t2"));
    EXPECT_THAT(process, HasSubstr("CapBnd:\t0000000000000000"));
    EXPECT_THAT(process, Not(HasSubstr("Uid:\t0")));
    EXPECT_EQ(host.shell("stat -c %a /etc/ergoswarm /etc/ergoswarm/duck-1.bundle"), "700\n600\n");
  }

 private:
  std::string command_;
};

TEST_F(Playbook, TakesAFleetFromItsFirstFlightToItsRemoval) {
  SystemdHost one(lan(), "one");
  SystemdHost two(lan(), "two");
  lan().add_host("dead", {.has_sshd = false});
  laptop().write("m.yaml", kFleetMission);
  laptop().shell(R"(
    printf 'Host *\n KexAlgorithms curve25519-sha256\n' >>.ssh/config
    ergoswarm keys make k m.yaml)");

  two.shell(R"(
    useradd --create-home --password NP pi; cp -r .ssh /home/pi; chown -R pi /home/pi
    echo 'pi ALL=NOPASSWD: ALL' >/etc/sudoers.d/pi)");

  // Root at a name, a user with sudo at an IPv6 address, and a host that does not answer.
  deploy(R"([{ssh: one, agents: duck-1}, {ssh: "ssh://pi@two:22", address: "2001:db8::3"},
             {ssh: dead, agents: duck-2}])");
  provide_package();
  Finished played = play();
  ASSERT_THAT(played.output, ContainsRegex("one +: [^\n]*unreachable=0 +failed=0"))
      << played.output;
  ASSERT_THAT(played.output, ContainsRegex("two +: [^\n]*unreachable=0 +failed=0"))
      << played.output;
  EXPECT_THAT(played.output, ContainsRegex("dead +: [^\n]*unreachable=1"));
  follow({"duck-1", kOddAgent});
  expect_hardened(one);
  EXPECT_EQ(running(two), "ergoswarm-agent@67touchpwnedn-1_3.service\n");
  two.shell("test ! -e /pwned");

  // Commands reach the agents that are up, and name the one that is not.
  expect_status("2 of 3 agents answer");
  EXPECT_THAT(send("recall duck-1"), HasSubstr("recall duck-1: held by"));
  expect_status("duck-1 +one:7400 +home +- +1/2 [^\n]*\nduck-2 +dead:7400 +silent");
  send("resume duck-1");

  // A second run changes nothing.
  const std::string first_process = property(one, "duck-1", "MainPID");
  played = play("--limit one");
  EXPECT_THAT(played.output, ContainsRegex("one +: ok=[0-9]+ +changed=0 +unreachable=0 +failed=0"));
  EXPECT_EQ(property(one, "duck-1", "MainPID"), first_process);

  // The agent comes back after a crash and after a power cut, with no teammate to tell it the time.
  two.cut_power();
  const double before_s = follow({"duck-1"});
  one.shell("test -s /var/lib/ergoswarm/duck-1/checkpoint; kill -KILL " + first_process);
  EXPECT_TRUE(eventually([&] { return property(one, "duck-1", "NRestarts") == "1\n"; }));
  one.cut_power();
  one.boot();
  EXPECT_GT(follow({"duck-1"}), before_s / 2);
  two.boot();

  // A new deployment moves every agent to one host, and clears the other.
  deploy("[one]");
  played = play("--limit one,two");
  EXPECT_EQ(played.status, 0) << played.output;
  follow({"duck-1", "duck-2", kOddAgent});
  EXPECT_EQ(running(two), "");
  EXPECT_EQ(two.shell("find /etc /var/lib -name '*pwned*'"), "");
  EXPECT_EQ(one.shell("ps -o uid= -C ergoswarm-agent | sort -u | wc -l"), "3\n");

  // A revoked agent flies on, but is shut out, even by a teammate that has crashed since.
  expect_status("duck-1 [^\n]* 2/2 ");
  laptop().shell("ergoswarm keys revoke k duck-2");
  send("keys k");
  one.shell("systemctl kill --signal=KILL ergoswarm-agent@duck-1");
  EXPECT_TRUE(eventually([&] { return property(one, "duck-1", "NRestarts") == "1\n"; }));
  EXPECT_THAT(send("pause"), HasSubstr("pause all: held by 2 of 3, not by duck-2"));
  expect_status("duck-1 [^\n]* pause +- +1/2 [^\n]*\nduck-2 [^\n]*its key is revoked");

  // With a new key it rejoins the same swarm, and finds it paused.
  laptop().shell("ergoswarm keys add k duck-2");
  laptop().shell("ergoswarm send 'my fleet' keys k");
  deploy("[one]");
  played = play("--limit one");
  EXPECT_EQ(played.status, 0) << played.output;
  expect_status("duck-2 [^\n]* pause +- +2/2 ");

  // An agent that was told to stop stays down.
  laptop().shell("ergoswarm send 'my fleet' stop duck-1");
  const auto is_down = [&] { return property(one, "duck-1", "ActiveState") == "inactive\n"; };
  EXPECT_TRUE(eventually(is_down));
  one.shell("systemctl start ergoswarm-agent@duck-1");
  EXPECT_TRUE(eventually(is_down));

  // A bad bundle is not tried again.
  one.shell("echo bad >/etc/ergoswarm/duck-2.bundle; systemctl restart ergoswarm-agent@duck-2");
  EXPECT_TRUE(eventually([&] { return property(one, "duck-2", "ActiveState") == "failed\n"; }));

  played = play("--limit one -e ergoswarm_remove=true");
  EXPECT_EQ(played.status, 0) << played.output;
  EXPECT_EQ(running(one), "");
  EXPECT_EQ(one.shell("find /etc/ergoswarm /etc/systemd /var/lib/private -name '*duck*'"), "");
}

TEST_F(Playbook, NamesAHostWhoseAgentIsMissingOrOfAnotherFormatOrKeepsCrashing) {
  const SystemdHost bare(lan(), "bare");
  const SystemdHost later(lan(), "later");
  const SystemdHost broken(lan(), "broken");
  const auto install = [](const SystemdHost& host, const char* script) {
    host.shell(fmt::format("printf '#!/bin/sh\\n{0}\\n' >{1}; chmod +x {1}", script,
                           "/usr/local/bin/ergoswarm-agent"));
  };
  install(later, R"sh(echo "ergoswarm-agent 9.0.0 (format 10)")sh");
  install(broken, R"sh(echo "ergoswarm-agent 0.0.1 (format 1)"; test $1 = --version)sh");
  laptop().write("m.yaml", kFleetMission);
  laptop().shell("ergoswarm keys make k m.yaml");
  deploy("[bare, later, broken]");
  const Finished played = play();
  EXPECT_NE(played.status, 0);
  EXPECT_THAT(played.output, ContainsRegex("\\[bare\\][^\n]*not found; put its package"));
  EXPECT_THAT(played.output, HasSubstr("(format 1), and found ergoswarm-agent 9.0.0 (format 10)"));
  later.shell("test ! -e /etc/ergoswarm");
  EXPECT_THAT(played.output, ContainsRegex("\\[broken\\][^\n]*status=1/FAILURE"));
}

}  // namespace
}  // namespace ergoswarm
