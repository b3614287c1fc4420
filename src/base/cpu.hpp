// Which set of kernels to run.
#pragma once

#include <array>
#include <cstdint>

namespace gifwright {

/// `plain` is portable C++: the twin that every vector kernel is tested against.
enum class Target : std::uint8_t { plain, sse4, avx2, neon, wasm };

/// From the slowest to the fastest.
inline constexpr std::array kTargets{Target::plain, Target::sse4, Target::avx2, Target::neon,
                                     Target::wasm};

bool cpu_runs(Target target);
Target best_target();

}  // namespace gifwright
