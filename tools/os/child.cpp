#include "os/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "os/errors.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// The most that Linux grants by default.
constexpr std::uint64_t kMaxPipeBytes = 1 << 20;
/// A longer line is taken in parts.
constexpr std::size_t kMaxLine = std::size_t{16} << 10;

/// Returns the end to write to.
File open_pipe(File& reading_end, const std::string& program) {
  std::array ends{-1, -1};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_system(program, "make a pipe");
  reading_end = File(ends[0], program, "make a pipe");
  return {ends[1], program, "make a pipe"};
}

std::vector<char*> environment_without(const Arguments& unset) {
  std::vector<char*> kept;
  for (char** entry = environ; *entry; ++entry) {
    const std::string_view text = *entry;
    if (std::ranges::count(unset, text.substr(0, text.find('='))) == 0) kept.push_back(*entry);
  }
  kept.push_back(nullptr);
  return kept;
}

/// ffmpeg handles these even where it inherits them as ignored, so Ctrl-C in a script would end a
/// job that runs in the background. A blocked signal stays so across exec.
void block_ignored_signals() {
  sigset_t ignored;
  sigemptyset(&ignored);
  for (const int signal : {SIGINT, SIGQUIT, SIGTERM}) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler == SIG_IGN) sigaddset(&ignored, signal);
  }
  sigprocmask(SIG_BLOCK, &ignored, nullptr);
}

/// Between fork and exec, where only calls that are safe in a signal handler may be made. The
/// descriptors become 0 to 3 in turn, and none is below 3, so none is overwritten before its use.
[[noreturn]] void become(char* const* arguments, char* const* environment,
                         const std::array<int, 4>& descriptors, pid_t parent, int failure) {
  failure = fcntl(failure, F_DUPFD_CLOEXEC, descriptors.size());
  block_ignored_signals();
  bool ready = prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent;
  for (int target = 0; const int descriptor : descriptors) {
    ready = ready && dup2(descriptor, target) >= 0 && fcntl(target++, F_SETFD, 0) == 0;
  }
  if (ready) execvpe(arguments[0], arguments, environment);
  const auto error = static_cast<std::uint8_t>(errno);
  _exit(write(failure, &error, 1) == 1 ? 127 : 126);
}

}  // namespace

Child::Child(const Arguments& arguments, const Arguments& unset, const File& input,
             std::uint64_t lead_bytes, TakeLine log)
    : log_(std::move(log)) {
  const std::string& program = arguments[0];
  std::vector<char*> pointers(arguments.size() + 1);
  std::ranges::transform(arguments, pointers.begin(),
                         [](const std::string& text) { return const_cast<char*>(text.c_str()); });
  const std::vector environment = environment_without(unset);
  static_cast<void>(std::signal(SIGCHLD, SIG_DFL));  // If it is ignored, exit codes are lost.
  File failure;
  {
    const std::array ends{open_pipe(output_.end, program), open_pipe(errors_.end, program),
                          open_pipe(side_.end, program), open_pipe(failure, program)};
    if (lead_bytes > 0) {
      fcntl(output_.end.descriptor(), F_SETPIPE_SZ,
            static_cast<int>(std::min(lead_bytes, kMaxPipeBytes)));
    }
    const pid_t parent = getpid();
    id_ = fork();
    if (id_ < 0) fail_system(program, "start it");
    if (id_ == 0) {
      become(pointers.data(), environment.data(),
             {input.descriptor(), ends[0].descriptor(), ends[1].descriptor(), ends[2].descriptor()},
             parent, ends[3].descriptor());
    }
  }
  watched_.emplace(id_);
  if (std::uint8_t error = 0; failure.read({&error, 1}) == 1) {
    reap();
    throw NoSuchProgram(
        program + (error == ENOENT ? " is not on the PATH"
                                   : " cannot be run: " + std::generic_category().message(error)));
  }
}

Child::~Child() {
  if (!watched_) return;
  kill(id_, SIGKILL);
  reap();
}

int Child::reap() {
  // Its number must stay taken for as long as a signal handler may use it.
  siginfo_t ignored{};
  while (waitid(P_PID, static_cast<id_t>(id_), &ignored, WEXITED | WNOWAIT) < 0 && errno == EINTR) {
  }
  watched_.reset();
  int status = 0;
  waitpid(id_, &status, 0);
  return status;
}

void Child::Pipe::read_more() {
  std::array<std::uint8_t, 4096> piece{};
  const std::size_t count = end.read(piece);
  text += as_text({piece.data(), count});
  if (count == 0) end = File();
}

std::optional<std::string> Child::Pipe::take_line() {
  const std::size_t length = text.find('\n');
  const bool is_whole = length != std::string::npos || text.size() > kMaxLine || !end.is_open();
  if (text.empty() || !is_whole) return std::nullopt;
  std::string line = text.substr(0, length);
  text.erase(0, line.size() + 1);
  return line;
}

void Child::read_log() {
  errors_.read_more();
  while (const std::optional line = errors_.take_line()) log_(*line);
}

/// Reads the log first, so that a full one cannot stall the child, and none of it comes late.
void Child::await(const Pipe& pipe) {
  while (errors_.end.is_open()) {
    std::array<pollfd, 2> watched{
        {{errors_.end.descriptor(), POLLIN, 0}, {pipe.end.descriptor(), POLLIN, 0}}};
    if (poll(watched.data(), watched.size(), -1) < 0 && errno == EINTR) continue;
    if (watched[0].revents == 0) return;
    read_log();
  }
}

bool Child::read(std::span<std::uint8_t> buffer) {
  while (!buffer.empty()) {
    await(output_);
    const std::size_t count = output_.end.read(buffer);
    if (count == 0) return false;
    buffer = buffer.subspan(count);
  }
  return true;
}

std::optional<std::string> Child::next_line(Pipe& pipe) {
  for (;; pipe.read_more()) {
    if (std::optional line = pipe.take_line(); line || !pipe.end.is_open()) return line;
    await(pipe);
  }
}

std::optional<std::string> Child::wait() {
  output_.end = File();  // Or it could wait for us in turn.
  while (errors_.end.is_open()) read_log();
  const int status = reap();
  if (WIFSIGNALED(status)) return "was killed by signal " + std::to_string(WTERMSIG(status));
  if (WEXITSTATUS(status) != 0) return "failed with code " + std::to_string(WEXITSTATUS(status));
  return std::nullopt;
}

}  // namespace gifwright::tools
