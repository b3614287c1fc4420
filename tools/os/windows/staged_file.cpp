// A staged file has a name beside its target. On a local disk it is marked for deletion until it is
// whole, so that Windows removes it however the program ends.

#include "os/staged_file.hpp"

#include <array>
#include <vector>

#include "os/errors.hpp"
#include "os/paths.hpp"
#include "os/windows/win32.hpp"

namespace gifwright::tools {
namespace {

constexpr DWORD kInheritedAttributes =
    FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM | FILE_ATTRIBUTE_NOT_CONTENT_INDEXED;
/// Virus scanners and indexers hold a file for a moment. Waits double up to this, a second in all.
constexpr DWORD kLongestWaitMs = 512;

bool has_attribute(const std::string& path, DWORD attribute) {
  const DWORD attributes = GetFileAttributesW(system_path(path).c_str());
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & attribute) != 0;
}

/// Empty if there is no such file, or its file system has no lists.
std::vector<std::uint8_t> access_list_of(const std::string& path) {
  const std::wstring name = system_path(path);
  DWORD size = 0;
  GetFileSecurityW(name.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  std::vector<std::uint8_t> list(size);
  if (size == 0 ||
      !GetFileSecurityW(name.c_str(), DACL_SECURITY_INFORMATION, list.data(), size, &size))
    return {};
  return list;
}

/// What is left at zero stays as it is.
bool set_facts(const File& file, FILE_BASIC_INFO facts) {
  return SetFileInformationByHandle(file.descriptor(), FileBasicInfo, &facts, sizeof facts) != 0;
}

void inherit_facts(const std::string& path, const File& heir) {
  const Handle old(open_handle(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING));
  FILE_BASIC_INFO facts{};
  if (!old || !GetFileInformationByHandleEx(old.get(), FileBasicInfo, &facts, sizeof facts)) return;
  set_facts(heir, {facts.CreationTime,
                   {},
                   {},
                   {},
                   (facts.FileAttributes & kInheritedAttributes) | FILE_ATTRIBUTE_ARCHIVE});
}

/// Microsoft promises nothing for a marked file but that it can be closed. NTFS lets it be written
/// and unmarked, but network drives and the file systems of other makers may not.
bool is_on_local_ntfs(const File& file, const std::string& path) {
  std::array<wchar_t, MAX_PATH + 1> system{};
  if (!GetVolumeInformationByHandleW(file.descriptor(), nullptr, 0, nullptr, nullptr, nullptr,
                                     system.data(), system.size()) ||
      std::wstring_view(system.data()) != L"NTFS") {
    return false;
  }
  // A server says NTFS too. With its links followed, a path on one has no drive, or a remote one.
  const std::string real = resolved(path);
  return real.find(":\\") == 1 && GetDriveTypeW(widen(real.substr(0, 3)).c_str()) == DRIVE_FIXED;
}

bool mark_for_deletion(const File& file, bool is_marked) {
  FILE_DISPOSITION_INFO mark{is_marked};
  return SetFileInformationByHandle(file.descriptor(), FileDispositionInfo, &mark, sizeof mark) !=
         0;
}

/// A refused rename does not tell whether the file is in use or out of bounds.
bool is_in_use(const std::string& path) {
  const Handle file(open_handle(path, DELETE, OPEN_EXISTING));
  return file || GetLastError() == ERROR_SHARING_VIOLATION;
}

/// False if `to` is taken, and the flags do not allow replacing it. Errors name `name`.
bool move_patiently(const std::string& from, const std::string& to, DWORD flags,
                    const std::string& name) {
  const bool replaces = (flags & MOVEFILE_REPLACE_EXISTING) != 0;
  for (DWORD wait_ms = 1; !MoveFileExW(system_path(from).c_str(), system_path(to).c_str(), flags);
       wait_ms *= 2) {
    DWORD error = GetLastError();
    if (!replaces && (error == ERROR_ALREADY_EXISTS || error == ERROR_FILE_EXISTS)) return false;
    if (error == ERROR_ACCESS_DENIED && is_in_use(to)) error = ERROR_SHARING_VIOLATION;
    if (error != ERROR_SHARING_VIOLATION || wait_ms > kLongestWaitMs) {
      throw IoError(name,
                    (is_taken(to) ? "cannot replace it: " : "cannot write: ") + error_text(error));
    }
    Sleep(wait_ms);
  }
  return true;
}

}  // namespace

bool is_stream(const std::string& path) {
  const std::wstring full = system_path(path);
  const bool is_on_drive = full.find(L":\\") != std::wstring::npos;
  return path == "-" || (full.starts_with(LR"(\\.\)") && !is_on_drive);
}

File open_stream(const std::string& path, const std::string& name) {
  if (path == "-") return File::inherited(Stream::output, name, "write");
  return {open_handle(path, GENERIC_WRITE, OPEN_EXISTING), name, "write"};
}

bool is_taken(const std::string& path) { return has_attribute(path, ~DWORD{0}); }

void move_over(const std::string& from, const std::string& to) {
  move_patiently(from, to, MOVEFILE_REPLACE_EXISTING, to);
}

StagedFile::StagedFile(const std::string& path)
    : name_(path),
      target_(has_attribute(path, FILE_ATTRIBUTE_REPARSE_POINT) ? resolved(path) : path) {
  if (is_folder(target_)) throw IoError(name_, "cannot write: this is a folder");
  if (has_attribute(target_, FILE_ATTRIBUTE_READONLY))
    throw IoError(name_, "cannot write: this file is read-only");
  const std::string full = usual_path(system_path(target_));
  if (full.find_first_of(R"(<>:"|?*)", full.rfind('\\') + 1) != std::string::npos) {
    throw IoError(name_, R"(cannot write: a name may have none of < > : " | ? *)");
  }
  temporary_.emplace(folder_part(full) + "." + unique_name());
  std::vector list = access_list_of(target_);
  SECURITY_ATTRIBUTES security{sizeof security, list.empty() ? nullptr : list.data(), FALSE};
  file_ = File(open_handle(temporary_->path(), GENERIC_WRITE | DELETE, CREATE_NEW,
                           FILE_ATTRIBUTE_NORMAL, &security),
               name_, "write");
  inherit_facts(target_, file_);
  if (is_on_local_ntfs(file_, temporary_->path())) mark_for_deletion(file_, true);
}

void StagedFile::set_modified(timespec time) const {
  if (!set_facts(file_, {{}, {}, to_file_time(time), {}, 0})) fail_system(name_, "set its time");
}

void StagedFile::finish(bool durable) {
  is_durable_ = durable;
  if (durable && !FlushFileBuffers(file_.descriptor())) fail_system(name_, "write");
}

bool StagedFile::put_in_place(bool replace) {
  // If a marked file stays marked, it is gone and the move fails too.
  mark_for_deletion(file_, false);
  file_ = File();
  const DWORD flags =
      (replace ? MOVEFILE_REPLACE_EXISTING : 0) | (is_durable_ ? MOVEFILE_WRITE_THROUGH : 0);
  if (!move_patiently(temporary_->path(), target_, flags, name_)) return false;
  temporary_.reset();
  return true;
}

}  // namespace gifwright::tools
