#include "app/system/memory_meter.hpp"

#include <sys/resource.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <new>
#include <string_view>

namespace pi::app {
namespace {

constinit thread_local std::size_t heap_bytes = 0;

}  // namespace

std::size_t allocated_bytes() { return heap_bytes + rebound::memory_use().allocated; }

std::size_t peak_bytes() {
  constexpr std::size_t kibibyte = 1024;
  constexpr std::string_view field = "VmHWM:";
  // getrusage comes second: its figure includes the process that started this one.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> status(std::fopen("/proc/self/status", "re"),
                                                               std::fclose);
  for (std::array<char, 256> line{};
       status && std::fgets(line.data(), line.size(), status.get()) != nullptr;) {
    if (std::string_view(line.data()).starts_with(field))
      return std::strtoull(line.data() + field.size(), nullptr, 10) * kibibyte;
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::size_t>(usage.ru_maxrss) * kibibyte;
}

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
