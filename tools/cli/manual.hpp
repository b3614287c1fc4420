// A Command in words: for --help, for man, and for shells.
#pragma once

#include "cli/command.hpp"

namespace gifwright::tools {

enum class ManualForm : std::uint8_t { man, bash, zsh, fish };

/// `path` is the command as it is typed, such as "gifwright lzw trace".
std::string help_text(const Command& command, const std::string& path);

/// For a program and all its subcommands.
std::string manual(const Command& program, ManualForm form);

}  // namespace gifwright::tools
