#pragma once

#include "job/settings.hpp"

namespace gifwright {

struct OptionRow {
  OptionInfo info;
  /// Fails on a bad value before it changes anything.
  void (*take)(JobSettings& settings, std::string_view value);
};

/// Flags, man pages, completions, Python's keywords and TypeScript's types all come from this.
std::span<const OptionRow> option_table();

}  // namespace gifwright
