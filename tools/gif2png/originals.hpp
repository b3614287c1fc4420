// What gif2png does with the GIF files themselves, as scripts for the older gif2png expect.
#pragma once

#include <gifwright/oddity.hpp>

#include <span>
#include <string>

#include "cli/naming.hpp"
#include "os/input.hpp"

namespace gifwright::tools {

/// "cat.gif" for "cat", where only the former is a file.
std::string with_implied_ending(const std::string& path);

/// Prints the names of the GIFs that have one frame.
Exit list_stills(const Operands& inputs, Context& context);

/// Throws if --delete would leave two of the inputs with one output between them.
void check_outputs_differ(const Operands& inputs, const Naming& naming, const std::string& ending);

}  // namespace gifwright::tools
