#include "os/child.hpp"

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
#include "os/file.hpp"
#include "os/signals.hpp"
#include "os/text.hpp"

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

struct Child::Process {
  /// What comes from one of the child's streams.
  struct Incoming {
    File end;
    std::string text;  ///< Read, and not yet taken.

    void read_more() {
      std::array<std::uint8_t, 4096> piece{};
      const std::size_t count = end.read(piece);
      text += as_text({piece.data(), count});
      if (count == 0) end = File();
    }

    std::optional<std::string> take_line() {
      constexpr std::size_t kMaxLine = std::size_t{16} << 10;  // A longer one is taken in parts.
      const std::size_t length = text.find('\n');
      const bool is_whole = length != std::string::npos || text.size() > kMaxLine || !end.is_open();
      if (text.empty() || !is_whole) return std::nullopt;
      std::string line = text.substr(0, length);
      text.erase(0, line.size() + 1);
      return line;
    }
  };

  Options options;
  File input;
  Incoming output;
  Incoming errors;
  pid_t id = 0;
  std::optional<WatchedChild> watched;

  /// Returns a pipe that gives errno if the program could not be run, and else nothing.
  File start(const Arguments& arguments) {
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
    input = std::move(in.writing);
    output.end = std::move(out.reading);
    errors.end = std::move(log.reading);
    return std::move(failure.reading);
  }

  void read_log() {
    errors.read_more();
    while (const std::optional line = errors.take_line()) options.log(*line);
  }

  enum class Ready : std::uint8_t { log, output, input };

  /// Waits for a stream. The log comes first, and is read here, so that a full one cannot stall the
  /// child and none of it comes late. It is polled last, to show all that preceded the output.
  Ready await(bool wants_to_write = false) {
    std::array<pollfd, 3> streams{{{wants_to_write ? input.descriptor() : -1, POLLOUT, 0},
                                   {output.end.descriptor(), POLLIN, 0},
                                   {errors.end.descriptor(), POLLIN, 0}}};
    while (poll(streams.data(), streams.size(), -1) < 0) {
      if (errno != EINTR) fail_system("a pipe", "wait for it");
    }
    if (streams[2].revents == 0) return streams[1].revents != 0 ? Ready::output : Ready::input;
    read_log();
    return Ready::log;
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

Child::Child(const Arguments& arguments, Options options) : process_(std::make_unique<Process>()) {
  process_->options = std::move(options);
  if (std::uint8_t error = 0; process_->start(arguments).read({&error, 1}) == 1) {
    process_->reap();
    throw NoSuchProgram(arguments[0] +
                        (error == ENOENT
                             ? " is not on the PATH"
                             : " cannot be run: " + std::generic_category().message(error)));
  }
}

Child::~Child() {
  if (!process_->watched) return;
  kill(process_->id, SIGKILL);
  process_->reap();
}

bool Child::write(Bytes bytes) {
  while (!bytes.empty() && process_->input.is_open()) {
    const Process::Ready ready = process_->await(true);
    if (ready == Process::Ready::output) process_->output.read_more();
    if (ready != Process::Ready::input) continue;
    if (const ssize_t count = ::write(process_->input.descriptor(), bytes.data(), bytes.size());
        count >= 0) {
      bytes = bytes.subspan(static_cast<std::size_t>(count));
    } else if (errno != EINTR && errno != EAGAIN) {
      close_input();
    }
  }
  return bytes.empty();
}

void Child::close_input() { process_->input = File(); }

void Child::await_output(const std::function<bool()>& is_enough) {
  const Process::Incoming& output = process_->output;
  while (output.text.empty() && output.end.is_open() && !is_enough() &&
         process_->await() == Process::Ready::log) {
  }
}

std::size_t Child::read(std::span<std::uint8_t> buffer) {
  Process::Incoming& output = process_->output;
  std::size_t done = memory_source(as_bytes(output.text))(0, buffer).value_or(0);
  output.text.erase(0, done);
  while (done < buffer.size() && output.end.is_open()) {
    if (process_->await() == Process::Ready::log) continue;
    const std::size_t count = output.end.read(buffer.subspan(done));
    if (count == 0) output.end = File();
    done += count;
  }
  return done;
}

std::optional<std::string> Child::read_line() {
  for (Process::Incoming& output = process_->output;;) {
    if (std::optional line = output.take_line(); line || !output.end.is_open()) return line;
    if (process_->await() == Process::Ready::output) output.read_more();
  }
}

std::optional<std::string> Child::wait() {
  close_input();
  process_->output.end = File();  // Or it could wait for us in turn.
  while (process_->errors.end.is_open()) process_->read_log();
  const int status = process_->reap();
  if (WIFSIGNALED(status)) return "was killed by signal " + std::to_string(WTERMSIG(status));
  if (WEXITSTATUS(status) != 0) return "failed with code " + std::to_string(WEXITSTATUS(status));
  return std::nullopt;
}

}  // namespace gifwright::tools
