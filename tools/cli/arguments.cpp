// The only file that sees CLI11, which is slow to compile.

#include "cli/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <gifwright/job.hpp>

#include "base/failure.hpp"
#include "base/spelling.hpp"

namespace gifwright::tools {
namespace {

bool is_job_option(std::string_view name) {
  for (std::size_t i = 0; const OptionInfo* info = job_option(i); ++i) {
    if (name == info->name) return true;
  }
  return false;
}

[[noreturn]] void refuse_unknown(const std::string& argument, const Options& options) {
  const std::string name = argument.substr(0, argument.find('='));
  const std::string unknown = "unknown option " + name;
  std::string plain = lower_case(name.substr(std::min(name.find_first_not_of('-'), name.size())));
  std::ranges::replace(plain, '_', '-');
  if (is_job_option(plain)) {
    throw UsageError(name == "--" + plain ? name + " does not apply to this command"
                                          : unknown + "; did you mean --" + plain + "?");
  }
  if (const std::optional ours = our_option_for(plain))
    throw UsageError(unknown + "; use " + spelled(*ours, Spelling::flags));
  std::vector<std::string_view> names;
  for (const Option& option : options) names.push_back(split(option.names, ',').back());
  const std::optional nearest = name.size() > 3 ? nearest_word(name, names) : std::nullopt;
  throw UsageError(unknown + (nearest ? "; did you mean " + std::string(*nearest) + "?" : ""));
}

/// CLI11's message for a missing value starts with the option's name, and says little else.
[[noreturn]] void refuse_unparsed(const std::string& message, const Options& options) {
  for (const Option& option : options) {
    const std::string name(split(option.names, ',').back());
    if (option.value.empty() || !message.starts_with(name + ":")) continue;
    // A shell takes #f80 for a comment, so the user may well have typed a value.
    const bool is_color = option.value.starts_with("COLOR");
    throw UsageError(name + " needs a value, as in " + name + " " + option.value +
                     (is_color ? "; put a color that starts with # in quotes" : ""));
  }
  throw UsageError(message);
}

/// What an error about this option's value starts with.
std::string label_of(const std::string& name) {
  if (option_spelling() == Spelling::flags) return name + ": ";
  std::string keyword = name.substr(2);
  std::ranges::replace(keyword, '-', '_');
  return keyword + ": ";
}

}  // namespace

bool has_flag(const Options& options, const Operands& arguments, std::string_view name) {
  for (std::size_t i = 0; i < arguments.size() && arguments[i] != "--"; ++i) {
    if (arguments[i] == name) return true;
    const bool takes_next = std::ranges::any_of(options, [&](const Option& option) {
      return !option.value.empty() &&
             std::ranges::count(split(option.names, ','), arguments[i]) > 0;
    });
    if (takes_next) ++i;
  }
  return false;
}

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
    refuse_unparsed(error.what(), options);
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
      if (error.named_option == name) throw;
      throw UsageError(label_of(name) + error.what());
    } catch (const Failure& failure) {
      throw UsageError(label_of(name) + failure.status.message());
    }
  }
  operands.insert(operands.end(), after_dashes.begin(), after_dashes.end());
  return operands;
}

}  // namespace gifwright::tools
