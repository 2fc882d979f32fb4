#pragma once

#include <filesystem>
#include <optional>

#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/proto/gateway.pb.h"
#include "ergoswarm/report/files/open_file.h"

namespace ergoswarm {

/// A gateway's memory. Only its owner may read the file, which holds the tokens.
class StateFile {
 public:
  /// Starts afresh if there is none, or it is another swarm's. Throws BadInput if another gateway
  /// has it, or it is anything else or cannot be written.
  StateFile(std::filesystem::path file, const v1::Bundle& bundle);
  ~StateFile();

  StateFile(const StateFile&) = delete;
  StateFile& operator=(const StateFile&) = delete;

  [[nodiscard]] v1::GatewayState& state() { return state_; }

  void renew_tokens();

  /// Throws std::system_error.
  void save() const;

 private:
  std::filesystem::path file_;
  std::optional<OpenFile> lock_;
  v1::GatewayState state_;
};

}  // namespace ergoswarm
