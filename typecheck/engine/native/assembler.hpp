// The operations that routines are made of. One file for each processor gives their machine code.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "typecheck/engine/native/runtime.hpp"

namespace pi::native {

enum class Label : std::uint32_t {};

/// A value to store somewhere: it gains a reference, unless its slot gives up its own.
struct Stored {
  Slot slot;
  bool is_moved = false;
};

struct Arm {
  Symbol constructor;
  std::size_t fields;
  Label body;                    ///< with the subject a constructor
  std::optional<Label> numeral;  ///< with the subject a numeral, for `Zero` and `Succ`
};

/// Assembles a lambda's routine and those of its thunks. An operation that is given `held` can give up:
/// it then releases those slots and returns null. It throws if the code is too long.
class Assembler {
 public:
  /// Null where there is no assembler for the processor, or no memory for code.
  static std::unique_ptr<Assembler> create(LambdaRoutine& lambda);
  virtual ~Assembler() = default;

  /// The routine's entrances. They end with its inputs in its first slots, each owned.
  virtual void begin(Routine& routine, const Held& inputs) = 0;
  virtual void end(std::size_t slots) = 0;
  /// Makes the code executable and the routines compiled, unless the system refuses.
  virtual void publish() = 0;

  virtual Label new_label() = 0;
  virtual void place(Label label) = 0;
  virtual void go_to(Label label) = 0;

  // These leave a borrowed value in the slot `into`.
  virtual void load(const Value& fixed, Slot into) = 0;
  virtual void load_fields(Slot constructor, std::size_t count, Slot into) = 0;
  virtual void load_null(Slot into) = 0;
  virtual void force(Slot value, Slot into, const Held& held) = 0;

  // These leave an owned one.
  virtual void allocate(Kind kind, const void* shape_or_routine, std::span<const Stored> parts, Slot into,
                        const Held& held) = 0;
  /// `kind` is `function` or `thunk`.
  virtual void close(Kind kind, const Placed& text, Slot into, const Held& held) = 0;
  virtual void stick(const Placed& text, Slot subject, Slot into, const Held& held) = 0;
  /// Also leaves it, borrowed, in the slot after `into`.
  virtual void predecessor(Slot numeral, Slot into, const Held& held) = 0;

  virtual void release(Slot slot) = 0;
  virtual void release_if_any(Slot slot) = 0;
  virtual void spend(std::size_t steps, const Global* running, const Held& held) = 0;

  /// Goes to the first arm that matches an evaluated subject; to `otherwise` for any other constructor or
  /// numeral; and to `stuck` for anything else.
  virtual void match(Slot subject, std::span<const Arm> arms, Label otherwise, Label stuck) = 0;

  // A call hands over its arguments, aims, and then either calls or, having released its slots, jumps.
  virtual void hand_over(std::span<const Stored> arguments) = 0;
  virtual void aim(Entrance& known, Slot target) = 0;
  virtual void aim(Slot head, const Application& application, Slot target) = 0;
  virtual void call(Slot target, Slot into, const Held& held) = 0;
  virtual void jump(Slot target) = 0;

  virtual void retain(Slot slot) = 0;
  /// Returns an owned value that is evaluated, or is a thunk for the walker.
  virtual void give(Slot value) = 0;
  /// Returns the result of an owned value that may be suspended.
  virtual void give_result(Slot value) = 0;
};

}  // namespace pi::native
