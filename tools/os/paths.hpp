// Paths, and what the file system says of them. On Windows they are UTF-8 and of any length,
// neither of which holds for std::filesystem.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "os/file.hpp"

namespace gifwright::tools {

#ifdef _WIN32
inline constexpr std::string_view kPathSeparators = "\\/:";
#else
inline constexpr std::string_view kPathSeparators = "/";
#endif

/// Where the last name begins, after any folder or drive.
inline std::size_t name_start(std::string_view path) {
  return path.find_last_of(kPathSeparators) + 1;
}

/// With its last separator. Empty if there is none.
inline std::string folder_part(const std::string& path) { return path.substr(0, name_start(path)); }
inline std::string name_part(const std::string& path) { return path.substr(name_start(path)); }

inline std::string in_folder(const std::string& folder, const std::string& name) {
  return name_start(folder) == folder.size() ? folder + name : folder + kPathSeparators[0] + name;
}

/// Up to the last dot of its name, unless that is the name's start.
inline std::string without_ending(const std::string& path) {
  const std::size_t dot = path.rfind('.');
  return dot > name_start(path) && name_part(path) != ".." ? path.substr(0, dot) : path;
}

/// These three follow links.
bool exists(const std::string& path);
bool is_folder(const std::string& path);
/// Nothing unless it is a regular file. "-" is standard input.
std::optional<FileStamp> stamp_of(const std::string& path);

inline bool is_regular_file(const std::string& path) { return path != "-" && stamp_of(path); }

/// Whether writing to `output` would replace `input`.
inline bool same_file(const std::string& input, const std::string& output) {
  const std::optional replaced = output == "-" ? std::nullopt : stamp_of(output);
  const std::optional read = replaced ? stamp_of(input) : std::nullopt;
  return read && read->is_same_file(*replaced);
}

/// One absolute name for all the ways to a path, which need not exist yet.
std::string resolved(const std::string& path);
/// The path at which any process finds the regular file that this one calls `path`, if there is
/// one.
std::optional<std::string> public_path(const std::string& path);

struct FolderEntry {
  std::string path;  ///< The folder's path as it was given, and the name.
  bool is_link;
};

/// In no order, and without what is hidden.
std::vector<FolderEntry> visible_entries(const std::string& folder);
/// Whether a shell or a listing could have put these names in their order.
bool in_text_order(const std::vector<std::string>& names);
/// Expands * and ? where the shell does not. What matches nothing stays as it is.
std::vector<std::string> expand_wildcards(std::vector<std::string> paths);

/// With any folders above it that are missing.
void make_folders(const std::string& path);
/// False if it cannot be made.
bool make_link(const std::string& target, const std::string& link);
void remove_file(const std::string& path);

}  // namespace gifwright::tools
