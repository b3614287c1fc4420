#include "cli/manual.hpp"

#include <gifwright/version.hpp>

#include <array>
#include <map>
#include <utility>

#include "base/values.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr std::size_t kLineWidth = 88;
constexpr std::size_t kHelpColumn = 28;
constexpr const char* kExitCodes =
    "0: done. 1: failed, and that output was not written. 2: wrong usage. "
    "3: written, but the input was damaged and pixels are missing.";

using Visit = std::function<void(const Command&, const std::string& path)>;

void for_each_command(const Command& command, const std::string& path, const Visit& visit) {
  visit(command, path);
  for (const Command& sub : command.subcommands) {
    for_each_command(sub, path + " " + sub.name, visit);
  }
}

std::string replaced(std::string_view text, char from, std::string_view to) {
  std::string result;
  for (const char c : text) result += c == from ? to : std::string_view(&c, 1);
  return result;
}

/// Continues `line` with `text`, on further lines that start at `column`.
std::string wrapped(std::string line, std::string_view text, std::size_t column) {
  std::string lines;
  const auto break_line = [&] { lines += std::exchange(line, "") + "\n"; };
  if (line.size() >= column && !line.empty()) break_line();
  for (const std::string_view word : split(text, ' ')) {
    if (line.size() > column && line.size() + 1 + word.size() > kLineWidth) break_line();
    line.resize(line.size() <= column ? column : line.size() + 1, ' ');
    line += word;
  }
  return lines + line + "\n";
}

std::string usage(const Command& command, const std::string& path) {
  return path + (command.run ? " [options] " + command.operands : " COMMAND ...");
}

std::string heading(const Option& option) {
  return replaced(option.names, ',', ", ") + (option.value.empty() ? "" : " " + option.value);
}

std::string title(Topic topic) {
  constexpr std::array kTitles{
      "Usual options", "Quality and bytes", "Frames and time", "Size and shape",
      "Color",         "Text and overlays", "Files",           "As in the older gif2png",
      "General"};
  return kTitles.at(static_cast<std::size_t>(topic)) + std::string(":");
}

std::map<Topic, Options> by_topic(const Command& command) {
  const auto rank = [&](const Option& option) {
    return std::ranges::find(command.usual, split(option.names, ',').back());
  };
  Options options = command.options;
  std::ranges::stable_sort(options, {}, rank);
  std::map<Topic, Options> groups;
  for (const Option& option : options) {
    groups[rank(option) == command.usual.end() ? option.topic : Topic::usual].push_back(option);
  }
  return groups;
}

std::string roff(std::string_view text) {
  return "\\&" + replaced(replaced(replaced(text, '\\', "\\e"), '-', "\\-"), '\'', "\\(aq") + "\n";
}

std::string man_page(const Command& program) {
  std::string page = ".TH " + program.name + " 1 \"\" \"gifwright " + version() + "\"\n.SH NAME\n" +
                     program.name + " \\- " + program.summary + "\n.SH SYNOPSIS\n" +
                     roff(usage(program, program.name)) + ".SH DESCRIPTION\n";
  for_each_command(program, program.name, [&](const Command& command, const std::string& path) {
    if (&command != &program) page += ".SS " + roff(usage(command, path));
    page += roff(command.description.empty() ? command.summary : command.description);
    for (const auto& [topic, options] : by_topic(command)) {
      if (topic == Topic::general && &command != &program) continue;
      page += ".PP\n" + roff(title(topic));
      for (const Option& option : options) {
        page += ".TP\n.B " + roff(heading(option)) + roff(option.help);
      }
    }
    if (!command.examples.empty()) page += ".PP\nExamples:\n";
    for (const Example& example : command.examples) {
      page += ".TP\n" + roff(example.command) + roff(example.effect);
    }
  });
  return page + ".SH EXIT STATUS\n" + roff(kExitCodes);
}

bool has_choices(const Option& option) { return option.value.find('|') != std::string::npos; }

std::string bash_completion(const Command& program) {
  std::string paths = "''";
  std::string words;
  std::string values;
  for_each_command(program, program.name, [&](const Command& command, const std::string& path) {
    paths += "|'" + path + "'";
    words += "    '" + path + "') commands='";
    for (const Command& sub : command.subcommands) words += sub.name + " ";
    words += "' options='";
    for (const Option& option : command.options) {
      words += replaced(option.names, ',', " ") + " ";
      if (!has_choices(option)) continue;
      values += "    '" + path + " " + option.names + "') commands='" +
                replaced(option.value, '|', " ") + "' ;;\n";
    }
    words += "' ;;\n";
  });
  return "_" + program.name + "() {\n  local at=" + program.name +
         " word commands options now=${COMP_WORDS[COMP_CWORD]}\n"
         "  for word in \"${COMP_WORDS[@]:1:COMP_CWORD-1}\"; do\n"
         "    case \"$at $word\" in " +
         paths +
         ") at=\"$at $word\" ;; esac\n  done\n"
         "  case $at in\n" +
         words +
         "  esac\n"
         "  case \"$at ${COMP_WORDS[COMP_CWORD-1]}\" in\n" +
         values +
         "  esac\n"
         "  [[ $now == -* ]] && commands=$options\n"
         "  COMPREPLY=($(compgen -W \"$commands\" -- \"$now\"))\n}\n"
         "complete -o default -F _" +
         program.name + " " + program.name + "\n";
}

std::string zsh_quoted(std::string_view text) {
  return replaced(replaced(replaced(replaced(text, '\'', "'\\''"), '[', "\\["), ']', "\\]"), ':',
                  "\\:");
}

std::string zsh_completion(const Command& program) {
  std::string script = "#compdef " + program.name + "\n";
  for_each_command(
      program, "_" + program.name, [&](const Command& command, const std::string& path) {
        const std::string function = replaced(path, ' ', "_");
        script += function + "() {\n  local line state\n  _arguments";
        for (const Option& option : command.options) {
          const std::string action =
              has_choices(option) ? "(" + replaced(option.value, '|', " ") + ")" : "_files";
          for (const std::string_view name : split(option.names, ',')) {
            script += " \\\n    '*" + std::string(name) + "[" + zsh_quoted(option.help) + "]" +
                      (option.value.empty() ? "" : ":value:" + action) + "'";
          }
        }
        std::string names;
        for (const Command& sub : command.subcommands) names += sub.name + " ";
        script += names.empty() ? " \\\n    '*:file:_files'\n}\n"
                                : " \\\n    '1:command:(" + names + ")' '*::argument:->rest'\n" +
                                      "  [[ $state == rest ]] && " + function + "_$line[1]\n}\n";
      });
  return script + "_" + program.name + " \"$@\"\n";
}

std::string fish_completion(const Command& program) {
  std::string script;
  const auto described = [](const std::string& text) {
    return " -d '" + replaced(text, '\'', "\\'") + "'\n";
  };
  for_each_command(program, program.name, [&](const Command& command, const std::string&) {
    std::string start = "complete -c " + program.name;
    if (&command != &program) start += " -n '__fish_seen_subcommand_from " + command.name + "'";
    std::string names;
    for (const Command& sub : command.subcommands) names += " " + sub.name;
    for (const Command& sub : command.subcommands) {
      script += start + " -n 'not __fish_seen_subcommand_from" + names + "' -f -a " + sub.name +
                described(sub.summary);
    }
    for (const Option& option : command.options) {
      script += start;
      for (const std::string_view name : split(option.names, ',')) {
        script += name.starts_with("--") ? " -l " + std::string(name.substr(2))
                                         : " -s " + std::string(name.substr(1));
      }
      if (!option.value.empty()) script += " -r";
      if (has_choices(option)) script += " -f -a '" + replaced(option.value, '|', " ") + "'";
      script += described(option.help);
    }
  });
  return script;
}

}  // namespace

std::string help_text(const Command& command, const std::string& path) {
  std::string text =
      "Usage: " + usage(command, path) + "\n\n" +
      wrapped("", command.description.empty() ? command.summary : command.description, 0);
  if (!command.subcommands.empty()) text += "\nCommands:\n";
  for (const Command& sub : command.subcommands) {
    text += wrapped("  " + sub.name, sub.summary, kHelpColumn / 2);
  }
  for (const auto& [topic, options] : by_topic(command)) {
    text += "\n" + title(topic) + "\n";
    for (const Option& option : options) {
      text += wrapped("  " + heading(option), option.help, kHelpColumn);
    }
  }
  if (!command.examples.empty()) text += "\nExamples:\n";
  for (const Example& example : command.examples) {
    text += wrapped("  " + example.command, example.effect, 6);
  }
  return text + "\nExit codes:\n" + wrapped("", kExitCodes, 2);
}

std::string manual(const Command& program, ManualForm form) {
  switch (form) {
    case ManualForm::bash: return bash_completion(program);
    case ManualForm::zsh: return zsh_completion(program);
    case ManualForm::fish: return fish_completion(program);
    case ManualForm::man: break;
  }
  return man_page(program);
}

}  // namespace gifwright::tools
