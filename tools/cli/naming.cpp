#include "cli/naming.hpp"

#include <filesystem>

#include "os/text.hpp"

namespace gifwright::tools {

namespace fs = std::filesystem;

Options Naming::options(std::string output_help) {
  return Options{{"-o,--output", "FILE", std::move(output_help),
                  [this](const std::string& text) {
                    if (text.empty()) throw UsageError("the name is empty");
                    output = text;
                  }}} +
         about(Topic::files,
               {flag("-f,--force", "replace files that would otherwise be protected", force)});
}

bool Naming::is_folder() const {
  std::error_code ignored;
  return output && *output != "-" && (output->ends_with('/') || fs::is_directory(*output, ignored));
}

Destination Naming::for_input(const std::string& input, const std::string& ending) const {
  fs::path path = input;
  std::error_code ignored;
  if (input != "-" && fs::is_directory(path, ignored)) {
    if (!path.has_filename()) path = path.parent_path();
    if (path.filename() == "." || path.filename() == "..") path = fs::canonical(path, ignored);
  } else if (const std::string old = ending_of(input);
             old == ".gif" || old == ".png" || old == ".apng" || old == ".rgba" || old == ".raw") {
    path.replace_extension();  // Any other dot is part of the name, as in "take.2".
  }
  return for_name(path, ending);
}

Destination Naming::for_name(const std::string& name, const std::string& ending) const {
  if (is_single()) return {*output};
  if (name == "-" && !output) return {"-"};
  fs::path path = name == "-" ? "stdin" : name;
  if (output) {
    make_folder(*output);
    path = *output / path.filename();
  }
  return {path.string() + ending, force};
}

void Naming::check_several(std::size_t outputs) const {
  if (is_single() && outputs > 1) {
    throw UsageError("for several outputs, -o must name a folder, such as -o out/");
  }
}

void Naming::protect(const std::string& input, const Destination& destination) const {
  if (!force && same_file(input, destination.path)) {
    throw FileError(destination.path,
                    "this is also an input; use -o to pick another name, or --force to replace it");
  }
}

bool same_file(const std::string& a, const std::string& b) {
  std::error_code ignored;
  return b != "-" && fs::is_regular_file(b, ignored) &&
         fs::equivalent(a == "-" ? "/dev/stdin" : a, b, ignored);
}

void make_folder(const std::string& path) {
  std::error_code error;
  if (!path.empty()) fs::create_directories(path, error);
  if (error) throw FileError(path, "cannot make this folder: " + error.message());
}

std::string ending_of(const std::string& path) {
  return lower_case(fs::path(path).extension().string());
}

}  // namespace gifwright::tools
