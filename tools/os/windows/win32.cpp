#include "os/windows/win32.hpp"

#include <atomic>
#include <chrono>
#include <functional>
#include <system_error>

#include "os/errors.hpp"
#include "os/paths.hpp"

namespace gifwright::tools {
namespace {

constexpr std::wstring_view kLongPrefix = LR"(\\?\)";
constexpr std::wstring_view kLongNetworkPrefix = LR"(\\?\UNC\)";
constexpr std::wstring_view kDevicePrefix = LR"(\\.\)";

}  // namespace

std::wstring widen(std::string_view text) {
  std::wstring wide(text.size(), L'\0');
  const auto size = static_cast<int>(text.size());
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size));
  return wide;
}

std::string narrow(std::wstring_view text) {
  std::string bytes(3 * text.size(), '\0');
  const auto size = static_cast<int>(text.size());
  bytes.resize(
      WideCharToMultiByte(CP_UTF8, 0, text.data(), size, bytes.data(), 3 * size, nullptr, nullptr));
  return bytes;
}

int compare_names(std::wstring_view a, std::wstring_view b) {
  return CompareStringOrdinal(a.data(), static_cast<int>(a.size()), b.data(),
                              static_cast<int>(b.size()), TRUE) -
         CSTR_EQUAL;
}

std::wstring system_path(const std::string& path) {
  std::wstring given = widen(path);
  if (given.starts_with(kLongPrefix)) return given;
  std::wstring full = text_from([&](wchar_t* text, DWORD size) {
    return GetFullPathNameW(given.c_str(), size, text, nullptr);
  });
  if (full.empty() || full.starts_with(kLongPrefix) || full.starts_with(kDevicePrefix)) return full;
  const bool is_remote = full.starts_with(LR"(\\)");
  return full.replace(0, is_remote ? 2 : 0, is_remote ? kLongNetworkPrefix : kLongPrefix);
}

std::string usual_path(std::wstring_view path) {
  if (path.starts_with(kLongNetworkPrefix))
    return R"(\\)" + narrow(path.substr(kLongNetworkPrefix.size()));
  const bool has_drive = path.starts_with(kLongPrefix) && path.find(L':') == kLongPrefix.size() + 1;
  return narrow(path.substr(has_drive ? kLongPrefix.size() : 0));
}

std::optional<std::string> find_installed(const std::string& name) {
  const std::string self = usual_path(text_from(std::bind_front(GetModuleFileNameW, nullptr)));
  std::string listed = narrow(text_from(std::bind_front(GetEnvironmentVariableW, L"PATH")));
  std::erase(listed, '"');
  std::vector folders = split(listed, ';');
  folders.insert(folders.begin(), std::string_view(self).substr(0, name_start(self)));
  for (const std::string_view folder : folders) {
    const std::string path = in_folder(std::string(folder), name);
    const bool is_absolute = path.find_first_of("\\/") == (path[1] == ':' ? 2 : 0);
    if (is_absolute && is_regular_file(path)) return path;
  }
  return std::nullopt;
}

HANDLE open_handle(const std::string& path, DWORD access, DWORD creation, DWORD flags,
                   SECURITY_ATTRIBUTES* security) {
  constexpr DWORD kShared = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  HANDLE file =
      CreateFileW(system_path(path).c_str(), access, kShared, security, creation, flags, nullptr);
  return file == INVALID_HANDLE_VALUE ? nullptr : file;
}

std::string unique_name() {
  static std::atomic<unsigned> count;
  const auto now = std::chrono::steady_clock::now().time_since_epoch().count();
  return "gifwright-" + std::to_string(GetCurrentProcessId()) + "-" + std::to_string(now) + "-" +
         std::to_string(count++);
}

/// The common ones have the words that they have on other systems, whatever Windows' language.
std::string error_text(DWORD error) {
  const auto words = [](std::errc code) { return std::make_error_code(code).message(); };
  switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND: return words(std::errc::no_such_file_or_directory);
    case ERROR_ACCESS_DENIED: return words(std::errc::permission_denied);
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return words(std::errc::no_space_on_device);
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION: return "another program has it open; close it there, and try again";
    case ERROR_INVALID_NAME: return "no file matches this name, and none can have it";
    default: break;
  }
  std::wstring text(512, L'\0');
  text.resize(FormatMessageW(
      FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
      nullptr, error, 0, text.data(), static_cast<DWORD>(text.size()), nullptr));
  text.erase(text.find_last_not_of(L". \r\n") + 1);
  return text.empty() ? "error " + std::to_string(error) : narrow(text);
}

void fail_system(const std::string& file, const std::string& action) {
  const DWORD error = GetLastError();
  const std::string cause = "cannot " + action + ": " + error_text(error);
  const bool is_closed =
      error == ERROR_BROKEN_PIPE || error == ERROR_NO_DATA || error == ERROR_PIPE_NOT_CONNECTED;
  if (is_closed) throw ClosedPipe(file, cause);
  throw IoError(file, cause);
}

}  // namespace gifwright::tools
