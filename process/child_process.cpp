#include "ergoswarm/process/child_process.h"

#include <csignal>
#include <cstdlib>
#include <cstring>
#include <sstream>
#include <utility>

#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>

namespace ergoswarm {
namespace {

constexpr const char* kFailure = "cannot start a process";
constexpr int kCouldNotRun = 127;

// The parent has threads, so only calls that are safe in a signal handler may be made here.
[[noreturn]] void become(char* const* command, int line, ChildOptions options, pid_t parent) {
  if (options.bond == Bond::kDetached) setsid();
  if (options.bond == Bond::kDependent) {
    setpgid(0, 0);
    // If the parent died before the request was made, the signal would never come.
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(kCouldNotRun);
  }
  if (dup2(line, STDIN_FILENO) < 0 || dup2(line, STDOUT_FILENO) < 0) _exit(kCouldNotRun);
  dup2(options.errors, STDERR_FILENO);
  closefrom(STDERR_FILENO + 1);

  for (const int number : {SIGINT, SIGTERM, SIGHUP}) std::signal(number, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  execv(command[0], command);
  _exit(kCouldNotRun);
}

pid_t spawn(std::string program, std::vector<std::string> arguments, ChildOptions options,
            const Descriptor& line) {
  std::vector<char*> command{program.data()};
  for (std::string& argument : arguments) command.push_back(argument.data());
  command.push_back(nullptr);

  // If this is inherited as ignored, exit statuses are thrown away.
  std::signal(SIGCHLD, SIG_DFL);

  // Signals wait until the child has dropped the parent's handlers.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child == 0) become(command.data(), line.number(), options, parent);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return checked(child, kFailure);
}

}  // namespace

std::optional<int> ChildProcess::Exit::code() const {
  return WIFEXITED(wait_status) ? std::optional(WEXITSTATUS(wait_status)) : std::nullopt;
}

std::string ChildProcess::Exit::describe() const {
  if (WIFEXITED(wait_status)) return "exit status " + std::to_string(WEXITSTATUS(wait_status));
  return "signal " + std::to_string(WTERMSIG(wait_status)) + ", " +
         strsignal(WTERMSIG(wait_status));
}

ChildProcess::ChildProcess(const std::filesystem::path& program, std::vector<std::string> arguments,
                           ChildOptions options)
    : ChildProcess(program, std::move(arguments), options, socket_pair()) {}

ChildProcess::ChildProcess(const std::filesystem::path& program, std::vector<std::string> arguments,
                           ChildOptions options, std::array<int, 2> line)
    : line_(line[0]),
      bond_(options.bond),
      pid_(spawn(program, std::move(arguments), options, Descriptor(line[1]))) {}

ChildProcess::~ChildProcess() {
  if (exit_ || bond_ == Bond::kDetached) return;
  kill(pid_, SIGKILL);
  while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::optional<ChildProcess::Exit> ChildProcess::exit() {
  int status = 0;
  if (!exit_ && waitpid(pid_, &status, WNOHANG) == pid_) exit_ = Exit{status};
  return exit_;
}

std::size_t ChildProcess::write(std::string_view bytes) {
  const ssize_t count =
      send(line_.number(), bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
  return count > 0 ? count : 0;
}

void ChildProcess::signal(int number) {
  if (!exit_) kill(pid_, number);
}

std::optional<std::filesystem::path> find_program(std::string_view name) {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "/usr/bin:/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::filesystem::path program = std::filesystem::path(folder) / name;
    if (access(program.c_str(), X_OK) == 0 && is_regular_file(program)) return program;
  }
  return std::nullopt;
}

std::filesystem::path program_beside_this(std::string_view name) {
  std::filesystem::path program =
      std::filesystem::read_symlink("/proc/self/exe").parent_path() / name;
  const std::string failure =
      "cannot run " + program.string() + ", which is expected beside this program";
  checked(access(program.c_str(), X_OK), failure.c_str());
  return program;
}

}  // namespace ergoswarm
