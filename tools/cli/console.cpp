#include "cli/console.hpp"

#include <unistd.h>

#include <cstdio>

#include "support/text.hpp"

namespace gifwright::tools {
namespace {

using std::chrono::milliseconds;
using std::chrono::steady_clock;

constexpr milliseconds kFirstBar{300};
constexpr milliseconds kNextBar{100};
constexpr std::size_t kBarWidth = 24;
constexpr std::size_t kMaxLabel = 32;  // A bar that wrapped could not be erased.
constexpr std::string_view kEraseLine = "\r\033[K";

void write_error(const std::string& text) {
  static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));  // There is nowhere to tell.
}

}  // namespace

Console::Console(std::string program)
    : program_(std::move(program)),
      on_terminal_(isatty(STDERR_FILENO) != 0),
      next_bar_(steady_clock::now() + kFirstBar) {}

void Console::line(const std::string& text) {
  const std::lock_guard lock(mutex_);
  write_error(std::string(bar_shown_ ? kEraseLine : "") + printable(text) + "\n");
  bar_shown_ = false;
}

void Console::error(const std::string& message) { line(program_ + ": " + message); }

void Console::warn(const std::string& message) {
  if (!quiet) error(message);
}

void Console::say(const std::string& message) {
  if (!quiet) line(message);
}

void Console::detail(const std::string& message) {
  if (verbose) say(message);
}

void Console::result(const std::string& message) {
  std::unique_lock lock(mutex_);
  const bool wanted = verbose || bar_was_shown_;
  lock.unlock();
  if (wanted) say(message);
}

void Console::progress(const std::string& label, std::uint64_t done, std::uint64_t total) {
  if (quiet || !on_terminal_) return;
  const std::lock_guard lock(mutex_);
  if (steady_clock::now() < next_bar_) return;
  next_bar_ = steady_clock::now() + kNextBar;
  std::string bar = std::to_string(done);
  if (total > 0) {
    const std::size_t filled = std::min(done, total) * kBarWidth / total;
    bar = "[" + std::string(filled, '#') + std::string(kBarWidth - filled, '-') + "] " + bar + "/" +
          std::to_string(total);
  }
  write_error(std::string(kEraseLine) + printable(label.substr(0, kMaxLabel)) + " " + bar);
  bar_shown_ = bar_was_shown_ = true;
}

Exit Console::report(const std::string& file, std::span<const Finding> findings) {
  Exit code = Exit::done;
  for (const Finding& finding : findings) {
    const std::string text = describe(finding.oddity) + place(finding.offset, finding.frame);
    if (is_damage(finding.oddity)) {
      error(file + ": damaged: " + text + "; every pixel that could be read is kept");
      code = Exit::damaged;
    } else if (verbose || finding.oddity == Oddity::data_after_stray_byte) {
      warn(file + ": " + text);
    }
  }
  return code;
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) {
    fail_system("standard output", "write");
  }
}

void flush_output() {
  if (std::fflush(stdout) != 0) fail_system("standard output", "write");
}

}  // namespace gifwright::tools
