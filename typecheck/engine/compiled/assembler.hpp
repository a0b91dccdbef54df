// The operations that routines are made of. x86_64.cpp gives their machine code, and bytecode.cpp a form
// that runs anywhere.
#pragma once

#include <algorithm>
#include <deque>
#include <memory>
#include <optional>
#include <span>

#include "typecheck/engine/compiled/runtime.hpp"

namespace pi::compiled {

/// Its entries stay where they are.
template <class T> using Queue = std::deque<T, rebound::PoolAllocator<T>>;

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

/// Where a numeral goes that has so many fields: none if it is zero, and otherwise one.
inline Label label_for_numeral(std::span<const Arm> arms, std::size_t fields, Label otherwise) {
  const auto arm =
      std::ranges::find_if(arms, [&](const Arm& it) { return it.numeral && it.fields == fields; });
  return arm == arms.end() ? otherwise : arm->numeral.value_or(otherwise);
}

/// The first arm for each constructor, in an order for binary search.
inline std::vector<Arm> by_address(std::span<const Arm> arms) {
  std::vector<Arm> sorted(arms.begin(), arms.end());
  std::ranges::stable_sort(sorted, {}, [](const Arm& arm) { return hash_value(arm.constructor); });
  sorted.erase(std::ranges::unique(sorted, {}, &Arm::constructor).begin(), sorted.end());
  return sorted;
}

/// Where a call leads: to an entrance that is known, or else to the one in a slot.
struct Target {
  Entrance* known = nullptr;
  Slot slot = Slot::none;
};

/// Assembles a lambda's routine and those of its thunks. An operation that is given `held` can give up:
/// it then releases those slots and returns null. It throws if the code is too long.
class Assembler {
 public:
  virtual ~Assembler() = default;

  /// The routine's entrances. They end with its inputs in its first slots, each owned.
  virtual void begin(Routine& routine, const Held& inputs) = 0;
  virtual void end(std::size_t slots) = 0;
  /// The whole routine of a thunk whose inputs are the arguments of `callee`.
  virtual void forward(Routine& thunk, Entrance& callee) = 0;
  /// Makes the routines compiled, unless the system refuses.
  virtual void publish() = 0;

  virtual Label new_label() = 0;
  virtual void place(Label label) = 0;
  virtual void go_to(Label label) = 0;

  // These leave a borrowed value in the slot `into`.
  virtual void load(const Value& fixed, Slot into) = 0;
  virtual void load_fields(Slot constructor, std::size_t count, Slot into) = 0;
  virtual void load_null(Slot into) = 0;
  /// With `others`, which is `held` without `value`, that slot is owned. A call that nothing else holds then
  /// needs no update: its result replaces it in the slot.
  virtual void force(Slot value, Slot into, const Held& held, const Held* others) = 0;

  // These leave an owned one.
  virtual void allocate(Kind kind, const void* shape_or_routine, std::span<const Stored> parts, Slot into,
                        const Held& held) = 0;
  /// `kind` is `function` or `thunk`.
  virtual void close(Kind kind, const Placed& text, Slot into, const Held& held) = 0;
  virtual void stick(const Placed& text, Slot subject, Slot into, const Held& held) = 0;
  /// Also leaves it, borrowed, in the slot after `into`.
  virtual void predecessor(Slot numeral, Slot into, const Held& held) = 0;

  virtual void retain(Slot slot) = 0;
  virtual void release(Slot slot) = 0;
  virtual void release_if_any(Slot slot) = 0;
  /// Retains the `kept` fields of a value that has been matched, and releases it. A constructor that nothing
  /// else holds hands them over instead, and its cell is the next to be allocated.
  virtual void take_apart(Slot value, std::span<const Slot> kept, std::span<const Slot> dropped) = 0;
  virtual void spend(std::size_t steps, const Global* running, const Held& held) = 0;

  /// Goes to the first arm that matches an evaluated subject; to `otherwise` for any other constructor or
  /// numeral; and to `stuck` for anything else.
  virtual void match(Slot subject, std::span<const Arm> arms, Label otherwise, Label stuck) = 0;
  virtual void require_refl(Slot proof, Label stuck) = 0;

  // A call hands over its arguments, aims if it must, and then calls or, having released its slots, jumps.
  virtual void hand_over(std::span<const Stored> arguments) = 0;
  virtual void aim(Slot head, const Application& application, Slot target) = 0;
  virtual void call(Target target, Slot into, const Held& held) = 0;
  virtual void jump(Target target) = 0;
  /// Starts this routine again, with a reference to each of these values for its inputs.
  virtual void repeat(std::span<const Slot> inputs) = 0;

  /// Returns an owned value that is evaluated, or is a thunk for the walker.
  virtual void give(Slot value) = 0;
  /// Returns the result of an owned value that may be suspended.
  virtual void give_result(Slot value) = 0;
};

/// Null where there is none for the processor, or no memory for code.
std::unique_ptr<Assembler> machine_code_assembler(LambdaRoutine& lambda);
std::unique_ptr<Assembler> bytecode_assembler(LambdaRoutine& lambda);

}  // namespace pi::compiled
