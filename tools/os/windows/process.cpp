// Windows cannot wait for several anonymous pipes. Named ones take overlapped calls, and there a
// read of no bytes ends when there is something to read, which serves as poll() does.

#include "os/process.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "os/errors.hpp"
#include "os/text.hpp"
#include "os/windows/signals.hpp"
#include "os/windows/win32.hpp"

namespace gifwright::tools {
namespace {

constexpr DWORD kUsualPipeBytes = 64 << 10;
constexpr DWORD kMostPipeBytes = 1 << 20;

/// A program gets one line, which its C runtime splits into these same arguments.
std::wstring command_line(const Arguments& arguments) {
  std::string line;
  for (const std::string& argument : arguments) {
    line += line.empty() ? "\"" : " \"";
    // Backslashes are plain, except in a run before a quote, where each escapes the next.
    std::size_t backslashes = 0;
    for (const char c : argument) {
      if (c == '"') line.append(backslashes + 1, '\\');
      backslashes = c == '\\' ? backslashes + 1 : 0;
      line += c;
    }
    line.append(backslashes, '\\') += '"';
  }
  return widen(line);
}

std::wstring environment_without(const Arguments& unset) {
  const std::unique_ptr<wchar_t, decltype(&FreeEnvironmentStringsW)> all(GetEnvironmentStringsW(),
                                                                         FreeEnvironmentStringsW);
  std::wstring kept;
  for (const wchar_t* at = all.get(); at && *at != L'\0';) {
    const std::wstring_view entry = at;
    const auto is_named = [&](const std::string& name) {
      return compare_names(widen(name), entry.substr(0, entry.find(L'=', 1))) == 0;
    };
    if (std::ranges::none_of(unset, is_named)) kept.append(entry) += L'\0';
    at += entry.size() + 1;
  }
  return kept + L'\0';
}

/// Suspended, with `streams` as the only handles that it inherits. Its console is its own and
/// hidden, so Ctrl-C is ours alone to handle.
PROCESS_INFORMATION create_process(const Arguments& arguments, const Arguments& unset,
                                   std::array<HANDLE, 3> streams) {
  const std::string name = arguments[0] + ".exe";
  const std::optional path = find_installed(name);
  if (!path) throw NoSuchProgram(name + " is not on the PATH");

  SIZE_T size = 0;
  InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
  std::vector<std::uint8_t> room(size);
  STARTUPINFOEXW start{{}, reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(room.data())};
  start.StartupInfo.cb = sizeof start;
  start.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
  start.StartupInfo.hStdInput = streams[0];
  start.StartupInfo.hStdOutput = streams[1];
  start.StartupInfo.hStdError = streams[2];
  if (!InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &size))
    fail_system(name, "start it");
  constexpr DWORD kFlags = CREATE_SUSPENDED | CREATE_NO_WINDOW | CREATE_UNICODE_ENVIRONMENT |
                           EXTENDED_STARTUPINFO_PRESENT;
  PROCESS_INFORMATION child{};
  const bool has_started =
      UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                streams.data(), sizeof streams, nullptr, nullptr) &&
      CreateProcessW(widen(*path).c_str(), command_line(arguments).data(), nullptr, nullptr, TRUE,
                     kFlags, environment_without(unset).data(), nullptr, &start.StartupInfo,
                     &child);
  const DWORD error = GetLastError();
  DeleteProcThreadAttributeList(start.lpAttributeList);
  if (!has_started) throw NoSuchProgram(*path + " cannot be run: " + error_text(error));
  return child;
}

}  // namespace

/// Our end of a pipe, with at most one call under way.
class Pipe {
 public:
  Pipe() = default;
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() { close(); }

  /// Returns the end that the child inherits.
  Handle open(Stream stream, DWORD capacity, const std::string& program) {
    const bool is_input = stream == Stream::input;
    const std::string name = R"(\\.\pipe\)" + unique_name();
    HANDLE end = CreateNamedPipeW(widen(name).c_str(),
                                  (is_input ? PIPE_ACCESS_OUTBOUND : PIPE_ACCESS_INBOUND) |
                                      FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
                                  PIPE_REJECT_REMOTE_CLIENTS, 1, capacity, capacity, 0, nullptr);
    if (end == INVALID_HANDLE_VALUE) fail_system(program, "make a pipe");
    end_.reset(end);
    event_.reset(CreateEventW(nullptr, TRUE, FALSE, nullptr));
    SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
    Handle other(open_handle(name, is_input ? GENERIC_READ : GENERIC_WRITE | FILE_READ_ATTRIBUTES,
                             OPEN_EXISTING, 0, &inherited));
    if (!event_ || !other) fail_system(program, "make a pipe");
    return other;
  }

  void close() {
    if (is_busy_) CancelIoEx(end_.get(), &call_);
    finish();
    end_.reset();
  }

  [[nodiscard]] bool is_open() const { return end_ != nullptr; }
  /// Set unless a call is under way.
  [[nodiscard]] HANDLE event() const { return event_.get(); }

  /// Whether there are bytes, or the end has come.
  [[nodiscard]] bool is_readable() const {
    DWORD count = 0;
    return is_open() &&
           (!PeekNamedPipe(end_.get(), nullptr, 0, nullptr, &count, nullptr) || count > 0);
  }

  void watch() {
    if (is_busy_ && !has_finished()) return;
    finish();
    began(ReadFile(end_.get(), sent_.data(), 0, nullptr, next_call()));
  }

  /// 0 at the end.
  std::size_t read(std::span<std::uint8_t> buffer) {
    finish();  // A watch has ended, since there is something to read.
    const auto size = static_cast<DWORD>(std::min<std::size_t>(buffer.size(), kMostPipeBytes));
    for (;;) {
      began(ReadFile(end_.get(), buffer.data(), size, nullptr, next_call()));
      if (const std::optional count = finish(); count != 0U) return count.value_or(0);
    }
  }

  /// Sends the front of `bytes`, unless that is under way. The call may outlast them, so it has a
  /// copy.
  void send(Bytes bytes) {
    if (is_busy_) return;
    sent_.assign(bytes.begin(),
                 bytes.begin() + std::min<std::size_t>(bytes.size(), kMostPipeBytes));
    began(WriteFile(end_.get(), sent_.data(), static_cast<DWORD>(sent_.size()), nullptr,
                    next_call()));
  }

  [[nodiscard]] bool has_finished() const {
    return WaitForSingleObject(event(), 0) == WAIT_OBJECT_0;
  }

  /// Waits for the last call, and returns the bytes that it moved. Nothing if it failed.
  std::optional<DWORD> finish() {
    DWORD count = 0;
    const bool is_done =
        std::exchange(is_busy_, false) && GetOverlappedResult(end_.get(), &call_, &count, TRUE);
    return is_done ? std::optional(count) : std::nullopt;
  }

 private:
  OVERLAPPED* next_call() {
    call_ = {};
    call_.hEvent = event();
    return &call_;
  }

  void began(BOOL result) {
    is_busy_ = result || GetLastError() == ERROR_IO_PENDING;
    if (!is_busy_) SetEvent(event());
  }

  Handle end_;
  Handle event_;
  OVERLAPPED call_{};
  bool is_busy_ = false;
  std::vector<std::uint8_t> sent_ = std::vector<std::uint8_t>(1);
};

struct Process::State {
  std::array<Pipe, 3> pipes;
  std::optional<WatchedChild> child;

  Pipe& end_of(Stream stream) { return pipes.at(static_cast<std::size_t>(stream)); }
};

Process::Process(const Arguments& arguments, const Child::Options& options)
    : state_(std::make_unique<State>()) {
  const auto open = [&](Stream stream, std::uint64_t bytes) {
    const auto capacity = static_cast<DWORD>(std::min<std::uint64_t>(bytes, kMostPipeBytes));
    return state_->end_of(stream).open(stream, capacity, arguments[0]);
  };
  const Handle input = open(Stream::input, kMostPipeBytes);
  const Handle output =
      open(Stream::output, options.lead_bytes > 0 ? options.lead_bytes : kUsualPipeBytes);
  const Handle errors = open(Stream::error, kUsualPipeBytes);
  const PROCESS_INFORMATION child =
      create_process(arguments, options.unset, {input.get(), output.get(), errors.get()});
  const Handle thread(child.hThread);
  state_->child.emplace(Handle(child.hProcess));
  ResumeThread(thread.get());
}

Process::~Process() = default;

Stream Process::await(Bytes& unwritten) {
  auto& [input, output, errors] = state_->pipes;
  if (!unwritten.empty()) input.send(unwritten);
  for (;;) {
    const bool has_output = output.is_readable();
    if (errors.is_readable()) return Stream::error;
    if (has_output) return Stream::output;
    if (!unwritten.empty() && input.has_finished()) break;

    std::vector<HANDLE> events;
    if (!unwritten.empty()) events.push_back(input.event());
    for (Pipe* pipe : {&output, &errors}) {
      if (!pipe->is_open()) continue;
      pipe->watch();
      events.push_back(pipe->event());
    }
    if (WaitForMultipleObjects(static_cast<DWORD>(events.size()), events.data(), FALSE, INFINITE) ==
        WAIT_FAILED) {
      fail_system("a pipe", "wait for it");
    }
  }
  if (const std::optional count = input.finish()) {
    unwritten = unwritten.subspan(*count);
  } else {
    input.close();
  }
  return Stream::input;
}

std::size_t Process::read(Stream stream, std::span<std::uint8_t> buffer) {
  const std::size_t count = state_->end_of(stream).read(buffer);
  if (count == 0) close(stream);
  return count;
}

bool Process::is_open(Stream stream) const { return state_->end_of(stream).is_open(); }

void Process::close(Stream stream) { state_->end_of(stream).close(); }

std::optional<std::string> Process::wait() {
  constexpr DWORD kFirstException = 0xC0000000;
  constexpr DWORD kExceptions = 0x10000;
  DWORD code = 0;
  WaitForSingleObject(state_->child->process(), INFINITE);
  GetExitCodeProcess(state_->child->process(), &code);
  state_->child.reset();
  if (code == 0) return std::nullopt;
  if (code - kFirstException < kExceptions) return "was ended by exception 0x" + hex(code, 8);
  return "failed with code " + std::to_string(static_cast<int>(code));
}

}  // namespace gifwright::tools
