#include "ergoswarm/agent/host/agent_folder.h"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <system_error>

#include <fmt/core.h>
#include <unistd.h>

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;

fs::path state_home() {
  const char* state = std::getenv("XDG_STATE_HOME");
  if (state != nullptr && *state == '/') return state;
  const char* home = std::getenv("HOME");
  if (home == nullptr || *home != '/') throw std::runtime_error("the user has no home folder");
  return fs::path(home) / ".local/state";
}

}  // namespace

AgentFolder AgentFolder::of(std::uint64_t swarm_id, std::uint32_t agent) {
  return {host_folder() / fmt::format("{:016x}-{}", swarm_id, agent)};
}

fs::path host_folder() {
  fs::path folder = state_home() / "ergoswarm";
  std::error_code error;
  fs::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
  if (error) throw std::system_error(error, "cannot write " + folder.string());
  return folder;
}

std::string read_piece(const fs::path& file, std::uint64_t offset) {
  std::error_code error;
  const std::uint64_t size = fs::file_size(file, error);
  if (error || size <= offset) return "";
  std::string piece(std::min(size - offset, std::uint64_t{kPieceBytes}), '\0');
  std::ifstream stream(file, std::ios::binary);
  stream.seekg(static_cast<std::streamoff>(offset)).read(piece.data(), std::ssize(piece));
  piece.resize(stream.gcount());
  return piece;
}

}  // namespace ergoswarm
