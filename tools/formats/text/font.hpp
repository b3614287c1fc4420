#pragma once

#include <gifwright/io.hpp>

#include <optional>
#include <string>

namespace gifwright::tools {

/// A font that the user chose: a file, or a family that is installed.
struct Font {
  std::string name;                    ///< Of the file or the family.
  std::optional<std::string> bytes{};  ///< Only a file has them.
};

/// The name by which libass finds this very font, and no other of its family. Of a collection, it
/// is the first's. Nothing unless it is a TrueType or OpenType font.
std::optional<std::string> font_name(Bytes font);

}  // namespace gifwright::tools
