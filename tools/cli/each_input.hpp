// The same work on each of several inputs.
#pragma once

#include "cli/naming.hpp"

namespace gifwright::tools {

enum class Order : std::uint8_t { as_given, any };

/// Runs `work` for each input, goes on after a failure, and returns the worst outcome. `threads` is
/// the share of the threads that this input may use.
Exit for_each_input(const Operands& inputs, Context& context, Order order,
                    const std::function<Exit(const std::string& input, unsigned threads)>& work);

/// The same, in any order, where each has an output. One whose output would replace another's
/// result or input fails.
Exit for_each_output(const Operands& inputs, Context& context,
                     const std::function<Destination(const std::string& input)>& destination_for,
                     const std::function<Exit(const std::string& input, const Destination&,
                                              unsigned threads)>& work);

}  // namespace gifwright::tools
