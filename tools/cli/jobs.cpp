#include "cli/jobs.hpp"

#include <atomic>

#include "os/input.hpp"

namespace gifwright::tools {

Exit for_each_input(const Operands& inputs, Context& context, Order order, const InputJob& job) {
  const std::size_t workers =
      order == Order::any ? std::min<std::size_t>(context.threads, inputs.size()) : 1;
  const auto share = static_cast<unsigned>(context.threads / workers);
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    Exit code = Exit::done;
    for (std::size_t i = next++; i < inputs.size(); i = next++) {
      try {
        code = worse(code, job(inputs[i], share));
      } catch (const ClosedPipe&) {
        throw;
      } catch (const FileError& error) {
        context.console.error(error.what());
        code = Exit::failed;
      } catch (const std::bad_alloc&) {
        context.console.error(input_name(inputs[i]) + ": out of memory");
        code = Exit::failed;
      }
    }
    return code;
  };

  std::vector<std::future<Exit>> others;
  while (others.size() + 1 < workers) others.push_back(std::async(work));
  Exit code = work();
  for (std::future<Exit>& other : others) code = worse(code, other.get());
  return code;
}

}  // namespace gifwright::tools
