// What the system gives a running program: its arguments, cores and standard streams.
#pragma once

#include <string>
#include <vector>

#include "os/file.hpp"

namespace gifwright::tools {

/// Comes before any file is opened. A closed pipe then shows as an error of writing, and Ctrl-C
/// removes the temporary files and ends the children before it ends the program.
void prepare_program();
/// Those of main(), without the program's name. On Windows they are read anew, as UTF-8.
std::vector<std::string> program_arguments(int argc, const char* const* argv);
/// 0 if that is not known.
unsigned usable_cores();

bool is_terminal(Stream stream);
/// Writes all of it, or throws.
void write_text(Stream stream, std::string_view text);
/// Clears the current line of standard error, which must be a terminal, and writes `text` there.
void rewrite_line(std::string_view text);

/// What the programs use only if it is there.
enum class Extra : std::uint8_t { ffmpeg, libass };
/// Such as "install it, as with: sudo apt install ffmpeg".
std::string how_to_install(Extra extra);

}  // namespace gifwright::tools
