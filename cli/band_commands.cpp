#include <system_error>

#include <fmt/format.h>
#include <unistd.h>

#include "ergoswarm/cli/commands.h"
#include "ergoswarm/mission/load/team/bands.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/sim/experiments/training/training.h"

namespace ergoswarm {
namespace {

// Asked first, as training takes minutes.
void require_room_for_bands(const Arguments& arguments) {
  namespace fs = std::filesystem;
  const fs::path& file = arguments.bands_output;
  const auto refuse = [&](std::string_view cause) {
    throw BadInput(fmt::format("{}: {}", file.string(), cause));
  };
  std::error_code ignored;
  const fs::path folder = fs::absolute(file).parent_path();
  if (!fs::is_directory(folder, ignored) || access(folder.c_str(), W_OK) != 0)
    refuse("expected a file in a folder that exists and can be written");
  if (!fs::exists(file, ignored)) return;
  if (!fs::is_regular_file(file, ignored)) refuse("expected the name of a plain file");
  if (fs::equivalent(file, arguments.mission, ignored))
    refuse("that is the mission; expected another name");
  if (!arguments.overwrite) refuse("it exists; give another name, or --overwrite");
}

// The mission's own, unless a rule gives them.
std::optional<Contender> own_bands(const Arguments& arguments) {
  const v1::Mission mission = load_mission(arguments.mission, arguments.overrides).mission;
  const v1::Coordination& own = mission.coordinator();
  for (const BandRule& rule : band_rules()) {
    if (rule.allocate(mission).source == own.bands_source()) return std::nullopt;
  }
  return Contender::fixed("the mission's", {{own.bands().begin(), own.bands().end()}});
}

}  // namespace

ExitStatus train_command(const Arguments& arguments) {
  const Drills drills(arguments.mission, arguments.overrides);
  require_room_for_bands(arguments);
  TrainingOptions options{.form = arguments.form, .jobs = arguments.jobs};
  options.targets = arguments.targets.value_or(options.targets);

  catch_stop_signals();
  const auto [allocation, check] = train_bands(drills, options, stop_requested);
  if (!allocation) {
    print_remark("stopped before anything was learned; no file was written");
    return ExitStatus::kFailed;
  }
  write_file(arguments.bands_output, bands_file_text(*allocation, drills.pattern()));
  print_result(fmt::format("{}bands  {}\nfile   {}\n",
                           check.empty() ? "" : comparison_text(check) + '\n', allocation->source,
                           arguments.bands_output.string()));
  if (!check.empty()) return ExitStatus::kDone;
  print_remark("stopped early; the file holds what had been learned by then");
  return ExitStatus::kFailed;
}

ExitStatus compare_command(const Arguments& arguments) {
  std::vector<Contender> contenders = rule_contenders();
  if (std::optional<Contender> own = own_bands(arguments)) contenders.push_back(std::move(*own));
  const Drills drills(arguments.mission, arguments.overrides);
  for (const std::string& file : arguments.band_files)
    contenders.push_back(Contender::fixed(file, load_bands(file, drills.pattern())));
  Contest contest{.jobs = arguments.jobs};
  contest.targets = arguments.targets.value_or(contest.targets);

  catch_stop_signals();
  hold_contest(drills, contest, contenders, stop_requested);
  const size_t flown = contenders.front().scores.size();
  if (flown > 0)
    print_result(arguments.json ? comparison_json(contenders) : comparison_text(contenders));
  if (flown == contest.targets) return ExitStatus::kDone;
  print_remark(fmt::format("stopped after {} of {} targets", flown, contest.targets));
  return ExitStatus::kFailed;
}

}  // namespace ergoswarm
