#pragma once

#include "cli/command.hpp"

namespace gifwright::tools {

/// The files to read, in order. A folder stands for its PNGs, or with `raw` for all its files.
/// Names that differ only in their numbers, and come in the text order of a shell pattern, are put
/// in natural order, 2 before 10, unless they rise as numbers already. Any other order is the
/// user's.
Operands list_frames(Operands inputs, bool raw, Console& console);

}  // namespace gifwright::tools
