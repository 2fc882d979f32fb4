#include "ergoswarm/gateway/state_file.h"

#include <algorithm>
#include <array>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <sodium.h>

#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/report/files/atomic_file.h"

namespace ergoswarm {
namespace {

constexpr std::string_view kStateHeading = "ergoswarm gateway state\n";
constexpr size_t kTokenBytes = 16;

std::string new_token() {
  if (sodium_init() < 0) throw std::runtime_error("libsodium could not start");
  std::array<unsigned char, kTokenBytes> bytes{};
  randombytes_buf(bytes.data(), bytes.size());
  return fmt::format("{:02x}", fmt::join(bytes, ""));
}

bool is_whole(const v1::GatewayState& state) {
  const auto has_pairs = [](const v1::Mark& mark) {
    const v1::Patch::Ring& points = mark.has_stroke() ? mark.stroke().points() : mark.keep_out();
    return points.x_size() == points.y_size();
  };
  const auto& marks = state.sketch().marks();
  return state.control_token().size() == 2 * kTokenBytes &&
         state.view_token().size() == 2 * kTokenBytes &&
         std::all_of(marks.begin(), marks.end(), has_pairs);
}

v1::GatewayState read_state(const std::filesystem::path& file) {
  constexpr size_t kMostBytes = 16 << 20;
  const std::string bytes = read_whole_file(file, kMostBytes, "a gateway's state");
  v1::GatewayState state;
  if (!bytes.starts_with(kStateHeading) ||
      !state.ParseFromString(bytes.substr(kStateHeading.size())) ||
      (state.format_version() <= v1::FORMAT_VERSION && !is_whole(state))) {
    fail_in_file(
        file,
        "is not a gateway's state, or is damaged; move it away, or give --state another file");
  }
  if (state.format_version() > v1::FORMAT_VERSION) {
    fail_in_file(file,
                 "is from a later version of ergoswarm; use that, or give --state another file");
  }
  return state;
}

}  // namespace

StateFile::StateFile(std::filesystem::path file, const v1::Bundle& bundle)
    : file_(std::move(file)) {
  try {
    if (!lock_.emplace(file_.string() + ".lock", O_CREAT).try_lock()) {
      fail_in_file(file_,
                   "another gateway is using it. One serves many tablets; for a second, give "
                   "--state another file");
    }
    if (std::filesystem::exists(file_)) state_ = read_state(file_);
    if (state_.swarm_id() != bundle.swarm_id() || state_.view_token().empty()) {
      state_.Clear();
      state_.set_format_version(v1::FORMAT_VERSION);
      state_.set_swarm_id(bundle.swarm_id());
      renew_tokens();
    }
    save();
  } catch (const std::system_error& error) {
    fail_in_file(
        file_, fmt::format("{}; give --state a file that can be written", error.code().message()));
  }
}

StateFile::~StateFile() {
  std::error_code ignored;
  std::filesystem::remove(lock_->path(), ignored);
}

void StateFile::renew_tokens() {
  state_.set_control_token(new_token());
  state_.set_view_token(new_token());
}

void StateFile::save() const {
  write_file(file_, std::string(kStateHeading) + state_.SerializeAsString(), Readers::kOwner);
}

}  // namespace ergoswarm
