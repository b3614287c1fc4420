#include "cli/console.hpp"

#include <unistd.h>

#include <cmath>
#include <utility>

#include "os/file.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

using std::chrono::milliseconds;
using std::chrono::steady_clock;

constexpr milliseconds kFirstBar{300};
constexpr milliseconds kNextBar{100};
constexpr milliseconds kFirstEstimate{500};
constexpr double kMostSecondsLeft = 999 * 60;
constexpr std::size_t kBarWidth = 24;
constexpr std::size_t kMaxLabel = 32;  // A bar that wrapped could not be erased.
constexpr std::string_view kEraseLine = "\r\033[K";

void write_error(const std::string& text) {
  try {
    write_all(STDERR_FILENO, "standard error", as_bytes(text));
  } catch (const FileError&) {
    // There is nowhere to tell.
  }
}

/// In place of stdio's buffer, which loses bytes when a non-blocking pipe is full.
class StandardOutput {
 public:
  static StandardOutput& get() {
    static StandardOutput output;
    return output;
  }

  ~StandardOutput() {
    try {
      flush();
    } catch (const std::exception&) {
      // Text is left only after another failure, which has been told.
    }
  }

  void print(std::string_view text) {
    constexpr std::size_t kBufferSize = std::size_t{16} << 10;
    pending_ += text;
    if (pending_.size() >= kBufferSize || (on_terminal_ && text.ends_with('\n'))) flush();
  }

  void flush() {
    write_all(STDOUT_FILENO, "standard output", as_bytes(std::exchange(pending_, {})));
  }

 private:
  bool on_terminal_ = isatty(STDOUT_FILENO) != 0;
  std::string pending_;
};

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

std::string Console::time_left(const std::string& label, const Mark& now) {
  Mark& first = first_marks_.try_emplace(label, now).first->second;
  if (now.share < first.share) first = now;  // Another pass has begun.
  const std::chrono::duration<double> taken = now.time - first.time;
  if (taken < kFirstEstimate || now.share == first.share) return "";
  const double left = taken.count() * (1 - now.share) / (now.share - first.share);
  const auto seconds = static_cast<int>(std::min(std::ceil(left), kMostSecondsLeft));
  return ", " + std::to_string(seconds / 60) + (seconds % 60 < 10 ? ":0" : ":") +
         std::to_string(seconds % 60) + " left";
}

void Console::progress(const std::string& label, std::uint64_t done, std::uint64_t total) {
  if (quiet || !on_terminal_) return;
  const std::lock_guard lock(mutex_);
  if (steady_clock::now() < next_bar_) return;
  next_bar_ = steady_clock::now() + kNextBar;
  std::string bar = std::to_string(done);
  if (total > 0) {
    const double share = static_cast<double>(std::min(done, total)) / static_cast<double>(total);
    const auto filled = static_cast<std::size_t>(share * kBarWidth);
    bar = "[" + std::string(filled, '#') + std::string(kBarWidth - filled, '-') + "] " +
          std::to_string(static_cast<int>(100 * share)) + "%" +
          time_left(label, {steady_clock::now(), share});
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

void print(std::string_view text) { StandardOutput::get().print(text); }

void flush_output() { StandardOutput::get().flush(); }

}  // namespace gifwright::tools
