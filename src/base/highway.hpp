// Include this before <hwy/foreach_target.h>, which compiles a kernel file once for each target.
// We pick among the results ourselves: Highway's own dispatch lives in libhwy.so, and loading that
// costs a process more time than decoding a small GIF does.
#pragma once

#include "base/cpu.hpp"

#define HWY_DISABLED_TARGETS \
  (~(HWY_AVX2 | HWY_SSE4 | HWY_NEON | HWY_WASM | HWY_EMU128 | HWY_SCALAR))
#define HWY_IS_DEBUG_BUILD 0  // Its assertions would call into libhwy.so.

/// Whether the pass at hand is for a real vector unit. Elsewhere the plain twins serve.
#define GW_VECTOR_PASS (HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128)

/// The kernel table called `name` in the namespace of `target`, or else `plain`.
#define GW_KERNELS(target, name, plain)                                                            \
  pick_kernels(target, plain, HWY_CHOOSE_SSE4(name), HWY_CHOOSE_AVX2(name), HWY_CHOOSE_NEON(name), \
               HWY_CHOOSE_WASM(name))

namespace gifwright {

template <class Kernels>
const Kernels& pick_kernels(Target target, const Kernels& plain, const decltype(&plain) sse4,
                            const decltype(&plain) avx2, const decltype(&plain) neon,
                            const decltype(&plain) wasm) {
  const std::array tables{&plain, sse4, avx2, neon, wasm};
  const Kernels* table = tables[static_cast<std::size_t>(target)];
  return table ? *table : plain;
}

}  // namespace gifwright
