// A piece of x86-64 code: its pages, and the jumps inside it. Xbyak encodes all other instructions.
#pragma once

#include <sys/mman.h>
#include <unistd.h>
#include <xbyak/xbyak.h>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace pi::compiled {

/// Code is written while they are not executable, and runs once they are not writable.
struct Pages {
  static constexpr std::size_t most_code_bytes = std::size_t{1} << 20;

  void* start = mmap(nullptr, most_code_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  std::size_t bytes = most_code_bytes;

  Pages() = default;
  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;
  ~Pages() {
    if (start != MAP_FAILED) munmap(start, bytes);
  }

  bool make_executable(std::size_t used) {
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    const std::size_t kept = (used + page - 1) / page * page;
    if (kept < bytes && munmap(static_cast<std::byte*>(start) + kept, bytes - kept) == 0) bytes = kept;
    return mprotect(start, bytes, PROT_READ | PROT_EXEC) == 0;
  }
};

/// A place to jump to. Xbyak's own labels, which it keeps in hash tables, took a third of the time to compile.
struct Mark {
  static constexpr std::size_t nowhere = SIZE_MAX;
  std::size_t offset = nowhere;
};

class X86Code : public Xbyak::CodeGenerator {
 public:
  explicit X86Code(const Pages& pages) : CodeGenerator(pages.bytes, pages.start) {}

  void put(Mark& mark) const { mark.offset = getSize(); }

  // A mark must stay where it is until `link`.
  using CodeGenerator::jmp;
  void jmp(const Mark& to) { db(0xE9), add_distance(to, sizeof(std::int32_t)); }
  void call_mark(const Mark& to) { db(0xE8), add_distance(to, sizeof(std::int32_t)); }
  void jb(const Mark& to, LabelType reach = T_NEAR) { jump_if(0x2, to, reach); }
  void jae(const Mark& to, LabelType reach = T_NEAR) { jump_if(0x3, to, reach); }
  void je(const Mark& to, LabelType reach = T_NEAR) { jump_if(0x4, to, reach); }
  void jz(const Mark& to, LabelType reach = T_NEAR) { je(to, reach); }
  void jne(const Mark& to, LabelType reach = T_NEAR) { jump_if(0x5, to, reach); }
  void jnz(const Mark& to, LabelType reach = T_NEAR) { jne(to, reach); }
  void jbe(const Mark& to, LabelType reach = T_NEAR) { jump_if(0x6, to, reach); }
  void js(const Mark& to, LabelType reach = T_NEAR) { jump_if(0x8, to, reach); }

  /// Writes the distances of all jumps. False if one has nowhere to go, or does not reach.
  bool link() {
    return std::ranges::all_of(distances_, [&](const Distance& it) {
      const auto distance = static_cast<std::int64_t>(it.to->offset - it.end);
      rewrite(it.end - it.bytes, static_cast<std::uint64_t>(distance), it.bytes);
      return it.to->offset != Mark::nowhere && (it.bytes > 1 || (distance >= INT8_MIN && distance <= INT8_MAX));
    });
  }

 private:
  /// The last bytes of a jump, which count from its end.
  struct Distance {
    const Mark* to;
    std::size_t end, bytes;
  };

  void jump_if(int condition, const Mark& to, LabelType reach) {
    if (reach == T_SHORT) return db(0x70 | condition), add_distance(to, 1);
    db(0x0F), db(0x80 | condition), add_distance(to, sizeof(std::int32_t));
  }

  void add_distance(const Mark& to, std::size_t bytes) {
    setSize(getSize() + bytes);
    distances_.push_back({&to, getSize(), bytes});
  }

  std::vector<Distance> distances_;
};

}  // namespace pi::compiled
