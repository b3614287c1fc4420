#pragma once

#include <gifwright/io.hpp>

#include <optional>
#include <string>

namespace gifwright::tools {

/// A font file of the user's.
struct Font {
  std::string file;  ///< For messages.
  std::string bytes;
};

/// The name by which libass finds this very font, and no other of its family. Of a collection, it
/// is the first's. Nothing unless it is a TrueType or OpenType font.
std::optional<std::string> font_name(Bytes font);

}  // namespace gifwright::tools
