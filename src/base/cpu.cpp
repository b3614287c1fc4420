#include "base/cpu.hpp"

namespace gifwright {

bool cpu_runs(Target target) {
#if defined(__x86_64__)
  // These are the features that Highway compiles each target with.
  const bool sse4 = __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("aes") &&
                    __builtin_cpu_supports("pclmul");
  if (target == Target::sse4) return sse4;
  if (target == Target::avx2) {
    return sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
  }
#elif defined(__aarch64__)
  if (target == Target::neon) return true;
#elif defined(__wasm_simd128__)
  if (target == Target::wasm) return true;
#endif
  return target == Target::plain;
}

Target best_target() {
  for (const Target target : {Target::wasm, Target::neon, Target::avx2, Target::sse4}) {
    if (cpu_runs(target)) return target;
  }
  return Target::plain;
}

}  // namespace gifwright
