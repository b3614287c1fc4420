// The only file that sees CLI11, which is slow to compile.

#include "cli/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/values.hpp"

namespace gifwright::tools {

Operands parse_arguments(const Options& options, Operands arguments) {
  // CLI11 would read an operand such as "[a,b]" as a list, so operands are taken as its leftovers.
  const auto dashes = std::ranges::find(arguments, "--");
  const Operands after_dashes(dashes + (dashes == arguments.end() ? 0 : 1), arguments.end());
  arguments.erase(dashes, arguments.end());

  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  for (const Option& option : options) {
    CLI::Option* added =
        option.value.empty() ? app.add_flag(option.names) : app.add_option(option.names);
    added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }
  try {
    std::ranges::reverse(arguments);
    app.parse(arguments);
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }

  Operands operands = app.remaining();
  for (const std::string& operand : operands) {
    if (operand.size() > 1 && operand[0] == '-') throw UsageError("unknown option " + operand);
  }
  for (const Option& option : options) {
    const std::string name(split(option.names, ',').back());
    try {
      for (const std::string& value : app.get_option(name)->results()) {
        if (option.value.empty() && value != "true") throw UsageError("it takes no value");
        option.take(value);
      }
    } catch (const UsageError& error) {
      throw UsageError(name + ": " + error.what());
    }
  }
  operands.insert(operands.end(), after_dashes.begin(), after_dashes.end());
  return operands;
}

}  // namespace gifwright::tools
