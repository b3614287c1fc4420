#pragma once

#include "cli/naming.hpp"

namespace gifwright::tools {

/// Names that differ only in their numbers, and come in the text order of a shell pattern, are put
/// in natural order, 2 before 10, unless they rise as numbers already. Any other order is the
/// user's.
Operands in_order_of_numbers(Operands inputs, Console& console);
/// The files to read. A folder stands for its PNGs in natural order, or with `raw` for all its
/// files.
Operands list_frames(const Operands& inputs, bool raw, Console& console);

Option recursive_option(bool& is_recursive);
/// The inputs, where a folder stands for the files in it that are named .gif, at any depth. Hidden
/// ones, links to folders and the folder of results are left out. `naming` learns where each lay.
Operands list_gifs(const Operands& inputs, Naming* naming = nullptr);

}  // namespace gifwright::tools
