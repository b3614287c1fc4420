#include "cli/each_input.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <vector>

#include "base/thread_pool.hpp"
#include "os/input.hpp"

namespace gifwright::tools {

Exit for_each_input(const Operands& inputs, Context& context, Order order,
                    const std::function<Exit(const std::string&, unsigned)>& work) {
  if (inputs.empty()) return Exit::done;
  // This pool only hands out the inputs. Each input's Conversion has another for its own tasks,
  // since a thread that waited on this one would take up a whole other input meanwhile.
  ThreadPool pool(order == Order::any
                      ? static_cast<unsigned>(std::min<std::size_t>(context.threads, inputs.size()))
                      : 1);
  const unsigned share = context.threads / pool.threads();
  std::atomic<std::size_t> next = 0;
  const auto serve = [&] {
    Exit code = Exit::done;
    for (std::size_t i = next++; i < inputs.size(); i = next++) {
      try {
        code = worse(code, work(inputs[i], share));
      } catch (const ClosedPipe&) {
        throw;
      } catch (const FileError& error) {
        context.console.fail(input_name(inputs[i]), error.code, explain(error));
        code = Exit::failed;
      } catch (const std::bad_alloc&) {
        const std::string name = input_name(inputs[i]);
        context.console.fail(name, ErrorCode::out_of_memory, name + ": out of memory");
        code = Exit::failed;
      }
    }
    return code;
  };

  std::vector<Exit> codes(pool.threads());
  pool.for_each(codes.size(), [&](std::size_t i) { codes[i] = serve(); });
  return std::accumulate(codes.begin(), codes.end(), Exit::done, worse);
}

Claims::Claims(const Operands& inputs, const DestinationFor& destination_for) {
  if (inputs.size() == 1) return;
  for (const std::string& input : inputs) {
    owners_[resolved(input)].insert(input);
    try {
      owners_[resolved(destination_for(input).path)].insert(input);
    } catch (const FileError&) {
      // It is told in its turn.
    }
  }
}

void Claims::claim(const std::string& input, const Destination& destination) {
  const std::lock_guard lock(mutex_);
  if (owners_.empty() || !destination.replace) return;
  std::set<std::string>& owners = owners_[resolved(destination.path)];
  for (const std::string& other : owners) {
    if (other == input || resolved(other) == resolved(input)) continue;
    throw ProtectedFile(input_name(input),
                        "its output, " + destination.path + ", would replace " + other +
                            " or its result; convert them into different folders");
  }
  owners.insert(input);
}

Exit for_each_output(
    const Operands& inputs, Context& context, const DestinationFor& destination_for,
    const std::function<Exit(const std::string&, const Destination&, unsigned)>& work) {
  Claims claims(inputs, destination_for);
  return for_each_input(inputs, context, Order::any,
                        [&](const std::string& input, unsigned threads) {
                          const Destination destination = destination_for(input);
                          claims.claim(input, destination);
                          return work(input, destination, threads);
                        });
}

}  // namespace gifwright::tools
