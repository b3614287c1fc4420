#include "gifwright/rewriting.hpp"

#include "cli/conversion.hpp"
#include "cli/each_input.hpp"
#include "cli/listing.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

std::string size_change(std::uint64_t before, std::uint64_t after) {
  const std::uint64_t difference = std::max(before, after) - std::min(before, after);
  const double percent = 100 * static_cast<double>(difference) / static_cast<double>(before);
  return byte_count(before) + " to " + byte_count(after) +
         (after <= before ? ", saved " : ", grew by ") + byte_count(difference) + " (" +
         fixed(percent, 1) + "%)";
}

[[noreturn]] void refuse_in_place(const std::string& input, const Note& loss) {
  const std::string text = loss.text;
  throw ProtectedFile(
      input,
      (std::string_view(loss.code) == "damage" ? "damaged: " : "rewriting would have ") + text +
          "; it is left as it is, unless you add --force or name another file with -o instead");
}

}  // namespace

Options Rewriting::options_for_join() {
  return naming_.options("the GIF to write, or - for standard output") +
         flags_.options(Writes::gif) + Options{naming_.dry_run_option()};
}

Options Rewriting::options_for_each() {
  return naming_.options("the GIF to write, - for standard output, or a folder such as out/") +
         flags_.options(Writes::gif) +
         Options{flag("--in-place",
                      "replace each input with its result, and keep its owner and permissions",
                      in_place_),
                 recursive_option(is_recursive_), naming_.dry_run_option()};
}

void Rewriting::settle(Context& context) {
  naming_.require_gif_name();
  naming_.check_json(flags_.prints_json);
  flags_.settle(Writes::gif, context);
}

Exit Rewriting::rewrite_each(const Operands& operands, Context& context) {
  in_place_ |= naming_.is_dry && !naming_.output;
  if (in_place_ == naming_.output.has_value()) throw UsageError("give either -o OUT or --in-place");
  if (in_place_ && !naming_.is_dry && std::ranges::count(operands, "-") > 0) {
    throw UsageError("standard input cannot be changed in place; use -o");
  }
  const Operands inputs = is_recursive_ ? list_gifs(operands, &naming_) : operands;
  if (inputs.empty()) context.console.warn("there is no GIF in " + operands[0]);
  naming_.check_several(inputs.size());
  settle(context);
  const Exit code = for_each_output(
      each_once(inputs), context, std::bind_front(&Rewriting::destination, this),
      [&](const std::string& input, const Destination& destination, unsigned threads) {
        return rewrite({input}, destination, threads, context);
      });
  if (totals_.files > 1) {
    context.console.say(count_of(totals_.files, "file") + ": " +
                        size_change(totals_.before, totals_.after));
  }
  return code;
}

Exit Rewriting::join(const Operands& inputs, Context& context) {
  if (!naming_.is_single()) throw UsageError("name the joined GIF with -o FILE");
  settle(context);
  return rewrite(inputs, naming_.for_input(inputs[0], ".gif"), context.threads, context);
}

/// Leaves out each input that would replace the same file as one before it. Replacing one hard link
/// leaves the others as they were, so each of those needs its own turn.
Operands Rewriting::each_once(const Operands& inputs) const {
  std::set<std::string> replaced;
  Operands chosen;
  for (const std::string& input : inputs) {
    const bool replaces =
        in_place_ || same_file(input, in_folder(naming_.output.value_or(""), name_part(input)));
    if (!replaces || replaced.insert(resolved(input)).second) chosen.push_back(input);
  }
  return chosen;
}

Destination Rewriting::destination(const std::string& input) const {
  return in_place_ ? Destination{.path = input, .is_dry = naming_.is_dry}
                   : naming_.for_input(input, ".gif");
}

Exit Rewriting::rewrite(const Operands& inputs, Destination destination, unsigned threads,
                        Context& context) {
  const auto replaced = std::ranges::find_if(
      inputs, [&](const std::string& input) { return same_file(input, destination.path); });
  destination.durable = replaced != inputs.end();
  if (destination.durable) destination.replaces = stamp_of(destination.path);
  if (!destination.durable) naming_.protect(InputSet(flags_.files()), destination);
  Conversion conversion(inputs, Reads::gifs, flags_, context, threads);
  if (in_place_ && !naming_.is_dry && (!destination.durable || is_stream(inputs[0]))) {
    throw IoError(inputs[0], "only a regular file can be changed in place; use -o instead");
  }

  naming_.make_folder_for(destination);
  OutputFile output(destination);
  conversion.write_gif(output);
  const JobReport& report = conversion.report();
  if (const Note* loss = conversion.loss(replaced - inputs.begin()); loss && !naming_.force) {
    refuse_in_place(input_name(*replaced), *loss);
  }
  if (!report.kept_input || !destination.durable) output.commit();
  tell(report, conversion.name(), output.name(), context.console);
  return conversion.conclude(output.name(), report);
}

void Rewriting::tell(const JobReport& report, const std::string& input, const std::string& output,
                     Console& console) {
  const bool has_chosen = report.quality && (flags_.value("max-size") || !flags_.value("quality"));
  if (flags_.mode() != "optimize")
    return console.result(output + ": " + summarize(report), has_chosen || naming_.is_dry);
  console.say(input + ": " +
              (report.kept_input ? "nothing gained, so its " + byte_count(report.input_bytes) +
                                       " are kept unchanged"
                                 : size_change(report.input_bytes, report.size_bytes)));
  if (has_chosen) console.say(output + ": " + summarize(report));
  const std::lock_guard lock(mutex_);
  totals_ = {totals_.files + 1, totals_.before + report.input_bytes,
             totals_.after + report.size_bytes};
}

}  // namespace gifwright::tools
