#include <nlohmann/json.hpp>

#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/deploy/keys/key_folder.h"
#include "ergoswarm/deploy/swarm_plan.h"
#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/tests/cli/terminal.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;
using testing::HasSubstr;
using testing::Not;

class Keys : public Terminal {
 protected:
  Keys() { succeed("sh -c 'umask 0 && exec ergoswarm keys make k m.yaml'"); }

  Keyring keyring() { return read_keyring(folder_ / "k"); }
  std::string stored() { return folder_.read("k/keyring.json"); }
  unsigned mode(std::string_view name) {
    return static_cast<unsigned>(fs::status(folder_ / name).permissions());
  }

  std::vector<std::string> listed() {
    const Json list = Json::parse(succeed("ergoswarm keys list k --json"));
    std::vector<std::string> rows;
    for (const Json& key : list["keys"]) {
      rows.push_back(key["name"].get<std::string>() + ' ' + key["role"].get<std::string>() +
                     (key["revoked"] ? " revoked" : ""));
    }
    return rows;
  }

  void expect_nothing_changed_by(const std::string& command, const std::string& cause) {
    const std::string before = stored();
    expect_refused(command, cause);
    EXPECT_EQ(stored(), before) << command;
  }

  void leave_operator_bundle() {
    const v1::Mission mission = load_mission(folder_ / "m.yaml", {}).mission;
    fs::create_directory(folder_ / "out");
    write_bundle(folder_ / "out/operator.bundle",
                 SwarmPlan{.mission = mission, .keyring = keyring(), .swarm_id = 77}.bundle_for(
                     kOperatorName));
  }
};

TEST_F(Keys, AreMadeForTheOperatorAndEachAgentAndArePrivateWhateverTheUmask) {
  EXPECT_THAT(listed(), testing::ElementsAre("operator operator", "duck-1 agent", "duck-2 agent",
                                             "duck-3 agent"));
  EXPECT_EQ(mode("k"), 0700);
  EXPECT_EQ(mode("k/keyring.json"), 0600);
}

TEST_F(Keys, AreNeverReplaced) {
  expect_nothing_changed_by("ergoswarm keys make k m.yaml", "holds keys already");
  expect_nothing_changed_by("ergoswarm keys add k duck-1", "has a key already");
}

TEST_F(Keys, AreNotPutAmongFilesThatOthersRead) {
  fs::permissions(folder_.path(), static_cast<fs::perms>(0755));
  expect_refused("ergoswarm keys make . m.yaml", "expected a new or empty folder");
  EXPECT_EQ(mode("."), 0755);
}

TEST_F(Keys, ListShowsNoSecret) {
  const std::string shown =
      succeed("ergoswarm keys list k") + succeed("ergoswarm keys list k --json");
  EXPECT_THAT(shown, HasSubstr(key_text(public_key_of(keyring().secret_keys.at("duck-2")))));
  EXPECT_THAT(shown, Not(HasSubstr(key_text(keyring().signing_key).substr(0, 16))));
  for (const auto& [name, secret] : keyring().secret_keys) {
    EXPECT_THAT(shown, Not(HasSubstr(key_text(secret).substr(0, 16))));
  }
}

TEST_F(Keys, ARevokedNameLosesItsSecretAndCanBeGivenANewOne) {
  const Keyring before = keyring();
  EXPECT_THAT(succeed("ergoswarm keys revoke k duck-2"), HasSubstr("ergoswarm send DIR keys k"));
  EXPECT_EQ(read_keyring(folder_ / "k").trust.holders_size(), 3);
  EXPECT_THAT(stored(), Not(HasSubstr(key_text(before.secret_keys.at("duck-2")))));
  expect_nothing_changed_by("ergoswarm keys revoke k duck-2", "has had its key revoked");

  EXPECT_THAT(succeed("ergoswarm keys add k duck-2"), HasSubstr("ergoswarm send DIR keys k"));
  EXPECT_THAT(listed(), testing::IsSupersetOf({"duck-2 agent", "duck-2 agent revoked"}));
  EXPECT_NE(keyring().secret_keys.at("duck-2"), before.secret_keys.at("duck-2"));
  EXPECT_EQ(keyring().secret_keys.at("duck-1"), before.secret_keys.at("duck-1"));
  EXPECT_EQ(keyring().signing_key, before.signing_key);
}

TEST_F(Keys, BadRequestsChangeNothing) {
  expect_nothing_changed_by("ergoswarm keys revoke k operator", "ergoswarm keys make");
  expect_nothing_changed_by("ergoswarm keys revoke k goose-1", "goose-1 has no key");
  expect_nothing_changed_by("ergoswarm keys add k x --role admiral",
                            "coordinator, observer or operator");
  for (const std::string name : {"", " ", "a\nb", "\x1b[2J", "caf\xe9"}) {
    expect_nothing_changed_by("ergoswarm keys add k '" + name + "'", "no control characters");
  }
  expect_refused("ergoswarm keys add nowhere x", "nowhere: no keys here");
  expect_refused("ergoswarm keys list m.yaml", "m.yaml: no keys here");
  expect_refused("ergoswarm keys make new missing.yaml", "missing.yaml");
  expect_refused("ergoswarm keys", "make, add, revoke, list or bundle");
}

TEST_F(Keys, ANameIsOnlyText) {
  const std::set<std::string> before = files();
  succeed(R"(ergoswarm keys add k '../x/ "é" $(y) ')");
  EXPECT_THAT(listed(), testing::Contains(R"(../x/ "é" $(y)  observer)"));
  EXPECT_EQ(files(), before);
}

TEST_F(Keys, ThatOthersCanReadOrReplaceAreRefusedWithTheRemedy) {
  succeed("chmod 640 k/keyring.json");
  expect_refused("ergoswarm keys list k", "chmod 600");
  succeed("sh -c 'chmod 600 k/keyring.json && chmod 777 k'");
  expect_refused("ergoswarm keys add k x", "chmod 700");
}

TEST_F(Keys, ChangesAtTheSameTimeAreAllKept) {
  succeed("sh -c 'for i in 1 2 3 4 5 6; do ergoswarm keys add k goose-$i & done; wait'");
  EXPECT_EQ(keyring().trust.holders_size(), 10);
}

TEST_F(Keys, ADamagedFileIsRefusedWithoutShowingASecret) {
  const std::string whole = stored();
  const Keyring before = keyring();
  const auto expect_damage = [&](const std::string& pointer, const Json& value, const char* cause) {
    Json changed = Json::parse(whole);
    changed[Json::json_pointer(pointer)] = value;
    folder_.write("k/keyring.json", changed.dump());
    expect_nothing_changed_by("ergoswarm keys add k x", cause);
  };
  expect_damage("/format_version", 2, "use a later ergoswarm");
  expect_damage("", Json::array(), "no format_version");
  expect_damage("/keys/1/secret_key", "12", "keys.1: secret_key: expected 64 hexadecimal digits");
  expect_damage("/keys/1/secret_key", key_text(before.secret_keys.at("operator")), "used before");
  expect_damage("/keys/2/name", "duck-1", "keys.2: duck-1 has a key already");
  expect_damage("/keys/0/role", "agent", "the role of operator");
  expect_damage("/keys/1", 5, "keys.1: name: expected text");

  const std::string secret = key_text(before.signing_key).substr(0, 40);
  folder_.write("k/keyring.json", whole.substr(0, whole.find(secret) + secret.size()));
  EXPECT_THAT(type("ergoswarm keys list k").err,
              testing::AllOf(HasSubstr("damaged on line 3"), Not(HasSubstr(secret))));
}

TEST_F(Keys, AnObserversBundleHoldsItsOwnSecretAndNoOther) {
  leave_operator_bundle();
  succeed("ergoswarm keys add k screen");
  succeed("ergoswarm keys bundle k screen out -o screen.bundle");
  EXPECT_EQ(mode("screen.bundle"), 0600);
  EXPECT_EQ(read_bundle(folder_ / "screen.bundle").swarm_id(), 77);
  const std::string bytes = folder_.read("screen.bundle");
  EXPECT_THAT(bytes, Not(HasSubstr(keyring().signing_key)));
  for (const auto& [name, secret] : keyring().secret_keys) {
    EXPECT_EQ(bytes.find(secret) != std::string::npos, name == "screen") << name;
  }
}

TEST_F(Keys, ASecondOperatorCanSignAndIsRevokedWithAWarning) {
  leave_operator_bundle();
  succeed("ergoswarm keys add k spare --role operator");
  succeed("ergoswarm keys bundle k spare out -o spare.bundle");
  EXPECT_EQ(read_bundle(folder_ / "spare.bundle").credentials().signing_key(),
            keyring().signing_key);
  EXPECT_THAT(type("ergoswarm keys revoke k spare").err, HasSubstr("signing key"));
}

TEST_F(Keys, ABundleThatCouldNotWorkOrWouldReplaceAFileIsRefused) {
  leave_operator_bundle();
  succeed("ergoswarm keys make other m.yaml");
  expect_refused("ergoswarm keys bundle other operator out -o a.bundle", "has other keys");
  expect_refused("ergoswarm keys bundle k duck-1 out -o a.bundle", "is an agent");
  expect_refused("ergoswarm keys bundle k nobody out -o a.bundle", "has no key");
  expect_refused("ergoswarm keys bundle k operator k -o a.bundle", "k/operator.bundle");
  expect_refused("ergoswarm keys bundle k operator out -o out/operator.bundle", "--overwrite");
  expect_nothing_changed_by("ergoswarm keys bundle k operator out -o k/keyring.json --overwrite",
                            "ends in .bundle");
}

}  // namespace
}  // namespace ergoswarm
