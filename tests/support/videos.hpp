// Videos for the tests, which ffmpeg makes.
#pragma once

#include "support/colors.hpp"
#include "support/shell.hpp"

namespace gifwright::test {

inline const std::string kMake = "ffmpeg -v error -y -f lavfi -i ";
inline const std::string kBrick = kMake + "color=0xC83C28:s=32x24:d=0.2,format=rgb24 ";
/// Four seconds at 25 fps, in which frame n is gray 2n.
inline const std::string kRamp = kMake + "color=s=32x24:d=4,format=gray,geq=2*N ";
inline const std::string kH264 = " -pix_fmt yuv420p -qp 1 -g 30 ";

inline Pixel middle_of(const Shown& shown, std::size_t frame = 0) {
  return shown.pictures.at(frame)[shown.info.height / 2 * shown.info.width + shown.info.width / 2];
}

/// The ramp's frames, by their numbers, with their times.
using Steps = std::vector<std::pair<int, int>>;

inline Steps steps_of(const Shown& shown) {
  Steps steps;
  for (std::size_t i = 0; i < shown.frames.size(); ++i) {
    steps.emplace_back((to_color(middle_of(shown, i)).green + 1) / 2, shown.frames[i].delay_ms);
  }
  return steps;
}

/// Puts a script of this name first on the PATH of the command that follows. With `stamp` it can
/// announce a frame, which for the ramp has 1152 bytes.
inline std::string with_stand_in(const Shell& shell, const std::string& program,
                                 const std::string& body) {
  shell.put(
      "bin/" + program,
      to_bytes("#!/bin/bash\nstamp() { echo frame:0 pts:$1 pts_time: >&2; }\n" + body + "\n"));
  return "chmod +x bin/*; PATH=$PWD/bin:$PATH; ";
}

}  // namespace gifwright::test
