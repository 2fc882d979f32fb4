#include "ergoswarm/tests/system/harness.h"

#include <csignal>
#include <cstdlib>
#include <fstream>
#include <system_error>
#include <thread>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

constexpr auto kPollPeriod = 25ms;

bool poll(const std::function<bool()>& condition, const std::function<void()>& pause) {
  const SteadyClock::time_point deadline = SteadyClock::now() + 1min;
  while (!condition()) {
    if (SteadyClock::now() > deadline) return false;
    pause();
  }
  return true;
}

}  // namespace

bool eventually(const std::function<bool()>& condition) {
  return poll(condition, [] { std::this_thread::sleep_for(kPollPeriod); });
}

bool eventually(EventLoop& loop, const std::function<bool()>& condition) {
  Timer timer(loop);
  return poll(condition, [&] {
    timer.after(kPollPeriod, [&] { loop.stop(); });
    loop.run();
  });
}

bool is_alive(pid_t pid) {
  std::string stat;
  std::getline(std::ifstream("/proc/" + std::to_string(pid) + "/stat"), stat);
  return !stat.empty() && stat.find(") Z ") == std::string::npos;
}

std::string built(const std::string& name) {
  const char* other = std::getenv("ERGOSWARM_PROGRAM_DIR");
  return std::filesystem::path(other != nullptr ? other : ERGOSWARM_PROGRAM_DIR) / name;
}

Program::Program(std::vector<std::string> command) {
  std::vector<char*> arguments(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, (folder_ / "output").c_str(),
                                   O_WRONLY | O_CREAT | O_APPEND, 0600);
  posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);

  // The tests themselves may have been started under nohup.
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

  const int error =
      posix_spawn(&pid_, arguments.front(), &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) throw std::system_error(error, std::generic_category(), command.front());
}

Program::~Program() {
  if (status_) return;
  kill(pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
}

void Program::signal(int number) const {
  if (!status_) kill(pid_, number);
}

std::optional<int> Program::status() {
  int raw = 0;
  if (!status_ && waitpid(pid_, &raw, WNOHANG) == pid_) {
    status_ = WIFEXITED(raw) ? WEXITSTATUS(raw) : 128 + WTERMSIG(raw);
  }
  return status_;
}

std::optional<int> Program::wait() {
  return eventually([this] { return status().has_value(); }) ? status_ : std::nullopt;
}

}  // namespace ergoswarm
