// What the POSIX files of this folder share.
#pragma once

#include <sys/stat.h>

#include "os/file.hpp"

namespace gifwright::tools {

/// Writes all of `bytes`, as File::write does, to a descriptor that stays the caller's.
void write_all(int descriptor, const std::string& name, Bytes bytes);
/// File::inherited for any descriptor.
File inherit(int descriptor, std::string name, const char* action);
std::optional<FileStamp> stamp_from(const struct stat& status);

}  // namespace gifwright::tools
