#include "cli/naming.hpp"

#include "formats/still.hpp"
#include "os/text.hpp"

namespace gifwright::tools {

InputSet::InputSet(const Operands& inputs, const Operands& named_by_options) {
  for (const Operands* paths : {&inputs, &named_by_options}) {
    for (const std::string& path : *paths) {
      if (const std::optional stamp = stamp_of(path)) files_.emplace(stamp->device, stamp->number);
    }
  }
}

Options Naming::options(std::string output_help) {
  return Options{{"-o,--output", "FILE", std::move(output_help),
                  [this](const std::string& text) {
                    if (text.empty()) throw UsageError("the name is empty");
                    output = text;
                  }}} +
         about(
             Topic::files,
             {flag("-f,--force",
                   "allow replacing an input, or an existing file that -o does not name", force)});
}

Option Naming::dry_run_option() {
  return about(
      Topic::files,
      {flag("--dry-run", "do the work and print the sizes, but write nothing", is_dry)})[0];
}

bool Naming::names_folder() const {
  return output && *output != "-" && (name_start(*output) == output->size() || is_folder(*output));
}

Destination Naming::for_input(const std::string& input, const std::string& ending) const {
  std::string path = input;
  if (input != "-" && is_folder(input)) {
    while (path.size() > 1 && name_part(path).empty()) path.pop_back();
    if (name_part(path) == "." || name_part(path) == "..") path = resolved(input);
  } else if (const std::string old = ending_of(input);
             old == ".gif" || old == ".png" || old == ".apng" || old == ".rgba" || old == ".raw") {
    path = without_ending(path);  // Any other dot is part of the name, as in "take.2".
  }
  const auto found = subfolders.find(input);
  if (found == subfolders.end() || !names_folder()) return for_name(path, ending);
  const std::string folder = in_folder(*output, found->second);
  return {.path = in_folder(folder, name_part(path)) + ending, .replace = force, .is_dry = is_dry};
}

Destination Naming::for_name(const std::string& name, const std::string& ending) const {
  if (is_single()) return {.path = *output, .is_dry = is_dry};
  if (name == "-" && !output) return {.path = "-", .is_dry = is_dry};
  std::string path = name == "-" ? "stdin" : name;
  if (output) path = in_folder(*output, name_part(path));
  return {.path = path + ending, .replace = force, .is_dry = is_dry};
}

void Naming::make_folder_for(const Destination& destination) const {
  if (names_folder()) make_folder(folder_part(destination.path));
}

void Naming::check_several(std::size_t outputs) const {
  if (is_single() && outputs > 1) {
    throw UsageError("for several outputs, -o must name a folder, such as -o out/");
  }
}

void Naming::require_gif_name() const {
  const std::string ending = is_single() ? ending_of(*output) : "";
  const std::optional format = format_with_ending(ending);
  if (format.value_or(Format::gif) == Format::gif && !is_other_format(ending)) return;
  throw UsageError("this command writes a GIF, which " + *output + " does not look like" +
                   (format ? "; 'gifwright convert' writes " + ending + " files" : ""));
}

void Naming::check_json(bool prints_json) const {
  if (prints_json && output == "-" && !is_dry)
    throw UsageError("--json needs standard output for itself; name a file with -o");
}

void Naming::protect(const InputSet& inputs, Destination& destination) const {
  const std::optional stamp = destination.path == "-" ? std::nullopt : stamp_of(destination.path);
  if (!stamp || !inputs.has(*stamp)) return;
  if (!force) {
    throw ProtectedFile(destination.path, "this is also an input", Cure::replacing);
  }
  destination.replaces = stamp;
  destination.durable = true;
}

void Naming::make_folder(const std::string& path) const {
  if (!path.empty() && !is_dry) make_folders(path);
}

std::string ending_of(const std::string& path) {
  return lower_case(path.substr(without_ending(path).size()));
}

}  // namespace gifwright::tools
