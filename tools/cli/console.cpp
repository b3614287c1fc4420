#include "cli/console.hpp"

#include <cmath>
#include <utility>

#include "cli/json.hpp"
#include "os/program.hpp"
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

void write_error(const std::string& text, bool over_bar) {
  try {
    over_bar ? rewrite_line(text) : write_text(Stream::error, text);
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
    if (!text.empty()) is_inside_line_ = !text.ends_with('\n');
    if (pending_.size() >= kBufferSize || (on_terminal_ && text.ends_with('\n'))) flush();
  }

  void flush() { write_text(Stream::output, std::exchange(pending_, {})); }
  void end_line() { print(is_inside_line_ ? "\n" : ""); }

 private:
  bool on_terminal_ = is_terminal(Stream::output);
  bool is_inside_line_ = false;
  std::string pending_;
};

}  // namespace

Console::Console(std::string program)
    : program_(std::move(program)),
      on_terminal_(is_terminal(Stream::error)),
      next_bar_(steady_clock::now() + kFirstBar) {}

void Console::line(const std::string& text) {
  const std::lock_guard lock(mutex_);
  write_error(printable(text) + "\n", bar_shown_);
  bar_shown_ = false;
}

void Console::error(const std::string& message) { line(program_ + ": " + message); }

void Console::fail(const std::optional<std::string>& input, const FailureCode& code,
                   const std::string& message, const std::string& hint) try {
  error(message + hint);
  if (!prints_json_errors) return;
  const std::lock_guard lock(mutex_);
  StandardOutput::get().end_line();
  Json json;
  json.object("", [&] {
    json.add("input", input);
    json.object("error", [&] {
      json.add("code", code_name(code));
      json.add("message", message);
    });
  });
  print("\n");
  flush_output();
} catch (const FileError&) {
  // Standard output takes nothing, and standard error already has the message.
}

void Console::warn(const std::string& message) {
  if (!quiet) error(message);
}

void Console::say(const std::string& message) {
  if (!quiet) line(message);
}

void Console::detail(const std::string& message) {
  if (verbose) say(message);
}

void Console::result(const std::string& message, bool is_news) {
  std::unique_lock lock(mutex_);
  const bool wanted = is_news || verbose || bar_was_shown_;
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

void Console::progress(const std::string& label, std::uint64_t frames,
                       std::optional<double> known_share) {
  if (quiet || !on_terminal_) return;
  const std::lock_guard lock(mutex_);
  if (steady_clock::now() < next_bar_) return;
  next_bar_ = steady_clock::now() + kNextBar;
  std::string bar = std::to_string(frames);
  if (known_share) {
    const double share = *known_share;
    const auto filled = static_cast<std::size_t>(share * kBarWidth);
    bar = "[" + std::string(filled, '#') + std::string(kBarWidth - filled, '-') + "] " +
          std::to_string(static_cast<int>(100 * share)) + "%" +
          time_left(label, {steady_clock::now(), share});
  }
  write_error(printable(label.substr(0, kMaxLabel)) + " " + bar, true);
  bar_shown_ = bar_was_shown_ = true;
}

void Console::tell(Severity severity, const std::string& message) {
  if (severity == Severity::damage) return error(message);
  if (severity == Severity::warning || verbose) warn(message);
}

void Console::print_together(const std::function<void()>& work) {
  const std::lock_guard lock(mutex_);
  work();
}

std::string explain(const FileError& error) {
  // In the order of Cure.
  constexpr std::array kAdvice{"",
                               "; raise {max-pixels} to allow it",
                               "; raise {max-frames} to allow it",
                               "; raise {max-total-pixels} to allow it",
                               "; without {strict} it is read as a browser would",
                               "; {ignore-profile} skips it",
                               ", as {raw} says",
                               "; use {force} to replace it, or pick another name for the output",
                               ", or name a font file with {font}"};
  return error.what() + with_options(kAdvice.at(static_cast<std::size_t>(error.cure)));
}

void print(std::string_view text) { StandardOutput::get().print(text); }

void flush_output() { StandardOutput::get().flush(); }

}  // namespace gifwright::tools
