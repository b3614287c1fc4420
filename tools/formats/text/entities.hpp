// HTML's character references, which subtitles from the web are full of.
#pragma once

#include <optional>
#include <string_view>

namespace gifwright::tools {

/// The character for what stands between & and ;, such as "eacute", "#233" or "#xE9".
std::optional<char32_t> entity_character(std::string_view name);

}  // namespace gifwright::tools
