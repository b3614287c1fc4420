#include "memory/heap.hpp"

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

gifwright::test::Heap gifwright::test::heap;

namespace {

using gifwright::test::heap;

void* take(std::size_t size, std::align_val_t alignment = std::align_val_t{16}) {
  void* memory = nullptr;
  if (++heap.allocations == heap.failing ||
      posix_memalign(&memory, static_cast<std::size_t>(alignment),
                     std::max<std::size_t>(size, 1)) != 0) {
    throw std::bad_alloc();
  }
  const std::int64_t live = heap.live_bytes +=
      static_cast<std::int64_t>(malloc_usable_size(memory));
  heap.peak_bytes = std::max(heap.peak_bytes.load(), live);
  return memory;
}

void give_back(void* memory) {
  if (memory) heap.live_bytes -= static_cast<std::int64_t>(malloc_usable_size(memory));
  std::free(memory);
}

}  // namespace

void* operator new(std::size_t size) { return take(size); }
void* operator new[](std::size_t size) { return take(size); }
void* operator new(std::size_t size, std::align_val_t alignment) { return take(size, alignment); }
void operator delete(void* memory) noexcept { give_back(memory); }
void operator delete[](void* memory) noexcept { give_back(memory); }
void operator delete(void* memory, std::size_t) noexcept { give_back(memory); }
void operator delete[](void* memory, std::size_t) noexcept { give_back(memory); }
void operator delete(void* memory, std::align_val_t) noexcept { give_back(memory); }
void operator delete(void* memory, std::size_t, std::align_val_t) noexcept { give_back(memory); }
