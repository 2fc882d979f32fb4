#pragma once

#include <map>
#include <string>

namespace ergoswarm {

/// The page's files, which are built into the program and hold no secret.
struct Site {
  struct File {
    std::string type;
    std::string contents;
  };

  /// By path.
  std::map<std::string, File> files;
  /// Its Content-Security-Policy.
  std::string policy;
};

/// The page may fetch nothing from elsewhere, except pictures from where the `tiles` are.
[[nodiscard]] Site make_site(const std::string& tiles);

/// Throws BadInput unless it is empty, or a web address with {z}, {x} and {y}.
void check_tile_address(const std::string& tiles);

}  // namespace ergoswarm
