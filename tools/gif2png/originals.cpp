#include "gif2png/originals.hpp"

#include <unistd.h>

#include <filesystem>
#include <map>

#include "cli/jobs.hpp"
#include "formats/identify.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

bool is_padding_from(const InputFile& input, std::uint64_t offset) {
  using namespace std::string_view_literals;
  std::array<std::uint8_t, 4096> buffer{};
  while (const std::size_t count = input.read(offset, buffer)) {
    const std::string_view text = as_text({buffer.data(), count});
    if (text.find_first_not_of("\0;\r\n "sv) != std::string_view::npos) return false;
    offset += count;
  }
  return true;
}

}  // namespace

std::string with_implied_ending(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const bool is_there =
      path == "-" || (fs::exists(path, ignored) && !fs::is_directory(path, ignored));
  return !is_there && fs::is_regular_file(path + ".gif", ignored) ? path + ".gif" : path;
}

Exit list_stills(const Operands& inputs, Context& context) {
  return for_each_input(inputs, context, Order::as_given, [&](const std::string& path, unsigned) {
    const InputFile input(path, InputFile::Reading::often);
    if (probe_gif(input, context.limits).frame_count > 1) {
      context.console.warn(input.name() + ": this is an animation");
    } else {
      // A script needs the very name, and a terminal must not be steered by it.
      print((isatty(STDOUT_FILENO) != 0 ? printable(path) : path) + "\n");
    }
    return Exit::done;
  });
}

void check_outputs_differ(const Operands& inputs, const Naming& naming, const std::string& ending) {
  std::map<std::filesystem::path, std::string> input_for;
  for (const std::string& input : inputs) {
    const std::string output = naming.for_input(input, ending).path;
    std::error_code ignored;
    const auto [first, is_new] = input_for.emplace(
        std::filesystem::weakly_canonical(std::filesystem::absolute(output), ignored), input);
    if (!is_new) {
      throw UsageError("--delete: " + first->second + " and " + input + " would both become " +
                       output);
    }
  }
}

void delete_original(const InputFile& input, std::span<const Finding> findings, Console& console) {
  for (const Finding& finding : findings) {
    const bool unread =
        finding.oddity == Oddity::data_after_stray_byte ||
        (finding.oddity == Oddity::data_after_trailer && !is_padding_from(input, finding.offset));
    if (unread || is_damage(finding.oddity)) {
      return console.warn(input.name() + ": not deleted: " + describe(finding.oddity));
    }
  }
  if (unlink(input.name().c_str()) != 0) fail_system(input.name(), "delete");
}

}  // namespace gifwright::tools
