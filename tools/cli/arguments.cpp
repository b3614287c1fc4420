// The only file that sees CLI11, which is slow to compile.

#include "cli/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <gifwright/job.hpp>

#include "base/failure.hpp"

namespace gifwright::tools {
namespace {

/// The job knows what other tools call its options.
[[noreturn]] void refuse_unknown(const std::string& argument, const Options& options) {
  const std::string name = argument.substr(0, argument.find('='));
  const std::string unknown = "unknown option " + name;
  const std::string said = Job().set(name, "").message();
  if (!said.starts_with("unknown")) {
    const bool has_one_dash = name[1] != '-';
    throw UsageError(has_one_dash ? unknown + "; did you mean -" + name + "?"
                                  : name + " does not apply to this command");
  }
  if (const std::size_t advice = said.find("; use "); advice != std::string::npos)
    throw UsageError(unknown + said.substr(advice));
  std::vector<std::string_view> names;
  for (const Option& option : options) names.push_back(split(option.names, ',').back());
  const std::optional nearest = name.size() > 3 ? nearest_word(name, names) : std::nullopt;
  throw UsageError(unknown + (nearest ? "; did you mean " + std::string(*nearest) + "?" : ""));
}

}  // namespace

Operands parse_arguments(const Options& options, Operands arguments) {
  // CLI11 would read an operand such as "[a,b]" as a list, so operands are taken as its leftovers.
  const auto dashes = std::ranges::find(arguments, "--");
  const Operands after_dashes(dashes + (dashes == arguments.end() ? 0 : 1), arguments.end());
  arguments.erase(dashes, arguments.end());

  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  app.allow_windows_style_options(false);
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
    if (operand.size() > 1 && operand[0] == '-') refuse_unknown(operand, options);
  }
  for (const Option& option : options) {
    const std::string name(split(option.names, ',').back());
    try {
      for (const std::string& value : app.get_option(name)->results()) {
        if (option.value.empty() && value != "true") throw UsageError("it takes no value");
        option.take(value);
      }
    } catch (const UsageError& error) {
      const std::string cause = error.what();
      throw UsageError(cause.starts_with(name) ? cause : name + ": " + cause);
    } catch (const Failure& failure) {
      throw UsageError(name + ": " + failure.status.message());
    }
  }
  operands.insert(operands.end(), after_dashes.begin(), after_dashes.end());
  return operands;
}

}  // namespace gifwright::tools
