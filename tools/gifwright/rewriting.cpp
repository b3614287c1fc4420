#include "gifwright/rewriting.hpp"

#include <sys/stat.h>

#include <filesystem>
#include <set>
#include <tuple>

#include "os/text.hpp"

namespace gifwright::tools {
namespace {

std::string unread(std::uint64_t bytes) {
  return byte_count(bytes) +
         " after the point where browsers stop reading, in which other programs may find frames "
         "or data";
}

}  // namespace

Exit Loss::report(const std::string& input, Console& console) const {
  if (dropped_bytes > 0) console.warn(input + ": dropped " + unread(dropped_bytes));
  if (inexact_frames > 0) {
    console.warn(input + ": " + count_of(inexact_frames, "frame") +
                 " needed more colors than GIF has, and got quality 100");
  }
  return damage ? console.report(input, {&*damage, 1}) : Exit::done;
}

void Loss::refuse_in_place(const std::string& input) const {
  if (!damage && dropped_bytes == 0) return;
  const std::string cause = damage ? std::string("damaged: ") + describe(damage->oddity) +
                                         place(damage->offset, damage->frame)
                                   : "rewriting would drop " + unread(dropped_bytes);
  throw FileError(
      input,
      cause + "; it is left as it is, unless you add --force or name another file with -o instead");
}

Options Rewriting::options() {
  return naming_.options("the GIF to write, - for standard output, or a folder such as out/") +
         Options{flag("--in-place",
                      "replace each input, atomically and with its owner and attributes",
                      in_place_)};
}

void Rewriting::check_usage(const Operands& inputs) const {
  if (in_place_ == naming_.output.has_value()) throw UsageError("give either -o OUT or --in-place");
  naming_.check_several(inputs.size());
  if (in_place_ && std::ranges::count(inputs, "-") > 0) {
    throw UsageError("standard input cannot be changed in place; use -o");
  }
}

Operands Rewriting::each_once(const Operands& inputs) const {
  namespace fs = std::filesystem;
  std::set<std::tuple<dev_t, ino_t, fs::path>> replaced;
  Operands chosen;
  for (const std::string& input : inputs) {
    const bool replaces =
        in_place_ || same_file(input, naming_.output.value_or("") / fs::path(input).filename());
    if (struct stat status{}; replaces && stat(input.c_str(), &status) == 0) {
      // Replacing one hard link leaves the others as they were, so each needs its own turn.
      std::error_code ignored;
      const fs::path link = status.st_nlink > 1 ? fs::canonical(input, ignored) : "";
      if (!replaced.emplace(status.st_dev, status.st_ino, link).second) continue;
    }
    chosen.push_back(input);
  }
  return chosen;
}

Destination Rewriting::destination(const std::string& input) const {
  Destination destination = in_place_ ? Destination{input} : naming_.for_input(input, ".gif");
  destination.durable = same_file(input, destination.path);
  if (in_place_ && (!destination.durable || is_stream(input))) {
    throw FileError(input, "only a regular file can be changed in place; use -o instead");
  }
  return destination;
}

void Rewriting::protect(const std::string& input, const Destination& destination,
                        const Loss& loss) const {
  if (destination.durable && !naming_.force) loss.refuse_in_place(input);
}

}  // namespace gifwright::tools
