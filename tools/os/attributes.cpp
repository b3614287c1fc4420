#include "os/attributes.hpp"

#include <linux/limits.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cerrno>
#include <string_view>

namespace gifwright::tools {
namespace {

constexpr const char* kAccessList = "system.posix_acl_access";

/// Such an attribute holds for the old bytes only.
bool vouches_for_content(std::string_view name) {
  return name == "security.capability" || name == "security.ima" || name == "security.evm";
}

/// False if the file has the attribute and its heir did not get it.
bool copy_attribute(const std::string& path, const char* name, int heir) {
  std::string value(XATTR_SIZE_MAX, '\0');
  const ssize_t size = getxattr(path.c_str(), name, value.data(), value.size());
  if (size < 0) return errno == ENODATA || errno == ENOTSUP;
  return fsetxattr(heir, name, value.data(), static_cast<std::size_t>(size), 0) == 0;
}

void copy_plain_attributes(const std::string& path, int heir) {
  std::string names(XATTR_LIST_MAX, '\0');
  const ssize_t size = listxattr(path.c_str(), names.data(), names.size());
  for (const char* name = names.data(); name - names.data() < size;) {
    const std::string_view text = name;
    if (text != kAccessList && !vouches_for_content(text)) copy_attribute(path, name, heir);
    name += text.size() + 1;
  }
}

}  // namespace

void inherit_attributes(const std::string& path, const File& heir) {
  struct stat old {};
  if (stat(path.c_str(), &old) != 0) return;
  const int file = heir.descriptor();
  // First, since they need the right to write, which the old mode may not give.
  copy_plain_attributes(path, file);

  const bool same_group = fchown(file, static_cast<uid_t>(-1), old.st_gid) == 0;
  fremovexattr(file, kAccessList);  // The folder's default list, which the old file may not have.
  const bool same_list = copy_attribute(path, kAccessList, file);
  mode_t mode = old.st_mode & ACCESSPERMS;
  // The group's bits were meant for another group, or as the mask of a list.
  if (!same_group || !same_list) mode &= S_IRWXU | (mode & S_IRWXO) << 3 | S_IRWXO;
  fchmod(file, mode);

  // Last, since a file that was given away is no longer ours to change. Only root may.
  [[maybe_unused]] const int ignored = fchown(file, old.st_uid, static_cast<gid_t>(-1));
}

}  // namespace gifwright::tools
