#include <algorithm>

#include <unistd.h>

#include "ergoswarm/cli/commands.h"
#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/deploy/operator/session.h"
#include "ergoswarm/deploy/operator/swarm_status.h"

namespace ergoswarm {
namespace {

// It goes on while no agent answers, as the swarm may come back into reach.
void watch_status(Session& session, bool json) {
  constexpr std::string_view kClearScreen = "\x1b[H\x1b[2J";
  constexpr std::chrono::seconds kRefreshPeriod{1};
  const bool is_terminal = isatty(STDOUT_FILENO) == 1;
  catch_stop_signals();
  session.await_stragglers();
  do {
    const SwarmStatus status = swarm_status(session.link());
    if (json) {
      print_result(status_json(status, /*indented=*/false));
    } else {
      print_result(is_terminal ? std::string(kClearScreen) + status_table(status)
                               : status_table(status) + '\n');
    }
  } while (!session.wait_for(kRefreshPeriod, [] { return stop_requested() || reader_has_left(); }));
}

}  // namespace

ExitStatus status_command(const Arguments& arguments) {
  const v1::Bundle bundle = read_operator_bundle(arguments.folder);
  Session session(bundle, print_remark);
  if (arguments.watch) {
    watch_status(session, arguments.json);
    return ExitStatus::kDone;
  }
  const bool is_reached = session.reach_swarm();
  if (is_reached) session.await_stragglers();
  const SwarmStatus status = swarm_status(session.link());
  print_result(arguments.json ? status_json(status, /*indented=*/true) : status_table(status));
  if (is_reached) return ExitStatus::kDone;
  print_remark(session.link().why_silent());
  return ExitStatus::kFailed;
}

}  // namespace ergoswarm
