#include "os/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <mutex>
#include <system_error>

#include "os/errors.hpp"
#include "os/posix/signals.hpp"

#ifndef __linux__
extern char** environ;
#endif

namespace gifwright::tools {
namespace {

struct Pipe {
  File reading;
  File writing;
};

Pipe open_pipe(const std::string& program) {
  std::array ends{-1, -1};
  if (pipe(ends.data()) != 0) fail_system(program, "make a pipe");
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  return {{ends[0], program, "make a pipe"}, {ends[1], program, "make a pipe"}};
}

void set_capacity([[maybe_unused]] const Pipe& pipe, [[maybe_unused]] std::uint64_t bytes) {
#ifdef __linux__
  constexpr std::uint64_t kMostGranted = 1 << 20;
  fcntl(pipe.reading.descriptor(), F_SETPIPE_SZ, static_cast<int>(std::min(bytes, kMostGranted)));
#endif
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

/// Between fork and exec, where only calls that are safe in a signal handler may be made. None of
/// the `streams` is below 3, so none is overwritten before its use.
[[noreturn]] void become(char* const* arguments, char** environment,
                         const std::array<int, 3>& streams, pid_t parent, int failure) {
  block_ignored_signals();
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  bool ready = getppid() == parent;
  for (int target = 0; const int stream : streams) {
    ready = ready && dup2(stream, target) >= 0 && fcntl(target++, F_SETFD, 0) == 0;
  }
  environ = environment;
  if (ready) execvp(arguments[0], arguments);
  const auto error = static_cast<std::uint8_t>(errno);
  _exit(write(failure, &error, 1) == 1 ? 127 : 126);
}

}  // namespace

struct Process::State {
  std::array<File, 3> pipes;
  pid_t id = 0;
  std::optional<WatchedChild> watched;

  File& end_of(Stream stream) { return pipes.at(static_cast<std::size_t>(stream)); }

  /// Returns a pipe that gives errno if the program could not be run, and else nothing.
  File start(const Arguments& arguments, const Child::Options& options) {
    const std::string& program = arguments[0];
    std::vector<char*> pointers(arguments.size() + 1);
    std::ranges::transform(arguments, pointers.begin(),
                           [](const std::string& text) { return const_cast<char*>(text.c_str()); });
    std::vector environment = environment_without(options.unset);
    static_cast<void>(std::signal(SIGCHLD, SIG_DFL));  // If it is ignored, exit codes are lost.

    // A new pipe is not yet closed on exec, so no other thread may start a child meanwhile.
    static std::mutex starting;
    const std::lock_guard lock(starting);
    Pipe in = open_pipe(program);
    Pipe out = open_pipe(program);
    Pipe log = open_pipe(program);
    Pipe failure = open_pipe(program);
    if (options.lead_bytes > 0) set_capacity(out, options.lead_bytes);
    fcntl(in.writing.descriptor(), F_SETFL, O_NONBLOCK);
    const pid_t parent = getpid();
    id = fork();
    if (id < 0) fail_system(program, "start it");
    if (id == 0) {
      become(pointers.data(), environment.data(),
             {in.reading.descriptor(), out.writing.descriptor(), log.writing.descriptor()}, parent,
             failure.writing.descriptor());
    }
    watched.emplace(id);
    pipes = {std::move(in.writing), std::move(out.reading), std::move(log.reading)};
    return std::move(failure.reading);
  }

  int reap() {
    // Its number must stay taken for as long as a signal handler may use it.
    siginfo_t ignored{};
    while (waitid(P_PID, static_cast<id_t>(id), &ignored, WEXITED | WNOWAIT) < 0 &&
           errno == EINTR) {
    }
    watched.reset();
    int status = 0;
    waitpid(id, &status, 0);
    return status;
  }
};

Process::Process(const Arguments& arguments, const Child::Options& options)
    : state_(std::make_unique<State>()) {
  if (std::uint8_t error = 0; state_->start(arguments, options).read({&error, 1}) == 1) {
    state_->reap();
    throw NoSuchProgram(arguments[0] +
                        (error == ENOENT
                             ? " is not on the PATH"
                             : " cannot be run: " + std::generic_category().message(error)));
  }
}

Process::~Process() {
  if (!state_->watched) return;
  kill(state_->id, SIGKILL);
  state_->reap();
}

Stream Process::await(Bytes& unwritten) {
  const auto& [input, output, errors] = state_->pipes;
  std::array<pollfd, 3> streams{{{unwritten.empty() ? -1 : input.descriptor(), POLLOUT, 0},
                                 {output.descriptor(), POLLIN, 0},
                                 {errors.descriptor(), POLLIN, 0}}};
  while (poll(streams.data(), streams.size(), -1) < 0) {
    if (errno != EINTR) fail_system("a pipe", "wait for it");
  }
  if (streams[2].revents != 0) return Stream::error;
  if (streams[1].revents != 0) return Stream::output;
  if (const ssize_t count = write(input.descriptor(), unwritten.data(), unwritten.size());
      count >= 0) {
    unwritten = unwritten.subspan(static_cast<std::size_t>(count));
  } else if (errno != EINTR && errno != EAGAIN) {
    close(Stream::input);
  }
  return Stream::input;
}

std::size_t Process::read(Stream stream, std::span<std::uint8_t> buffer) {
  const std::size_t count = state_->end_of(stream).read(buffer);
  if (count == 0) close(stream);
  return count;
}

bool Process::is_open(Stream stream) const { return state_->end_of(stream).is_open(); }

void Process::close(Stream stream) { state_->end_of(stream) = File(); }

std::optional<std::string> Process::wait() {
  const int status = state_->reap();
  if (WIFSIGNALED(status)) return "was killed by signal " + std::to_string(WTERMSIG(status));
  if (WEXITSTATUS(status) != 0) return "failed with code " + std::to_string(WEXITSTATUS(status));
  return std::nullopt;
}

}  // namespace gifwright::tools
