#include "app/system/memory_meter.hpp"

#include <cstdlib>
#include <new>

namespace pi::app {
namespace {

constinit thread_local std::size_t heap_bytes = 0;

}  // namespace

std::size_t allocated_bytes() { return heap_bytes + rebound::memory_use().allocated; }

}  // namespace pi::app

#ifndef REBOUND_SYSTEM_ALLOCATOR
void* operator new(std::size_t bytes) {
  void* block = std::malloc(bytes == 0 ? 1 : bytes);
  if (block == nullptr) throw std::bad_alloc();
  pi::app::heap_bytes += bytes;
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { std::free(block); }
#endif
