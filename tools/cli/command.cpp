#include "cli/command.hpp"

#include <gifwright/version.hpp>

#include "cli/arguments.hpp"
#include "cli/manual.hpp"

#include "base/failure.hpp"
#include "os/input.hpp"
#include "os/paths.hpp"
#include "os/program.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

Options shared_options(const Command& program, Context& context) {
  Limits& limits = context.limits;
  return {
      flag("-q,--quiet", "print only errors", context.console.quiet),
      flag("-v,--verbose", "print more details", context.console.verbose),
      flag("--json-errors", "also print each failure as a line of JSON, with a code",
           context.console.prints_json_errors),
      {"--threads", "N", "use this many threads (default or 0: one per core)",
       [&](Text text) {
         const auto threads = parse_as<unsigned>(text, 0, kMostThreads);
         if (threads > 0) context.threads = threads;
       }},
      {"--max-pixels", "N", "refuse a canvas or frame with more pixels than this (default 2^27)",
       [&](Text text) { limits.max_pixels = parse_as<std::uint64_t>(text, 1); }},
      {"--max-frames", "N", "refuse a file with more frames than this (default 1000000)",
       [&](Text text) { limits.max_frames = parse_as<std::uint32_t>(text, 1); }},
      {"--max-total-pixels", "N",
       "refuse a file whose frames together have more pixels than this (default 2^36)",
       [&](Text text) { limits.max_total_pixels = parse_as<std::uint64_t>(text, 1); }},
      {"-h,--help", "", "show this help", [](Text) { throw Answer{help_text}; }},
      {"--version", "", "show the version",
       [&](Text) {
         throw Answer{[&](auto&&...) { return program.name + " " + version() + "\n"; }};
       }},
      {"--manual", "man|bash|zsh|fish", "print the man page, or a shell's completions",
       [&](Text text) {
         const auto form = static_cast<ManualForm>(parse_choice(text, "man|bash|zsh|fish"));
         throw Answer{[&program, form](auto&&...) { return manual(program, form); }};
       }},
  };
}

/// These serve the Python package, and appear in no help.
Options hidden_options(Context& context) {
  const auto list = [](const Command& command, const std::string&) {
    std::string text;
    for (const Option& option : command.options)
      text += option.names + "\t" + option.value + "\t" + option.help + "\n";
    return text;
  };
  return {{"--spell-as-keywords", "", "", [](Text) {}},
          flag("--list-delays", "", context.lists_delays),
          {"--list-options", "", "", [list](Text) { throw Answer{list}; }}};
}

void add_everywhere(Command& command, const Options& options) {
  command.options = std::move(command.options) + options;
  for (Command& subcommand : command.subcommands) add_everywhere(subcommand, options);
}

/// Takes the subcommands' names out of the arguments. Options may stand before them.
const Command& descend(const Command& command, Operands& arguments, std::string& path) {
  for (auto argument = arguments.begin(); argument != arguments.end(); ++argument) {
    const auto found = std::ranges::find(command.subcommands, *argument, &Command::name);
    if (found == command.subcommands.end()) continue;
    arguments.erase(argument);
    path += " " + found->name;
    return descend(*found, arguments, path);
  }
  return command;
}

[[noreturn]] void refuse_command(const Command& command, const Operands& operands) {
  if (operands.empty()) throw UsageError("name a command");
  std::vector<std::string_view> names;
  for (const Command& subcommand : command.subcommands) names.emplace_back(subcommand.name);
  const std::optional nearest = nearest_word(operands[0], names);
  throw UsageError("'" + operands[0] + "' is no command" +
                   (nearest ? "; did you mean " + std::string(*nearest) + "?" : ""));
}

/// `input` is set to the first one, once the command line has proved good.
Exit run(const Command& command, const std::string& path, const Operands& arguments,
         Context& context, std::optional<std::string>& input) {
  for (const std::string& argument : command.suggest ? arguments : Operands{}) {
    if (argument.starts_with('-') || !(argument.find('.') != std::string::npos || exists(argument)))
      continue;
    throw UsageError("'" + argument + "' is no command; " + command.suggest(argument));
  }
  try {
    Operands operands = parse_arguments(command.options + hidden_options(context), arguments);
    if (!command.run) refuse_command(command, operands);
    if (operands.empty() && command.is_filter && command.is_filter()) operands = {"-"};
    if (operands.empty()) throw UsageError("name an input, or - for standard input");
    input = input_name(operands[0]);
    return command.run(expand_wildcards(std::move(operands)));
  } catch (const Answer& answer) {
    print(answer.text(command, path));
    return Exit::done;
  }
}

}  // namespace

Context::Context(const std::string& program)
    : console(program), threads(std::max(usable_cores(), 1U)) {}

Option flag(std::string names, std::string help, bool& target) {
  return {std::move(names), "", std::move(help), [&target](const std::string&) { target = true; }};
}

Options about(Topic topic, Options options) {
  for (Option& option : options) option.topic = topic;
  return options;
}

Options operator+(Options options, const Options& more) {
  options.insert(options.end(), more.begin(), more.end());
  return options;
}

int run_program(Command program, Context& context, int argc, const char* const* argv) {
  std::string path = program.name;
  Console& console = context.console;
  const auto refuse_usage = [&](const std::string& cause) {
    console.fail({}, ErrorCode::invalid_argument, cause,
                 (cause.ends_with('?') ? " See '" : "; see '") + path + " --help'");
    return Exit::usage;
  };
  std::optional<std::string> input;
  Exit code = Exit::failed;
  try {
    prepare_program();
    add_everywhere(program, about(Topic::general, shared_options(program, context)));
    Operands arguments = program_arguments(argc, argv);
    const Command& command = descend(program, arguments, path);
    console.prints_json_errors = has_flag(command.options, arguments, "--json-errors");
    if (has_flag(command.options, arguments, "--spell-as-keywords"))
      option_spelling() = Spelling::keywords;
    const Exit result = run(command, path, arguments, context, input);
    flush_output();
    code = result;
  } catch (const UsageError& error) {
    code = refuse_usage(error.what());
  } catch (const Failure& failure) {  // Of a value that was typed.
    code = refuse_usage(failure.status.message());
  } catch (const ClosedPipe&) {
    code = Exit::failed;
  } catch (const FileError& error) {
    console.fail(input, error.code, explain(error));
  } catch (const std::bad_alloc&) {
    console.fail(input, ErrorCode::out_of_memory, "out of memory");
  } catch (const std::exception& error) {
    console.fail(input, ErrorCode::internal_error, error.what());
  }
  return static_cast<int>(code);
}

}  // namespace gifwright::tools
