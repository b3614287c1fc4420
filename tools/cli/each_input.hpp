// The same work on each of several inputs.
#pragma once

#include <map>
#include <mutex>
#include <set>

#include "cli/naming.hpp"

namespace gifwright::tools {

enum class Order : std::uint8_t { as_given, any };

/// Runs `work` for each input, goes on after a failure, and returns the worst outcome. `threads` is
/// the share of the threads that this input may use.
Exit for_each_input(const Operands& inputs, Context& context, Order order,
                    const std::function<Exit(const std::string& input, unsigned threads)>& work);

using DestinationFor = std::function<Destination(const std::string& input)>;

/// Which input of a run each file belongs to, as that input itself or as its result.
class Claims {
 public:
  Claims(const Operands& inputs, const DestinationFor& destination_for);

  /// Throws if this output of `input` would replace a file that belongs to another. Any thread may
  /// call it.
  void claim(const std::string& input, const Destination& destination);

 private:
  std::mutex mutex_;
  std::map<std::string, std::set<std::string>> owners_;  // Empty if there is only one input.
};

/// As for_each_input(), in any order, where each has an output. One whose output would replace
/// another's result or input fails.
Exit for_each_output(const Operands& inputs, Context& context,
                     const DestinationFor& destination_for,
                     const std::function<Exit(const std::string& input, const Destination&,
                                              unsigned threads)>& work);

}  // namespace gifwright::tools
