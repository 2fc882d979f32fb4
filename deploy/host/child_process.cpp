#include "ergoswarm/deploy/host/child_process.h"

#include <csignal>
#include <cstring>
#include <utility>

#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>

namespace ergoswarm {
namespace {

constexpr const char* kFailure = "cannot start a process";
constexpr int kCouldNotRun = 127;

// Sockets rather than pipes, as writing to a dead child then need not raise SIGPIPE.
std::array<int, 2> make_line() {
  std::array<int, 2> ends{};
  checked(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()), kFailure);
  return ends;
}

// The parent has threads, so only calls that are safe in a signal handler may be made here.
[[noreturn]] void become(char* const* command, int line, pid_t parent) {
  setpgid(0, 0);
  // If the parent died before the request was made, the signal would never come.
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(kCouldNotRun);
  if (dup2(line, STDIN_FILENO) < 0 || dup2(line, STDOUT_FILENO) < 0) _exit(kCouldNotRun);
  closefrom(STDERR_FILENO + 1);

  for (const int number : {SIGINT, SIGTERM, SIGHUP}) std::signal(number, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  execv(command[0], command);
  _exit(kCouldNotRun);
}

pid_t spawn(std::string program, std::vector<std::string> arguments, const Descriptor& line) {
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
  if (child == 0) become(command.data(), line.number(), parent);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return checked(child, kFailure);
}

}  // namespace

std::string ChildProcess::Exit::describe() const {
  if (WIFEXITED(wait_status)) return "exit status " + std::to_string(WEXITSTATUS(wait_status));
  return "signal " + std::to_string(WTERMSIG(wait_status)) + ", " +
         strsignal(WTERMSIG(wait_status));
}

ChildProcess::ChildProcess(const std::filesystem::path& program, std::vector<std::string> arguments)
    : ChildProcess(program, std::move(arguments), make_line()) {}

ChildProcess::ChildProcess(const std::filesystem::path& program, std::vector<std::string> arguments,
                           std::array<int, 2> line)
    : line_(line[0]), pid_(spawn(program, std::move(arguments), Descriptor(line[1]))) {}

ChildProcess::~ChildProcess() {
  if (exit_) return;
  kill(pid_, SIGKILL);
  while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::optional<ChildProcess::Exit> ChildProcess::exit() {
  int status = 0;
  if (!exit_ && waitpid(pid_, &status, WNOHANG) == pid_) exit_ = Exit{status};
  return exit_;
}

std::string ChildProcess::read() {
  std::array<char, 256> buffer{};
  const ssize_t count = recv(line_.number(), buffer.data(), buffer.size(), MSG_DONTWAIT);
  return count > 0 ? std::string(buffer.data(), count) : std::string();
}

void ChildProcess::write(std::string_view text) {
  send(line_.number(), text.data(), text.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
}

void ChildProcess::signal(int number) {
  if (!exit_) kill(pid_, number);
}

}  // namespace ergoswarm
