#include "os/paths.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <clocale>
#include <cstring>
#include <filesystem>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include "os/errors.hpp"
#include "os/posix/descriptors.hpp"

namespace gifwright::tools {

namespace fs = std::filesystem;

bool exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

std::optional<FileStamp> stamp_of(const std::string& path) {
  struct stat status {};
  const int result = path == "-" ? fstat(STDIN_FILENO, &status) : stat(path.c_str(), &status);
  return result == 0 ? stamp_from(status) : std::nullopt;
}

std::string resolved(const std::string& path) {
  std::error_code ignored;
  const fs::path found = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  return found.empty() ? path : found.string();
}

std::optional<std::string> public_path(const std::string& path) {
  std::error_code error;
  const std::string found = fs::canonical(path == "-" ? "/dev/fd/0" : path, error);
  return error || found.starts_with("/dev/fd/") ? std::nullopt : std::optional(found);
}

std::vector<FolderEntry> visible_entries(const std::string& folder) {
  std::vector<FolderEntry> entries;
  std::error_code error;
  for (fs::directory_iterator at(folder, error), end; !error && at != end; at.increment(error)) {
    if (at->path().filename().native().starts_with('.')) continue;
    std::error_code ignored;
    entries.push_back({at->path(), at->is_symlink(ignored)});
  }
  if (error) throw IoError(folder, "cannot list this folder: " + error.message());
  return entries;
}

/// A shell sorts by bytes or by the user's locale, which may put "f10.png" before "f1.png".
bool in_text_order(const std::vector<std::string>& names) {
  if (std::ranges::is_sorted(names)) return true;
  const locale_t locale = newlocale(LC_COLLATE_MASK, "", nullptr);
  if (!locale) return false;
  const bool sorted =
      std::ranges::is_sorted(names, [&](const std::string& a, const std::string& b) {
        return strcoll_l(a.c_str(), b.c_str(), locale) < 0;
      });
  freelocale(locale);
  return sorted;
}

std::vector<std::string> expand_wildcards(std::vector<std::string> paths) { return paths; }

void make_folders(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) throw IoError(path, "cannot make this folder: " + error.message());
}

bool make_link(const std::string& target, const std::string& link) {
  return symlink(target.c_str(), link.c_str()) == 0;
}

void remove_file(const std::string& path) {
  if (unlink(path.c_str()) != 0) fail_system(path, "delete");
}

}  // namespace gifwright::tools
