#pragma once

#include "cli/command.hpp"

namespace gifwright::tools {

/// Whether `a` comes first when runs of digits count as numbers, so that 2 is before 10.
bool naturally_before(std::string_view a, std::string_view b);

/// The files to read, in order. A folder stands for its PNGs, or with `raw` for all its files.
/// Names that differ only in their numbers, and come in the text order of a shell pattern, are put
/// in natural order. Any other order is the user's.
Operands list_frames(Operands inputs, bool raw, Console& console);

}  // namespace gifwright::tools
