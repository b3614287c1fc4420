#include "gif2png/originals.hpp"

#include <map>

#include "cli/each_input.hpp"
#include "formats/identify.hpp"
#include "os/paths.hpp"
#include "os/program.hpp"
#include "os/text.hpp"

namespace gifwright::tools {

std::string with_implied_ending(const std::string& path) {
  const bool is_there = path == "-" || (exists(path) && !is_folder(path));
  return !is_there && is_regular_file(path + ".gif") ? path + ".gif" : path;
}

Exit list_stills(const Operands& inputs, Context& context) {
  return for_each_input(inputs, context, Order::as_given, [&](const std::string& path, unsigned) {
    const InputFile input(path, InputFile::Reading::often);
    if (probe_gif(input, context.limits).frame_count > 1) {
      context.console.warn(input.name() + ": this is an animation");
    } else {
      // A script needs the very name, and a terminal must not be steered by it.
      print((is_terminal(Stream::output) ? printable(path) : path) + "\n");
    }
    return Exit::done;
  });
}

void check_outputs_differ(const Operands& inputs, const Naming& naming, const std::string& ending) {
  std::map<std::string, std::string> input_for;
  for (const std::string& input : inputs) {
    const std::string output = naming.for_input(input, ending).path;
    const auto [first, is_new] = input_for.emplace(resolved(output), input);
    if (!is_new) {
      throw UsageError("--delete: " + first->second + " and " + input + " would both become " +
                       output);
    }
  }
}

}  // namespace gifwright::tools
