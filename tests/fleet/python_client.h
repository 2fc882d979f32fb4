#pragma once

#include <string>
#include <vector>

#include "ergoswarm/tests/needs.h"

namespace ergoswarm {

[[nodiscard]] inline bool lacks_python_client() {
  return lacks({{"python3-zmq", "/usr/lib/python3/dist-packages/zmq"},
                {"python3-protobuf", "/usr/lib/python3/dist-packages/google/protobuf"}});
}

/// A line of sh that generates the schemas' code in the current folder and runs examples/follow.py.
inline std::string follow_command(const std::string& bundle) {
  return R"(s=")" ERGOSWARM_SOURCE_DIR
         R"(" && protoc -I "$s/proto" --python_out=. "$s"/proto/*.proto)"
         R"( && PYTHONPATH=. exec /usr/bin/python3 "$s/examples/follow.py" )" +
         bundle;
}

/// The words that generate bridge.proto's code in a folder, and there run a script of examples/.
inline std::vector<std::string> bridge_example(const std::string& folder, const std::string& script,
                                               const std::vector<std::string>& arguments) {
  const std::string source = ERGOSWARM_SOURCE_DIR;
  const std::string line = R"(cd "$0" && protoc -I "$1" --python_out=. "$1/bridge.proto")"
                           R"( && shift && PYTHONPATH=. exec /usr/bin/python3 "$@")";
  std::vector<std::string> words{
      "/bin/sh", "-c", line, folder, source + "/proto", source + "/examples/" + script};
  words.insert(words.end(), arguments.begin(), arguments.end());
  return words;
}

}  // namespace ergoswarm
