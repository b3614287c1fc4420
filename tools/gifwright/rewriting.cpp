#include "gifwright/rewriting.hpp"

#include <filesystem>

namespace gifwright::tools {

Options Rewriting::options() {
  return naming_.options("the GIF to write, - for standard output, or a folder such as out/") +
         Options{flag("--in-place", "replace each input, atomically and with its permissions",
                      in_place_)};
}

void Rewriting::check_usage(const Operands& inputs) const {
  if (in_place_ == naming_.output.has_value()) throw UsageError("give either -o OUT or --in-place");
  naming_.check_several(inputs.size());
  if (in_place_ && std::ranges::count(inputs, "-") > 0) {
    throw UsageError("standard input cannot be changed in place; use -o");
  }
}

Destination Rewriting::destination(const std::string& input) const {
  Destination destination = in_place_ ? Destination{input} : naming_.for_input(input, ".gif");
  destination.durable = same_file(input, destination.path);
  if (in_place_ && !destination.durable) {
    throw FileError(input, "only a regular file can be changed in place");
  }
  return destination;
}

void Rewriting::protect_damaged(const std::string& input, const Destination& destination,
                                const Finding& damage) const {
  if (!destination.durable || naming_.force) return;
  throw FileError(
      input, std::string("damaged: ") + describe(damage.oddity) +
                 place(damage.offset, damage.frame) +
                 "; it is left as it is, unless you add --force or write to another file with -o");
}

}  // namespace gifwright::tools
