#pragma once

#include <optional>
#include <string>

#include "gifwright/lzw/trace.hpp"

namespace gifwright::tools {

/// Prints how well `text` compresses. With `after`, also what LZW's table expects to follow that.
void print_byte_stats(Bytes text, const std::string& name, const Alphabet& alphabet,
                      const std::optional<std::string>& after, bool as_json);

}  // namespace gifwright::tools
