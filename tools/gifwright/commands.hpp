// Each function describes a command, whose options and run function hold their own settings.
#pragma once

#include "cli/command.hpp"

namespace gifwright::tools {

Command convert_command(Context& context);
Command info_command(Context& context);
Command check_command(Context& context);
Command optimize_command(Context& context);
Command edit_command(Context& context);
Command join_command(Context& context);
Command lzw_command(Context& context);

}  // namespace gifwright::tools
