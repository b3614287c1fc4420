#pragma once

#include "job/request.hpp"

namespace gifwright {

struct OptionRow {
  OptionInfo info;
  /// Fails on a bad value before it changes anything.
  void (*take)(Request& request, std::string_view value);
};

/// Flags, man pages, completions, Python's keywords and TypeScript's types all come from this.
std::span<const OptionRow> option_table();

/// Fails, and changes nothing, unless the table has the option and that takes the value.
void set_option(Request& request, std::string_view name, std::string_view value);

}  // namespace gifwright
