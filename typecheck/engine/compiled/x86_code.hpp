// A piece of x86-64 code: its pages, its jumps and its moves of whole words. Those are three quarters of the
// instructions, and Xbyak, which encodes the rest, takes five times as long over them.
#pragma once

#include <sys/mman.h>
#include <unistd.h>
#include <xbyak/xbyak.h>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <rebound/memory.hpp>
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

/// A place to jump to.
struct Mark {
  static constexpr std::size_t nowhere = SIZE_MAX;
  std::size_t offset = nowhere;
};

/// The eight bytes at an offset from a register.
struct Word {
  Xbyak::Reg64 base;
  int offset = 0;
};

class X86Code : public Xbyak::CodeGenerator {
 public:
  explicit X86Code(const Pages& pages) : CodeGenerator(pages.bytes, pages.start) {}

  using CodeGenerator::mov;
  void mov(const Xbyak::Reg64& to, const Word& from) { transfer(0x8B, to, from); }
  void mov(const Word& to, const Xbyak::Reg64& from) { transfer(0x89, from, to); }
  void set(const Xbyak::Reg64& to, std::uint64_t value) {
    const bool is_wide = value > UINT32_MAX;  // a narrow move clears the upper half
    if (is_wide || to.isExtIdx()) put_bytes<std::uint8_t>(0x40 | (is_wide ? 8 : 0) | (to.getIdx() >> 3));
    put_bytes<std::uint8_t>(0xB8 | (to.getIdx() & 7));
    is_wide ? put_bytes<std::uint64_t>(value) : put_bytes<std::uint32_t>(value);
  }

  void put(Mark& mark) const { mark.offset = getSize(); }

  // A mark must stay where it is until `link`.
  using CodeGenerator::jmp;
  void jmp(const Mark& to) { put_bytes<std::uint8_t>(0xE9), add_distance(to, sizeof(std::int32_t)); }
  void call_mark(const Mark& to) { put_bytes<std::uint8_t>(0xE8), add_distance(to, sizeof(std::int32_t)); }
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
      return it.to->offset != Mark::nowhere &&
             (it.bytes > 1 || (distance >= INT8_MIN && distance <= INT8_MAX));
    });
  }

 private:
  /// The last bytes of a jump, which count from its end.
  struct Distance {
    const Mark* to;
    std::size_t end, bytes;
  };

  /// The low bytes of `value`, as many as a `Bytes` has.
  template <class Bytes> [[gnu::always_inline]] void put_bytes(std::integral auto value) {
    const auto bytes = static_cast<Bytes>(value);
    const std::size_t start = getSize();
    setSize(start + sizeof(bytes));  // which throws if there is no room
    std::memcpy(top_ + start, &bytes, sizeof(bytes));
  }

  /// REX.W, the operation, ModRM, a SIB byte where the base is rsp or r12, and the offset.
  void transfer(int operation, const Xbyak::Reg64& reg, const Word& word) {
    const int base = word.base.getIdx();
    const bool is_near = word.offset >= INT8_MIN && word.offset <= INT8_MAX;
    put_bytes<std::uint16_t>(0x48 | (reg.getIdx() >> 3 << 2) | (base >> 3) | (operation << 8));
    put_bytes<std::uint8_t>((is_near ? 0x40 : 0x80) | ((reg.getIdx() & 7) << 3) | (base & 7));
    if ((base & 7) == Xbyak::Operand::RSP) put_bytes<std::uint8_t>(0x24);
    is_near ? put_bytes<std::uint8_t>(word.offset) : put_bytes<std::uint32_t>(word.offset);
  }

  void jump_if(int condition, const Mark& to, LabelType reach) {
    if (reach == T_SHORT) return put_bytes<std::uint8_t>(0x70 | condition), add_distance(to, 1);
    put_bytes<std::uint16_t>(0x0F | ((0x80 | condition) << 8)), add_distance(to, sizeof(std::int32_t));
  }

  void add_distance(const Mark& to, std::size_t bytes) {
    setSize(getSize() + bytes);
    distances_.push_back({&to, getSize(), bytes});
  }

  std::vector<Distance, rebound::PoolAllocator<Distance>> distances_;
};

}  // namespace pi::compiled
