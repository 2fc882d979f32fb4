#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/gateway/documents.h"
#include "ergoswarm/gateway/http/web_server.h"

namespace ergoswarm {

struct GatewayOptions {
  Listening listening;
  std::vector<std::string> host_names;
  BaseMap base_map;
  std::filesystem::path state_file;
  bool renews_tokens = false;
};

/// Throws BadInput if a gateway for that mission could not start now. It touches no file.
void check_gateway(const v1::Mission& mission, const GatewayOptions& options);

/// Serves a swarm's page until its mission ends or a signal comes, and prints its addresses once it
/// does. With an observer's bundle nobody can command. Throws BadInput.
void run_gateway(const v1::Bundle& bundle, const GatewayOptions& options, KeepOutCutter cut,
                 const Log& log, const std::function<void(std::string_view)>& print);

}  // namespace ergoswarm
