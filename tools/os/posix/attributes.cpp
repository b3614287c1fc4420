#include "os/posix/attributes.hpp"

#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#elif defined(__APPLE__)
#include <copyfile.h>
#include <fcntl.h>
#endif

#include <cerrno>
#include <string_view>

namespace gifwright::tools {
namespace {

#ifdef __linux__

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

/// False if the old file has one, and its heir did not get it.
bool copy_access_list(const std::string& path, int heir) {
  fremovexattr(heir, kAccessList);  // The folder's default list, which the old file may not have.
  return copy_attribute(path, kAccessList, heir);
}

#elif defined(__APPLE__)

bool copy_metadata(const std::string& path, int heir, copyfile_flags_t what) {
  const int old = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (old < 0) return false;
  const bool is_copied = fcopyfile(old, heir, nullptr, what) == 0 || errno == ENOTSUP;
  close(old);
  return is_copied;
}

void copy_plain_attributes(const std::string& path, int heir) {
  copy_metadata(path, heir, COPYFILE_XATTR);
}

bool copy_access_list(const std::string& path, int heir) {
  return copy_metadata(path, heir, COPYFILE_ACL);
}

#else

void copy_plain_attributes(const std::string&, int) {}

bool copy_access_list(const std::string&, int) { return true; }

#endif

}  // namespace

void inherit_attributes(const std::string& path, const File& heir) {
  struct stat old {};
  if (stat(path.c_str(), &old) != 0) return;
  const int file = heir.descriptor();
  // First, since they need the right to write, which the old mode may not give.
  copy_plain_attributes(path, file);

  const bool same_group = fchown(file, static_cast<uid_t>(-1), old.st_gid) == 0;
  const bool same_list = copy_access_list(path, file);
  mode_t mode = old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
  // The group's bits were meant for another group, or as the mask of a list.
  if (!same_group || !same_list) mode &= S_IRWXU | (mode & S_IRWXO) << 3 | S_IRWXO;
  fchmod(file, mode);

  // Last, since a file that was given away is no longer ours to change. Only root may.
  [[maybe_unused]] const int ignored = fchown(file, old.st_uid, static_cast<gid_t>(-1));
}

}  // namespace gifwright::tools
