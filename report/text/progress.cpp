#include "ergoswarm/report/text/progress.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

constexpr auto kRedrawPeriod = 100ms;
constexpr auto kLinePeriod = 5s;
constexpr int kBarColumns = 20;
constexpr std::string_view kEraseLine = "\r\x1b[K";

bool can_redraw() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) == 1 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

int terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

// Names come from users' files, and must not steer the terminal.
std::string printable(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' ' || letter == 0x7f; }, ' ');
  return text;
}

// A closed or full standard error is no reason to stop the job.
void print(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

}  // namespace

Progress::Progress(std::string label)
    : label_(std::move(label)),
      on_terminal_(can_redraw()),
      next_line_(Clock::now() + (on_terminal_ ? 0s : kLinePeriod)) {}

void Progress::show(std::optional<double> share, std::string_view detail, Clock::time_point now) {
  const std::scoped_lock lock(mutex_);
  if (now < next_line_) return;
  next_line_ = now + (on_terminal_ ? kRedrawPeriod : kLinePeriod);

  std::string gauge;
  if (share) {
    const int percent = *share > 0 ? static_cast<int>(100 * std::min(*share, 1.0)) : 0;
    const std::string bar(percent * kBarColumns / 100, '#');
    if (on_terminal_) gauge = fmt::format(" [{:.<{}}]", bar, kBarColumns);
    gauge += fmt::format(" {:3}%", percent);
  }
  const std::string line = printable(fmt::format("{}{}  {}", label_, gauge, detail));
  if (!on_terminal_) {
    print(line + '\n');
    return;
  }
  // A line that wraps cannot be redrawn.
  print(fmt::format("{}{:.{}}", kEraseLine, line, terminal_columns() - 1));
  drawn_ = true;
}

void Progress::clear() {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(drawn_, false)) print(kEraseLine);
}

}  // namespace ergoswarm
