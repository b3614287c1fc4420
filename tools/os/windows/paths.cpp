#include "os/paths.hpp"

#include <gifwright/job.hpp>

#include <algorithm>

#include "os/errors.hpp"
#include "os/staged_file.hpp"
#include "os/windows/win32.hpp"

namespace gifwright::tools {
namespace {

constexpr const char* kWildcards = "*?";

/// Only to ask about a file or folder. A pipe is left alone, since opening it would use it up.
Handle look_at(const std::string& path) {
  return Handle(is_stream(path) ? nullptr
                                : open_handle(path, 0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS));
}

/// With links followed, long names for short ones, and the letters in their true case. Empty if
/// there is nothing at the path.
std::string final_path(const std::string& path) {
  const Handle file = look_at(path);
  if (!file) return "";
  const std::wstring found = text_from([&](wchar_t* text, DWORD size) {
    return GetFinalPathNameByHandleW(file.get(), text, size, VOLUME_NAME_DOS);
  });
  return usual_path(found.empty() ? system_path(path) : found);  // Not every drive can tell.
}

std::string in_lower_case(const std::string& name) {
  std::wstring text = widen(name);
  const auto size = static_cast<int>(text.size());
  LCMapStringW(LOCALE_INVARIANT, LCMAP_LOWERCASE, text.data(), size, text.data(), size);
  return narrow(text);
}

/// Empty for a root.
std::string parent_of(const std::string& absolute) {
  const std::size_t end = absolute.find_last_not_of('\\');
  return absolute.substr(0, absolute.rfind('\\', end) + 1);
}

/// Windows' own matching also tries each file's short name, so that *1.png finds "long name.png".
bool matches(std::wstring_view pattern, std::wstring_view name) {
  std::size_t at = 0;
  std::size_t after_star = 0;  // If a later character differs, that star takes one more.
  std::size_t star_end = 0;
  for (std::size_t done = 0; done < name.size();) {
    const std::wstring_view wanted = pattern.substr(at, 1);
    if (wanted == L"*") {
      after_star = ++at;
      star_end = done;
    } else if (wanted == L"?" || compare_names(wanted, name.substr(done, 1)) == 0) {
      done += wanted == L"?" && IS_HIGH_SURROGATE(name[done]) ? 2 : 1;
      ++at;
    } else if (after_star > 0) {
      at = after_star;
      done = ++star_end;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of(L'*', at) == std::wstring_view::npos;
}

void add_matches(const std::string& pattern, std::vector<std::string>& found) {
  const std::size_t wildcard =
      pattern.find_first_of(kWildcards, pattern.starts_with(R"(\\?\)") ? 4 : 0);
  if (wildcard == std::string::npos) {
    if (exists(pattern)) found.push_back(pattern);
    return;
  }
  const std::string folder = folder_part(pattern.substr(0, wildcard));
  const std::size_t end = std::min(pattern.find_first_of("/\\", wildcard), pattern.size());
  const std::wstring wanted = widen(pattern.substr(folder.size(), end - folder.size()));
  if (!folder.empty() && !is_folder(folder)) return;
  for (const FolderEntry& entry : visible_entries(folder.empty() ? "." : folder)) {
    const std::string name = name_part(entry.path);
    if (matches(wanted, widen(name))) add_matches(folder + name + pattern.substr(end), found);
  }
}

}  // namespace

bool exists(const std::string& path) { return look_at(path) != nullptr; }

bool is_folder(const std::string& path) {
  const DWORD attributes = is_stream(path) ? 0 : GetFileAttributesW(system_path(path).c_str());
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
}

std::optional<FileStamp> stamp_of(const std::string& path) {
  return stamp_from(path == "-" ? standard_handle(Stream::input) : look_at(path).get());
}

/// What does not exist yet is in lower case, since A.png and a.png will be one file.
std::string resolved(const std::string& path) {
  if (std::string found = final_path(path); !found.empty()) return found;
  const std::string full = usual_path(system_path(path));
  const std::string parent = is_stream(path) ? "" : parent_of(full);
  if (parent.empty() || parent == full) return in_lower_case(full);
  const std::string name = full.substr(parent.size());
  return in_folder(resolved(parent), in_lower_case(name.substr(0, name.find('\\'))));
}

std::optional<std::string> public_path(const std::string& path) {
  std::string found = final_path(path);
  // Older programs open no long path.
  const bool is_usable = !found.empty() && widen(found).size() < MAX_PATH;
  return is_usable ? std::optional(std::move(found)) : std::nullopt;
}

std::vector<FolderEntry> visible_entries(const std::string& folder) {
  std::wstring all = system_path(folder);
  all += all.ends_with(L'\\') ? L"*" : L"\\*";
  std::vector<FolderEntry> entries;
  WIN32_FIND_DATAW entry{};
  HANDLE search = FindFirstFileW(all.c_str(), &entry);
  for (bool more = search != INVALID_HANDLE_VALUE; more; more = FindNextFileW(search, &entry)) {
    const DWORD attributes = entry.dwFileAttributes;
    if (entry.cFileName[0] == L'.' || (attributes & FILE_ATTRIBUTE_HIDDEN) != 0) continue;
    // Other reparse points, such as OneDrive's, are ordinary files and folders.
    const bool is_link = (attributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
                         IsReparseTagNameSurrogate(entry.dwReserved0) != 0;
    entries.push_back({in_folder(folder, narrow(entry.cFileName)), is_link});
  }
  const DWORD error = GetLastError();
  if (search != INVALID_HANDLE_VALUE) FindClose(search);
  if (error != ERROR_NO_MORE_FILES && error != ERROR_FILE_NOT_FOUND) {
    throw IoError(folder, "cannot list this folder: " + error_text(error));
  }
  return entries;
}

bool in_text_order(const std::vector<std::string>& names) {
  return std::ranges::is_sorted(names) ||
         std::ranges::is_sorted(names, [](const std::string& a, const std::string& b) {
           return compare_names(widen(a), widen(b)) < 0;
         });
}

std::vector<std::string> expand_wildcards(std::vector<std::string> paths) {
  std::vector<std::string> expanded;
  for (std::string& path : paths) {
    std::vector<std::string> found;
    if (path.find_first_of(kWildcards) != std::string::npos) add_matches(path, found);
    if (found.empty()) found.push_back(std::move(path));
    // As Explorer shows them.
    std::vector<std::size_t> order(found.size());
    if (!natural_order(std::vector<std::string_view>(found.begin(), found.end()), order).ok())
      throw std::bad_alloc();
    for (const std::size_t index : order) expanded.push_back(std::move(found[index]));
  }
  return expanded;
}

void make_folders(const std::string& path) {
  std::vector<std::string> missing;
  for (std::string at = usual_path(system_path(path)); at.size() > 2 && !is_folder(at);
       at = parent_of(at)) {
    missing.push_back(at);
  }
  for (; !missing.empty(); missing.pop_back()) {
    if (CreateDirectoryW(system_path(missing.back()).c_str(), nullptr)) continue;
    // Another thread may have made it.
    if (const DWORD error = GetLastError(); missing.size() == 1 && !is_folder(path)) {
      throw IoError(path, "cannot make this folder: " + error_text(error));
    }
  }
}

/// A symbolic link needs a privilege, and a hard one cannot be deleted while its file is in use.
bool make_link(const std::string&, const std::string&) { return false; }

void remove_file(const std::string& path) {
  if (!DeleteFileW(system_path(path).c_str())) fail_system(path, "delete");
}

}  // namespace gifwright::tools
