// The instructions that X86Code encodes itself, against Xbyak's encoding of the same.
#include "tests/support/catch.hpp"
#include "typecheck/engine/compiled/x86_code.hpp"

namespace pi::compiled {
namespace {

using Xbyak::CodeGenerator;

std::vector<std::uint8_t> bytes_of(const CodeGenerator& code) {
  return {code.getCode(), code.getCode() + code.getSize()};
}

struct Both {
  Pages pages;
  X86Code ours{pages};
  CodeGenerator theirs{Pages::most_code_bytes, Xbyak::DontSetProtectRWE};

  bool agree() { return ours.link() && bytes_of(ours) == bytes_of(theirs); }
};

constexpr int registers = 16;

}  // namespace

TEST_CASE("words are loaded and stored through any register, at any offset") {
  Both code;
  for (int pair = 0; pair < registers * registers; ++pair) {
    const Xbyak::Reg64 reg(pair / registers);
    const Xbyak::Reg64 base(pair % registers);
    for (const int offset : {-129, -128, -8, 8, 127, 128, 70'000}) {
      code.ours.mov(reg, Word{base, offset});
      code.theirs.mov(reg, code.theirs.qword[base + offset]);
      code.ours.mov(Word{base, offset}, reg);
      code.theirs.mov(code.theirs.qword[base + offset], reg);
    }
  }
  CHECK(code.agree());
}

TEST_CASE("any register is set to a narrow or a wide constant") {
  Both code;
  for (int reg = 0; reg < registers; ++reg) {
    for (const std::uint64_t value :
         {0x0ULL, 0x8000'0000ULL, 0xFFFF'FFFFULL, 0x1'0000'0000ULL, 0x7FFF'1234'5678ULL}) {
      code.ours.set(Xbyak::Reg64(reg), value);
      code.theirs.mov(Xbyak::Reg64(reg), value);
    }
  }
  CHECK(code.agree());
}

TEST_CASE("jumps go backwards and forwards") {
  const auto write = [](auto& code, auto& back, auto& ahead, auto put) {
    put(back);
    for (const auto reach : {CodeGenerator::T_SHORT, CodeGenerator::T_NEAR}) {
      code.jb(back, reach), code.jae(ahead, reach), code.je(back, reach), code.jz(ahead, reach);
      code.jne(back, reach), code.jnz(ahead, reach), code.jbe(back, reach), code.js(ahead, reach);
    }
    put(ahead);
  };
  Both code;
  std::array<Mark, 2> marks;
  std::array<Xbyak::Label, 2> labels;
  write(code.ours, marks[0], marks[1], [&](Mark& mark) { code.ours.put(mark); });
  write(code.theirs, labels[0], labels[1], [&](Xbyak::Label& label) { code.theirs.L(label); });
  code.ours.jmp(marks[0]), code.ours.call_mark(marks[1]);
  code.theirs.jmp(labels[0], CodeGenerator::T_NEAR), code.theirs.call(labels[1]);
  CHECK(code.agree());
}

TEST_CASE("a jump that has no mark, or does not reach it, is refused") {
  const Pages pages;
  X86Code code(pages);
  Mark mark;
  code.je(mark, CodeGenerator::T_SHORT);
  CHECK_FALSE(code.link());
  code.nop(INT8_MAX);
  code.put(mark);
  CHECK(code.link());
  code.nop();
  code.put(mark);
  CHECK_FALSE(code.link());
}

}  // namespace pi::compiled
