#include "os/program.hpp"

#include <fcntl.h>
#include <sched.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <algorithm>
#include <thread>

#include "os/posix/descriptors.hpp"
#include "os/posix/signals.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// Keeps files from taking the numbers of closed standard streams, and so from receiving messages.
/// Using such a stream still fails.
void hold_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // It gets the lowest free number, and is open in the wrong direction.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

/// Frames come and go at one size. By default glibc hands each one's memory back to the system, and
/// the page faults of taking it again can cost more than the work on the frame. It would also keep
/// a heap for each thread, although one thread often frees what another has made.
void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int kLargestKept = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, kLargestKept);
  mallopt(M_TRIM_THRESHOLD, 4 * kLargestKept);
  mallopt(M_ARENA_MAX, 1);
#endif
}

}  // namespace

void prepare_program() {
  hold_standard_streams();
  handle_signals();
  keep_freed_memory();
}

std::vector<std::string> program_arguments(int argc, const char* const* argv) {
  return {argv + std::min(argc, 1), argv + argc};
}

unsigned usable_cores() {
#ifdef __linux__
  if (cpu_set_t cores; sched_getaffinity(0, sizeof cores, &cores) == 0) {
    return static_cast<unsigned>(CPU_COUNT(&cores));
  }
#endif
  return std::thread::hardware_concurrency();
}

bool is_terminal(Stream stream) { return isatty(static_cast<int>(stream)) != 0; }

void write_text(Stream stream, std::string_view text) {
  write_all(static_cast<int>(stream),
            stream == Stream::error ? "standard error" : "standard output", as_bytes(text));
}

void rewrite_line(std::string_view text) {
  write_text(Stream::error, std::string("\r\033[K").append(text));
}

std::string how_to_install(Extra extra) {
  const std::string advice = "install it, as with: ";
#ifdef __APPLE__
  return advice + "brew install " + (extra == Extra::ffmpeg ? "ffmpeg" : "libass");
#else
  return advice + "sudo apt install " + (extra == Extra::ffmpeg ? "ffmpeg" : "libass9");
#endif
}

}  // namespace gifwright::tools
