#pragma once

#include <string>

#include "os/file.hpp"

namespace gifwright::tools {

/// Gives `heir` the owner, mode, access list and extended attributes of the file at `path`, if
/// there is one. What the system refuses is left out, and never in a way that lets more people in.
void inherit_attributes(const std::string& path, const File& heir);

}  // namespace gifwright::tools
