#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "ergoswarm/gateway/http/board.h"
#include "ergoswarm/gateway/http/guard.h"
#include "ergoswarm/gateway/http/site.h"

namespace ergoswarm {

struct Listening {
  std::string host = "127.0.0.1";
  /// Absent: the one used last, or else the usual one, or else any. 0: the same, but not the usual.
  std::optional<std::uint16_t> port;
  /// Both in PEM, or neither.
  std::filesystem::path certificate;
  std::filesystem::path private_key;
};

/// The only door to the HTTP library. It serves the page, the board's documents and the commands,
/// on threads of its own.
class WebServer {
 public:
  /// Takes a command's name and body, and gives the answer in JSON. Throws Refusal or BadInput.
  using Commander = std::function<std::string(const std::string&, const std::string&)>;

  /// Takes a port, and serves nothing yet. Throws BadInput.
  WebServer(const Listening& listening, std::uint16_t last_port);

  /// Closes the board, and waits for the requests that are under way.
  ~WebServer();

  [[nodiscard]] std::uint16_t port() const;

  /// Keeps references to the guard and the board.
  void serve(Site site, Guard& guard, Board& board, Commander command);

 private:
  class Routes;
  std::unique_ptr<Routes> routes_;
};

}  // namespace ergoswarm
