#pragma once

#include <string>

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

}  // namespace ergoswarm
