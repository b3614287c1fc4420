// What the files of this folder share: Windows' text, paths, errors and handles.
#pragma once

#define WIN32_LEAN_AND_MEAN
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

#include <memory>
#include <optional>
#include <string>

#include "os/file.hpp"

namespace gifwright::tools {

struct HandleCloser {
  void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, HandleCloser>;

std::wstring widen(std::string_view text);
std::string narrow(std::wstring_view text);
/// As names of files and of variables are compared: below, at or above zero.
int compare_names(std::wstring_view a, std::wstring_view b);

/// For the calls that fill a buffer and return the text's length, or else a length that does not
/// fit. Empty if the call fails.
template <class Call>
std::wstring text_from(Call call) {
  for (std::wstring text(MAX_PATH, L'\0');; text.resize(2 * text.size())) {
    const DWORD length = call(text.data(), static_cast<DWORD>(text.size()));
    if (length < text.size()) return text.substr(0, length);
  }
}

/// An absolute path that begins with \\?\, which lifts the limit of 260 characters. A device's
/// begins with \\.\ instead.
std::wstring system_path(const std::string& path);
/// The other way, to a path as people and other programs write it.
std::string usual_path(std::wstring_view path);
/// A program or library beside this program, or else in an absolute folder of the PATH. Windows'
/// own search would also take one from the current folder, where anything may have been unpacked.
std::optional<std::string> find_installed(const std::string& name);

/// Null if it fails. Others may still read, write, rename and delete the file, as on POSIX.
HANDLE open_handle(const std::string& path, DWORD access, DWORD creation,
                   DWORD flags = FILE_ATTRIBUTE_NORMAL, SECURITY_ATTRIBUTES* security = nullptr);
std::optional<FileStamp> stamp_from(HANDLE file);
LARGE_INTEGER to_file_time(timespec time);
/// A name that no other call in any process gives.
std::string unique_name();
/// Writes all of `bytes`, as File::write does, to a handle that stays the caller's.
void write_all(HANDLE file, const std::string& name, Bytes bytes);
HANDLE standard_handle(Stream stream);

std::string error_text(DWORD error);

}  // namespace gifwright::tools
