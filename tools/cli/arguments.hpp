#pragma once

#include "cli/command.hpp"

namespace gifwright::tools {

/// Hands each option in `arguments` its value, and returns the other arguments.
Operands parse_arguments(const Options& options, Operands arguments);

}  // namespace gifwright::tools
