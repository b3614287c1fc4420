#include "cli/naming.hpp"
#include "gifwright/commands.hpp"

int main(int argc, char** argv) {
  using namespace gifwright::tools;
  Context context("gifwright");
  Command program{
      .name = "gifwright",
      .summary = "convert, inspect, check, shrink, edit and join GIFs",
      .description =
          "Converts, inspects, checks, shrinks, edits and joins GIFs. 'gifwright COMMAND --help' "
          "lists a command's options.",
      .examples = {{"gifwright convert demo.mp4 --preset github -o demo.gif",
                    "Makes a video fit a README."},
                   {"gifwright info cat.gif", "Shows the size, timing and metadata."},
                   {"gifwright optimize --in-place *.gif",
                    "Makes GIFs smaller, with no visible change."},
                   {"gifwright edit cat.gif --speed 2 -o quick.gif", "Doubles the speed."}},
      .subcommands = {convert_command(context), info_command(context), check_command(context),
                      optimize_command(context), edit_command(context), join_command(context),
                      lzw_command(context)},
      .suggest = [](const std::string& file) {
        if (ending_of(file) != ".gif")
          return "to make a GIF of it, use 'gifwright convert " + file + " -o out.gif'";
        return "use 'gifwright info " + file + "', or optimize, edit or convert";
      }};
  return run_program(std::move(program), context, argc, argv);
}
