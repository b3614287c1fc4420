// Builds of the decoder beside giflib, in one process. Each is a shared object, since all have the
// same names. It prints one line for each file and contender: the contender's place among the
// arguments or else giflib's way of reading, its least time in seconds, and the file.
// bench/single_file.py makes a table of them.
//
// usage: single_file_bench BUILD... -- FILE...

#include <dlfcn.h>
#include <gifwright/gifwright.h>

#include <fstream>
#include <iostream>
#include <map>
#include <random>

#include "giflib_lines.hpp"
#include "timing.hpp"

namespace gifwright::bench {
namespace {

constexpr int kRounds = 4;

struct Contender {
  std::string name;
  std::function<bool(Bytes)> decode;
};

template <class Function>
Function* find(void* build, const char* name) {
  void* const found = build ? dlsym(build, name) : nullptr;
  if (!found) throw std::runtime_error(dlerror());
  return reinterpret_cast<Function*>(found);
}

std::function<bool(Bytes)> decoder_in(const std::string& path) {
  void* const build = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  return [create = find<decltype(gw_decoder_create)>(build, "gw_decoder_create"),
          open = find<decltype(gw_decoder_open)>(build, "gw_decoder_open"),
          next = find<decltype(gw_decoder_next)>(build, "gw_decoder_next"),
          destroy = find<decltype(gw_decoder_destroy)>(build, "gw_decoder_destroy")](Bytes gif) {
    gw_decoder* const decoder = create(nullptr);
    open(decoder, gif.data(), gif.size());
    gw_step step = GW_STEP_READY;
    while (step == GW_STEP_READY) step = next(decoder);
    destroy(decoder);
    return step == GW_STEP_FINISHED;
  };
}

void race(std::vector<Contender> contenders, std::span<const std::string> paths) {
  std::map<std::string, std::vector<std::uint8_t>> gifs;
  for (const std::string& path : paths) {
    std::ifstream file(path, std::ios::binary);
    gifs[path].assign(std::istreambuf_iterator<char>(file), {});
  }
  std::map<std::pair<std::string, std::string>, double> least;
  std::mt19937 random(std::random_device{}());
  for (int round = 0; round < kRounds; ++round) {
    // A contender pays for the heap that the one before leaves, so each round has another order.
    std::ranges::shuffle(contenders, random);
    for (const Contender& contender : contenders) {
      for (const auto& gif : gifs) {
        bool decoded = false;
        const double seconds = seconds_of([&] { decoded = contender.decode(gif.second); });
        if (!decoded) continue;
        double& known = least.try_emplace({contender.name, gif.first}, seconds).first->second;
        known = std::min(known, seconds);
      }
    }
  }
  for (const auto& [key, seconds] : least) {
    std::cout << key.first << ' ' << seconds << ' ' << key.second << '\n';
  }
}

}  // namespace
}  // namespace gifwright::bench

int main(int argc, char** argv) {
  using namespace gifwright;
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  std::vector<bench::Contender> contenders{
      {"giflib_slurp", [](Bytes gif) { return test::slurp(gif) != nullptr; }},
      {"giflib_lines", [](Bytes gif) {
         return bench::read_lines_with_giflib(gif,
                                              [](Bytes pixels) { bench::keep(pixels.data()); });
       }}};
  std::size_t place = 0;
  for (; arguments.at(place) != "--"; ++place) {
    contenders.push_back({std::to_string(place), bench::decoder_in(arguments[place])});
  }
  bench::race(contenders, std::span(arguments).subspan(place + 1));
}
