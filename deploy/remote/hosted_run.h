#pragma once

#include <filesystem>

#include "ergoswarm/proto/host.pb.h"

namespace ergoswarm {

/// What a run's folder keeps so that another launcher can take the run over.
struct HostedRun {
  std::filesystem::path folder;
  v1::Bundle operator_bundle;
  v1::HostedRun state;

  /// Throws BadInput if the folder holds no such run, or its files are damaged.
  [[nodiscard]] static HostedRun read(const std::filesystem::path& folder);

  /// These throw std::system_error.
  void write_keys() const;
  void write_state() const;
  void remove() const;
};

}  // namespace ergoswarm
