#include "ergoswarm/cli/commands.h"
#include "ergoswarm/deploy/fleet/deployment.h"
#include "ergoswarm/mission/model/scenario.h"

namespace ergoswarm {

ExitStatus deploy_command(const Arguments& arguments) {
  const Scenario scenario(load_mission(arguments.mission, arguments.overrides).mission);
  const Deployment deployment =
      write_deployment(scenario.mission(), {.folder = arguments.folder,
                                            .key_folder = arguments.key_folder,
                                            .overwrite = arguments.overwrite,
                                            .new_swarm = arguments.new_swarm});
  for (const std::string& remark : deployment.remarks) print_remark(remark);
  print_result(deployment.text);
  return ExitStatus::kDone;
}

}  // namespace ergoswarm
