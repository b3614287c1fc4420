#include "os/file.hpp"

#include <algorithm>

#include "os/errors.hpp"
#include "os/windows/win32.hpp"

namespace gifwright::tools {
namespace {

/// A file's times count ticks from the year 1601.
constexpr std::int64_t kTicksPerSecond = 10'000'000;
constexpr std::int64_t kNanosecondsPerTick = 100;
constexpr std::int64_t kSecondsBefore1970 = 11'644'473'600;

std::uint64_t from_halves(DWORD high, DWORD low) { return std::uint64_t{high} << 32 | low; }

/// Pipes and network drives refuse a very large piece.
DWORD piece_size(std::size_t size) {
  return static_cast<DWORD>(std::min<std::size_t>(size, 16 << 20));
}

std::size_t read_some(HANDLE file, const std::string& name, std::span<std::uint8_t> buffer,
                      OVERLAPPED* place) {
  DWORD count = 0;
  while (ReadFile(file, buffer.data(), piece_size(buffer.size()), &count, place)) {
    // A write of nothing comes through a pipe as a read of nothing, which is not its end.
    if (count > 0 || buffer.empty() || !GetNamedPipeInfo(file, nullptr, nullptr, nullptr, nullptr))
      return count;
  }
  const DWORD error = GetLastError();
  if (error != ERROR_HANDLE_EOF && error != ERROR_BROKEN_PIPE && error != ERROR_MORE_DATA)
    fail_system(name, "read");
  return count;
}

File create_temporary(std::string& path, DWORD flags) {
  const std::string folder =
      narrow(text_from([](wchar_t* text, DWORD size) { return GetTempPathW(size, text); }));
  path = folder + unique_name();
  std::string name = "a temporary file in " + folder;
  return {
      open_handle(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW, FILE_ATTRIBUTE_TEMPORARY | flags),
      std::move(name), "create it (TMP picks the folder)"};
}

}  // namespace

void write_all(HANDLE file, const std::string& name, Bytes bytes) {
  for (DWORD count = 0; !bytes.empty(); bytes = bytes.subspan(count)) {
    if (!WriteFile(file, bytes.data(), piece_size(bytes.size()), &count, nullptr))
      fail_system(name, "write");
  }
}

HANDLE standard_handle(Stream stream) {
  HANDLE handle = GetStdHandle(stream == Stream::input    ? STD_INPUT_HANDLE
                               : stream == Stream::output ? STD_OUTPUT_HANDLE
                                                          : STD_ERROR_HANDLE);
  return handle == INVALID_HANDLE_VALUE ? nullptr : handle;
}

std::optional<FileStamp> stamp_from(HANDLE file) {
  BY_HANDLE_FILE_INFORMATION facts{};
  if (GetFileType(file) != FILE_TYPE_DISK || !GetFileInformationByHandle(file, &facts) ||
      (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0) {
    return std::nullopt;
  }
  std::uint64_t number = from_halves(facts.nFileIndexHigh, facts.nFileIndexLow);
  if (number == 0 || number == UINT64_MAX) {  // Some network drives number no files.
    number = std::hash<std::wstring>{}(text_from([&](wchar_t* text, DWORD size) {
      return GetFinalPathNameByHandleW(file, text, size, VOLUME_NAME_NONE);
    }));
  }
  const FILETIME& time = facts.ftLastWriteTime;
  const auto ticks =
      static_cast<std::int64_t>(from_halves(time.dwHighDateTime, time.dwLowDateTime));
  return FileStamp{facts.dwVolumeSerialNumber,
                   number,
                   from_halves(facts.nFileSizeHigh, facts.nFileSizeLow),
                   {ticks / kTicksPerSecond - kSecondsBefore1970,
                    static_cast<long>(ticks % kTicksPerSecond * kNanosecondsPerTick)}};
}

LARGE_INTEGER to_file_time(timespec time) {
  return {.QuadPart = (time.tv_sec + kSecondsBefore1970) * kTicksPerSecond +
                      time.tv_nsec / kNanosecondsPerTick};
}

File::File(Descriptor descriptor, std::string name, const char* action)
    : descriptor_(descriptor), name_(std::move(name)) {
  if (!is_open()) fail_system(name_, action);
}

File::~File() {
  if (is_open()) CloseHandle(descriptor_);
}

File File::to_read(const std::string& path) {
  return {open_handle(path, GENERIC_READ, OPEN_EXISTING), path, "open"};
}

File File::temporary(std::string& path) { return create_temporary(path, 0); }

File File::scratch() {
  std::string path;
  return create_temporary(path, FILE_FLAG_DELETE_ON_CLOSE);
}

std::optional<std::string> File::path_for_children() const { return std::nullopt; }

File File::inherited(Stream stream, std::string name, const char* action) {
  HANDLE copy = nullptr;
  DuplicateHandle(GetCurrentProcess(), standard_handle(stream), GetCurrentProcess(), &copy, 0,
                  FALSE, DUPLICATE_SAME_ACCESS);
  return {copy, std::move(name), action};
}

std::size_t File::read(std::span<std::uint8_t> buffer) const {
  return read_some(descriptor_, name_, buffer, nullptr);
}

std::size_t File::read_at(std::uint64_t offset, std::span<std::uint8_t> buffer) const {
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(offset);
  place.OffsetHigh = static_cast<DWORD>(offset >> 32);
  return read_some(descriptor_, name_, buffer, &place);
}

void File::write(Bytes bytes) const { write_all(descriptor_, name_, bytes); }

std::uint64_t File::position() const {
  LARGE_INTEGER position{};
  if (!SetFilePointerEx(descriptor_, {}, &position, FILE_CURRENT)) fail_system(name_, "seek");
  return static_cast<std::uint64_t>(position.QuadPart);
}

void File::rewind() const {
  if (!SetFilePointerEx(descriptor_, {}, nullptr, FILE_BEGIN)) fail_system(name_, "seek");
}

void File::truncate() const {
  rewind();
  if (!SetEndOfFile(descriptor_)) fail_system(name_, "write");
}

std::optional<FileStamp> File::stamp() const { return stamp_from(descriptor_); }

bool File::is_terminal() const {
  DWORD mode = 0;
  return GetConsoleMode(descriptor_, &mode) != 0;
}

}  // namespace gifwright::tools
