#include "ergoswarm/deploy/remote/hosted_run.h"

#include <algorithm>
#include <fstream>

#include <fmt/core.h>

#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/report/files/run_folder.h"

namespace ergoswarm {
namespace {

bool fits(const v1::HostedRun& state, const v1::Mission& mission) {
  const auto is_of_team = [&](const v1::Cursor& cursor) {
    return cursor.agent() < static_cast<std::uint32_t>(mission.agents_size());
  };
  return !mission.hosts().empty() && state.events_announced() >= 0 &&
         state.events_announced() <= mission.events_size() &&
         std::ranges::all_of(state.cursors(), is_of_team);
}

}  // namespace

HostedRun HostedRun::read(const std::filesystem::path& folder) {
  const std::filesystem::path state_file = folder / kHostedRunFile;
  std::error_code error;
  if (!std::filesystem::exists(state_file, error)) {
    fail_in_file(
        folder, error
                    ? error.message()
                    : "holds no run that is still on its hosts; expected the output folder of one");
  }
  HostedRun run{folder, read_bundle_file(folder / kOperatorBundleFile)};
  std::ifstream stream(state_file, std::ios::binary);
  const bool is_read = stream && run.state.ParseFromIstream(&stream);
  if (is_read && run.state.format_version() > v1::FORMAT_VERSION) {
    fail_in_file(
        state_file,
        fmt::format("is of version {} and this program reads up to {}; use a later ergoswarm",
                    run.state.format_version(), int{v1::FORMAT_VERSION}));
  }
  if (!is_read || run.state.format_version() == v1::FORMAT_UNKNOWN ||
      !fits(run.state, run.operator_bundle.mission())) {
    fail_in_file(state_file, "is damaged or cannot be read; expected it as `run` left it");
  }
  return run;
}

void HostedRun::write_keys() const { write_bundle(folder / kOperatorBundleFile, operator_bundle); }

void HostedRun::write_state() const {
  write_file(folder / kHostedRunFile, state.SerializeAsString(), Readers::kOwner);
}

void HostedRun::remove() const {
  std::filesystem::remove(folder / kHostedRunFile);
  std::filesystem::remove(folder / kOperatorBundleFile);
  remove_support_bundles(folder, operator_bundle.mission());
  remove_gateway_state(folder);
}

}  // namespace ergoswarm
