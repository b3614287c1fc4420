// A program's command line as data. Parsing, --help, the man page and the shell completions all
// come from it, so they cannot drift apart.
#pragma once

#include <gifwright/limits.hpp>

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "base/values.hpp"
#include "cli/console.hpp"
#include "os/errors.hpp"

namespace gifwright::tools {

/// An option's value as it was typed.
using Text = const std::string&;

/// The headings under which the help lists options, in this order.
enum class Topic : std::uint8_t {
  usual,
  quality,
  time,
  shape,
  color,
  on_top,
  files,
  older_gif2png,
  general
};

struct Option {
  std::string names;  ///< "-o,--output", the long name last.
  std::string value;  ///< Such as "FILE", or choices as "a|b". Empty for a flag.
  std::string help;
  std::function<void(Text)> take;
  Topic topic = Topic::usual;
};

using Options = std::vector<Option>;
using Operands = std::vector<std::string>;

struct Example {
  std::string command;
  std::string effect;
};

struct Command {
  std::string name;
  std::string summary;
  std::string operands{};  ///< For the usage line. At least one is needed.
  std::string description{};
  Options options{};
  /// The long names of the options that the help lists first, whatever their topic.
  std::vector<std::string> usual{};
  std::vector<Example> examples{};
  std::function<Exit(const Operands&)> run{};
  /// Whether, with the options given, no operand means standard input.
  std::function<bool()> is_filter{};
  std::vector<Command> subcommands{};
  /// Which of those to use on a file that was named without one.
  std::function<std::string(const std::string& file)> suggest{};
};

/// Thrown by an option that prints something and ends the program.
struct Answer {
  std::function<std::string(const Command& command, const std::string& path)> text;
};

inline constexpr unsigned kMostThreads = 1024;

/// What every program has, set by the options that they all take.
struct Context {
  explicit Context(const std::string& program);

  Console console;
  unsigned threads;
  Limits limits;
  bool lists_delays = false;  ///< The JSON report tells how long each whole picture shows.
};

Option flag(std::string names, std::string help, bool& target);

/// `choices` are in the order of the enumeration.
template <class Enum, class Target>
Option choice(std::string names, const std::string& choices, std::string help, Target& target) {
  return {std::move(names), choices, std::move(help), [choices, &target](const std::string& text) {
            target = static_cast<Enum>(parse_choice(text, choices));
          }};
}

Options about(Topic topic, Options options);
Options operator+(Options options, const Options& more);

/// Parses the arguments, runs the command they name, and returns the exit code.
int run_program(Command program, Context& context, int argc, const char* const* argv);

}  // namespace gifwright::tools
