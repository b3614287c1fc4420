// A build that finds no Highway puts this folder on its include path. The kernel files then see one
// pass for no vector unit, so they compile only their plain twins, and need no branch of their own.
#pragma once

#define HWY_SCALAR 1
#define HWY_EMU128 2
#define HWY_TARGET HWY_SCALAR
#define HWY_ONCE 1

#define HWY_NAMESPACE no_highway
#define HWY_BEFORE_NAMESPACE() static_assert(true)
#define HWY_AFTER_NAMESPACE() static_assert(true)

#define HWY_INLINE inline __attribute__((always_inline))
#define HWY_RESTRICT __restrict__

#define HWY_CHOOSE_SSE4(name) nullptr
#define HWY_CHOOSE_AVX2(name) nullptr
#define HWY_CHOOSE_NEON(name) nullptr
#define HWY_CHOOSE_WASM(name) nullptr
