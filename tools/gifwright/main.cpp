#include "gifwright/commands.hpp"

int main(int argc, char** argv) {
  using namespace gifwright::tools;
  Context context("gifwright");
  Command program{
      .name = "gifwright",
      .summary = "inspect, check, shrink, edit and join GIFs",
      .description =
          "Inspects, checks, shrinks, edits and joins GIFs. 'gifwright COMMAND --help' tells more.",
      .examples = {{"gifwright info cat.gif", "Shows the size, timing and metadata."},
                   {"gifwright optimize --in-place *.gif",
                    "Makes GIFs smaller, with no visible change."},
                   {"gifwright edit cat.gif --speed 2 -o quick.gif", "Doubles the speed."}},
      .subcommands = {info_command(context), check_command(context), optimize_command(context),
                      edit_command(context), join_command(context), lzw_command(context)}};
  return run_program(std::move(program), context, argc, argv);
}
