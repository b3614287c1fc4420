#pragma once

#include "cli/command.hpp"

namespace gifwright::tools {

/// Whether this flag is among the arguments, and not as a value or an operand. It never fails, so
/// it serves the flags that say how a wrong command line is to be told.
bool has_flag(const Options& options, const Operands& arguments, std::string_view name);

/// Hands each option in `arguments` its value, and returns the other arguments.
Operands parse_arguments(const Options& options, Operands arguments);

}  // namespace gifwright::tools
