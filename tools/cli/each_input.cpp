#include "cli/each_input.hpp"

#include <atomic>
#include <future>

#include "os/input.hpp"

namespace gifwright::tools {

Exit for_each_input(const Operands& inputs, Context& context, Order order,
                    const std::function<Exit(const std::string&, unsigned)>& work) {
  if (inputs.empty()) return Exit::done;
  const std::size_t workers =
      order == Order::any ? std::min<std::size_t>(context.threads, inputs.size()) : 1;
  const auto share = static_cast<unsigned>(context.threads / workers);
  std::atomic<std::size_t> next = 0;
  const auto serve = [&] {
    Exit code = Exit::done;
    for (std::size_t i = next++; i < inputs.size(); i = next++) {
      try {
        code = worse(code, work(inputs[i], share));
      } catch (const ClosedPipe&) {
        throw;
      } catch (const FileError& error) {
        context.console.error(explain(error));
        code = Exit::failed;
      } catch (const std::bad_alloc&) {
        context.console.error(input_name(inputs[i]) + ": out of memory");
        code = Exit::failed;
      }
    }
    return code;
  };

  std::vector<std::future<Exit>> others;
  while (others.size() + 1 < workers) others.push_back(std::async(serve));
  Exit code = serve();
  for (std::future<Exit>& other : others) code = worse(code, other.get());
  return code;
}

Exit for_each_output(
    const Operands& inputs, Context& context,
    const std::function<Destination(const std::string&)>& destination_for,
    const std::function<Exit(const std::string&, const Destination&, unsigned)>& work) {
  // For each file, the inputs that are it or would become it.
  std::map<std::string, std::vector<const std::string*>> claims;
  for (const std::string& input : inputs) {
    if (inputs.size() == 1) break;
    claims[resolved(input)].push_back(&input);
    try {
      claims[resolved(destination_for(input).path)].push_back(&input);
    } catch (const FileError&) {
      // It is told in its turn.
    }
  }
  return for_each_input(
      inputs, context, Order::any, [&](const std::string& input, unsigned threads) {
        const Destination destination = destination_for(input);
        const auto found = claims.empty() || !destination.replace
                               ? claims.end()
                               : claims.find(resolved(destination.path));
        for (const std::string* other :
             found == claims.end() ? std::vector<const std::string*>{} : found->second) {
          if (resolved(*other) == resolved(input)) continue;
          throw FileError(input_name(input),
                          "its output, " + destination.path + ", would replace " + *other +
                              " or its result; convert them into different folders");
        }
        return work(input, destination, threads);
      });
}

}  // namespace gifwright::tools
