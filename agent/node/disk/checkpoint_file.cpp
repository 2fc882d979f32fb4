#include "ergoswarm/agent/node/disk/checkpoint_file.h"

#include <cmath>
#include <fstream>
#include <stdexcept>

#include <fmt/core.h>
#include <sodium.h>

namespace ergoswarm {
namespace {

constexpr std::size_t kHashBytes = 16;
constexpr std::uintmax_t kMostCheckpointBytes = 64 << 20;

std::string hash_of(std::string_view bytes) {
  std::string hash(kHashBytes, '\0');
  crypto_generichash(reinterpret_cast<unsigned char*>(hash.data()), hash.size(),
                     reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), nullptr,
                     0);
  return hash;
}

// Throws the reason why it is of no use.
v1::Checkpoint parse_checkpoint(const std::filesystem::path& file, const v1::Bundle& bundle) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  if (error) throw std::runtime_error(error.message());
  if (size < kHashBytes || size > kMostCheckpointBytes) throw std::runtime_error("it is torn");
  std::string bytes(size, '\0');
  if (!std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes))) {
    throw std::runtime_error("it cannot be read");
  }
  const std::string hash = bytes.substr(size - kHashBytes);
  bytes.resize(size - kHashBytes);

  v1::Checkpoint checkpoint;
  if (hash != hash_of(bytes) || !checkpoint.ParseFromString(bytes) ||
      !std::isfinite(checkpoint.memory().time_s() + checkpoint.heading_rad())) {
    throw std::runtime_error("it is torn");
  }
  if (checkpoint.format_version() > v1::FORMAT_VERSION) {
    throw std::runtime_error("it is of a later version");
  }
  if (checkpoint.swarm_id() != bundle.swarm_id()) throw std::runtime_error("it is another swarm's");
  if (checkpoint.agent() != bundle.agent()) throw std::runtime_error("it is another agent's");
  return checkpoint;
}

}  // namespace

std::string checkpoint_bytes(const v1::Checkpoint& checkpoint) {
  const std::string bytes = checkpoint.SerializeAsString();
  return bytes + hash_of(bytes);
}

std::optional<v1::Checkpoint> read_checkpoint(const std::filesystem::path& file,
                                              const v1::Bundle& bundle, const Log& log) try {
  std::error_code ignored;
  if (!std::filesystem::exists(file, ignored)) return std::nullopt;
  return parse_checkpoint(file, bundle);
} catch (const std::runtime_error& reason) {
  log(fmt::format("starting without {}: {}", file.string(), reason.what()));
  return std::nullopt;
}

std::string boot_id() {
  std::string id;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> id;
  return id;
}

}  // namespace ergoswarm
