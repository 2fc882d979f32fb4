#include <nlohmann/json.hpp>

#include "ergoswarm/consensus/orders/signing.h"
#include "ergoswarm/deploy/keys/key_folder.h"
#include "ergoswarm/tests/cli/terminal.h"
#include "ergoswarm/tests/needs.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

// Nothing here connects to a host.
class Deploy : public Terminal {
 protected:
  Deploy() : plain_mission_(folder_.read("m.yaml")) {
    place("[{ssh: pi@one, address: one}, {ssh: two, address: two}]");
  }

  void place(const std::string& hosts) {
    folder_.write("m.yaml", plain_mission_ + "hosts: " + hosts + '\n');
  }

  v1::Bundle operator_bundle() { return read_bundle(folder_ / "f/operator.bundle"); }

  std::map<std::string, fs::path> agent_bundles() {
    std::map<std::string, fs::path> found;
    for (const auto& entry : fs::recursive_directory_iterator(folder_ / "f/bundles")) {
      if (!entry.is_regular_file()) continue;
      EXPECT_TRUE(found.emplace(entry.path().stem(), entry.path()).second) << entry;
    }
    return found;
  }

  /// Each host's variables, as Ansible reads them.
  Json inventory() {
    std::string text = succeed(
        "env LC_ALL=C.UTF-8 ANSIBLE_HOME=.ansible ansible-inventory -i f/inventory.yaml --list "
        "</dev/null");
    const auto without_tags = [](int, Json::parse_event_t event, Json& value) {
      if (event == Json::parse_event_t::object_end && value.contains("__ansible_unsafe")) {
        value = Json(value["__ansible_unsafe"]);
      }
      return true;
    };
    return Json::parse(text, without_tags)["_meta"]["hostvars"];
  }

 private:
  std::string plain_mission_;
};

TEST_F(Deploy, GivesEachAgentItsOwnSecretInAPrivateFile) {
  EXPECT_THAT(succeed("sh -c 'umask 0 && exec ergoswarm deploy m.yaml -o f'"),
              testing::EndsWith("  ansible-playbook -i f/inventory.yaml f/playbook.yaml\n"));
  EXPECT_EQ(fs::status(folder_ / "f").permissions(), fs::perms::owner_all);
  const Keyring keyring = read_keyring(folder_ / "f/keys");
  ASSERT_EQ(agent_bundles().size(), 3);
  for (const auto& [name, file] : agent_bundles()) {
    EXPECT_EQ(fs::status(file).permissions(), static_cast<fs::perms>(0600));
    const v1::Bundle bundle = read_bundle(file);
    EXPECT_EQ(bundle.mission().agents(static_cast<int>(bundle.agent())).name(), name);
    EXPECT_EQ(bundle.credentials().secret_key(), keyring.secret_keys.at(name));
    EXPECT_EQ(bundle.credentials().signing_key(), "");
    EXPECT_EQ(bundle.swarm_id(), operator_bundle().swarm_id());
  }
}

TEST_F(Deploy, AgainChangesNoByteUnlessANewSwarmIsAskedFor) {
  const std::string digest = "sh -c 'find f -type f | sort | xargs sha256sum'";
  succeed("ergoswarm deploy m.yaml -o f");
  folder_.write("f/gateway.state", "a painting");
  const std::string first = succeed(digest);
  EXPECT_THAT(succeed("ergoswarm deploy m.yaml -o f"), HasSubstr("the same as before"));
  EXPECT_EQ(succeed(digest), first);

  fs::remove_all(folder_ / "f/bundles");
  succeed("ergoswarm deploy m.yaml -o f");
  EXPECT_EQ(succeed(digest), first);

  const std::uint64_t first_swarm = operator_bundle().swarm_id();
  EXPECT_THAT(succeed("ergoswarm deploy m.yaml -o f --new-swarm"), HasSubstr("is a new swarm"));
  EXPECT_NE(operator_bundle().swarm_id(), first_swarm);
}

TEST_F(Deploy, AChangeMakesANewSwarmWithTheSameKeysAndKeepsTheWayToTheOldOne) {
  succeed("ergoswarm deploy m.yaml -o f");
  const v1::Bundle first = operator_bundle();
  succeed("ergoswarm deploy m.yaml -o f --set agents.0.count=4");
  EXPECT_NE(operator_bundle().swarm_id(), first.swarm_id());
  EXPECT_EQ(operator_bundle().credentials().secret_key(), first.credentials().secret_key());
  EXPECT_EQ(agent_bundles().size(), 4);
  EXPECT_EQ(read_bundle(folder_ / "f/earlier/1.bundle").swarm_id(), first.swarm_id());
}

TEST_F(Deploy, GivesTheCoordinatorAndTheGroundBundlesThatCannotCommand) {
  succeed("ergoswarm deploy m.yaml -o f");
  const std::string deploy =
      "ergoswarm deploy m.yaml -o f --set 'coordinator={}' --set 'stations=[{position: [5, 5]}]' "
      "--set 'agents.0.battery={endurance: 900, recharge: 300}'";
  EXPECT_THAT(succeed(deploy), testing::AllOf(HasSubstr("ergoswarm-ground f/ground.bundle"),
                                              HasSubstr("ergoswarm coordinator f\n")));
  EXPECT_THAT(succeed(deploy), HasSubstr("the same as before"));
  const v1::Credentials coordinator = read_bundle(folder_ / "f/coordinator.bundle").credentials();
  const v1::Credentials ground = read_bundle(folder_ / "f/ground.bundle").credentials();
  const v1::Credentials agent = read_bundle(agent_bundles().at("duck-1")).credentials();
  EXPECT_EQ(order_key_of(coordinator.advice_signing_key()), agent.advice_key());
  EXPECT_NE(agent.advice_key(), agent.order_key());
  EXPECT_EQ(coordinator.signing_key() + ground.signing_key(), "");
  EXPECT_EQ(agent.advice_signing_key() + ground.advice_signing_key(), "");

  succeed("ergoswarm keys revoke f/keys coordinator");
  EXPECT_THAT(type(deploy + " --new-swarm").err, HasSubstr("coordinator is left out"));
  EXPECT_FALSE(fs::exists(folder_ / "f/coordinator.bundle"));
  EXPECT_THAT(succeed("ergoswarm keys add f/keys coordinator"), HasSubstr("a coordinator's key"));
  succeed("ergoswarm deploy m.yaml -o f");
  EXPECT_FALSE(fs::exists(folder_ / "f/ground.bundle"));
}

TEST_F(Deploy, LeavesOutARevokedAgentUntilItIsGivenANewKey) {
  succeed("ergoswarm deploy m.yaml -o f");
  succeed("ergoswarm keys revoke f/keys duck-2");
  expect_refused("ergoswarm deploy m.yaml -o f", "`ergoswarm send f keys f/keys` and then deploy");
  EXPECT_THAT(type("ergoswarm deploy m.yaml -o f --new-swarm").err,
              HasSubstr("duck-2 is left out"));
  EXPECT_FALSE(agent_bundles().contains("duck-2"));
  EXPECT_THAT(folder_.read("f/inventory.yaml"), Not(HasSubstr("duck-2")));
  succeed("ergoswarm keys add f/keys duck-2");
  succeed("ergoswarm deploy m.yaml -o f --new-swarm");
  EXPECT_TRUE(agent_bundles().contains("duck-2"));
}

TEST_F(Deploy, AnsibleReadsEveryKindOfDestinationAndStillKnowsHostsThatLeft) {
  if (lacks({{"ansible-core", "/usr/bin/ansible-inventory"}})) return;
  succeed("ergoswarm deploy m.yaml -o f");
  place(R"([{ssh: "ssh://a@b@[2001:db8::7]:2222", address: six}, {ssh: all, address: a},
            {ssh: all, address: a, port: 7500}])");
  succeed("ergoswarm deploy m.yaml -o f");
  EXPECT_THAT(type("ergoswarm deploy m.yaml -o f").err, HasSubstr("pi@one has left the mission"));
  Json hosts = inventory();
  EXPECT_EQ(hosts.size(), 4) << hosts;
  EXPECT_EQ(hosts["2001db87"]["ansible_host"], "2001:db8::7");
  EXPECT_EQ(hosts["2001db87"]["ansible_user"], "a@b");
  EXPECT_EQ(hosts["2001db87"]["ansible_port"], "2222");
  EXPECT_EQ(hosts["all_2"]["ergoswarm_agents"], Json({"duck-2", "duck-3"}));
  EXPECT_EQ(hosts["one"]["ergoswarm_agents"], Json::array());
  EXPECT_FALSE(hosts["two"].contains("ansible_user"));
}

TEST_F(Deploy, NoNameBecomesAPathATemplateOrASpecifier) {
  folder_.write("m.yaml", R"yaml(
name: "{{ lookup('pipe', 'id') }}"
duration: 10
area: {size: [60, 40]}
agents:
  - {name: ../../a, max_speed: 1}
  - {name: "{{ a }}", max_speed: 1}
  - {name: "-%a; `$*`", max_speed: 1}
  - {name: 鴨, max_speed: 1}
  - {name: a, max_speed: 1}
  - {name: abcdefghijklmnopqrstuvwxyz, max_speed: 1}
hosts: [{ssh: one, address: one}]
)yaml");
  EXPECT_THAT(type("ergoswarm deploy m.yaml -o f").err,
              HasSubstr("the unit of ../../a-1 is ergoswarm-agent@a-1_1"));
  std::vector<std::string> names;
  for (const auto& [name, file] : agent_bundles()) names.push_back(name);
  EXPECT_THAT(names,
              ElementsAre("1_4", "a-1", "a-1_1", "a-1_2", "a-1_3", "abcdefghijklmnopqrstuvwx_6"));
  EXPECT_THAT(folder_.read("f/inventory.yaml"), Not(HasSubstr("{")));
}

TEST_F(Deploy, RefusesWhatAFleetCannotDo) {
  const std::string deploy = "ergoswarm deploy m.yaml -o f ";
  expect_refused(deploy + "--set hosts=null", "hosts: the mission has none");
  expect_refused(deploy + "--set 'events=[{at: 2, kill: duck-1}]'", "at 2 s needs a launcher");
  expect_refused(deploy + "--set 'events=[{at: 3, join: duck-1}]'", "at 3 s needs a launcher");
  expect_refused(deploy + "--set 'comms={scheme: stigmergic, range: 9}'", "stigmergic");
  expect_refused("ergoswarm deploy m.yaml -o '{{ f }}'", "template");
  succeed(deploy + "--set 'events=[{at: 1, partition: [[duck-1], [duck-2, duck-3]]}]'");
}

TEST_F(Deploy, RefusesKeysThatDoNotFitOrWereForgotten) {
  expect_refused("ergoswarm deploy m.yaml -o f --keys k", "k: no keys here");
  succeed("ergoswarm keys make k m.yaml --set agents.0.count=2");
  expect_refused("ergoswarm deploy m.yaml -o f --keys k", "duck-3 has no key");
  succeed("ergoswarm keys add k duck-3 --role observer");
  expect_refused("ergoswarm deploy m.yaml -o f --keys k", "duck-3 has an observer's key");
  succeed("ergoswarm deploy m.yaml -o f --keys k --set agents.0.count=2");
  EXPECT_FALSE(fs::exists(folder_ / "f/keys"));
  expect_refused("ergoswarm deploy m.yaml -o f", "name them with --keys");
}

TEST_F(Deploy, ReplacesNoPlaybookOfTheUsersUnasked) {
  folder_.write("playbook.yaml", "mine");
  expect_refused("ergoswarm deploy m.yaml -o .", "holds playbook.yaml and no deployment");
  EXPECT_EQ(folder_.read("playbook.yaml"), "mine");
  expect_refused("ergoswarm deploy m.yaml -o m.yaml/f", "a folder that can be written to");
}

TEST_F(Deploy, NoRunOrSimulationReplacesItsKeys) {
  succeed("ergoswarm deploy m.yaml -o f");
  const std::string keys = folder_.read("f/operator.bundle");
  for (const std::string command : {"run", "run --local", "sim"}) {
    expect_refused("ergoswarm " + command + " m.yaml -o f --overwrite", "a deployed swarm");
  }
  EXPECT_EQ(folder_.read("f/operator.bundle"), keys);
}

TEST_F(Deploy, TheUnitPassesSystemdsOwnCheck) {
  if (lacks({{"systemd", "/usr/bin/systemd-analyze"}})) return;
  succeed("ergoswarm deploy m.yaml -o f");
  // As on a host where the package is installed.
  succeed(
      "sh -c 'mkdir -p root/usr/bin root/etc/systemd/system && cp f/*.service "
      "root/etc/systemd/system'");
  fs::copy_file(built("ergoswarm-agent"), folder_ / "root/usr/bin/ergoswarm-agent");
  folder_.write("root/etc/systemd/system/sysinit.target", "[Unit]\n");
  const Reply reply =
      type("systemd-analyze verify --root=root --man=no ergoswarm-agent@duck-1.service");
  EXPECT_EQ(reply.status, 0);
  EXPECT_EQ(reply.out + reply.err, "");
}

}  // namespace
}  // namespace ergoswarm
