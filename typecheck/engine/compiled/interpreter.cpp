// Runs bytecode. Frames are in the pool, so a recursion is as deep as memory allows even where the call stack
// is small, as a browser's is.
#include <algorithm>

#include "typecheck/engine/compiled/bytecode.hpp"

namespace pi::compiled::bytecode {
namespace {

Cell* enter_from_outside(Entrance* entrance) noexcept;

Entrance* entrance_of(const Call& call) { return call.routine->bytecode->entrance; }

Entrance* hand_over_unshared(Call& call) {
  const std::size_t count = call.count;
  Cell** inputs = call.routine->machine->handed_over(count);
  for (std::size_t i = 0; i < count; ++i) inputs[i] = call.inputs()[i];
  Entrance* entrance = entrance_of(call);
  rebound::deallocate(&call, Call::bytes(count));
  return entrance;
}

/// Machine code and bytecode meet where memory for the first has run out.
bool is_interpreted_call(const Cell& cell) {
  return cell.kind == Kind::call && cell.as<Call>().routine->bytecode != nullptr;
}

/// The slots of a routine are stored after it.
struct Frame {
  Frame* caller;
  std::size_t bytes;
  // What it does with the result of its callee
  const Instruction* next;
  const Held* held;
  Cell* thunk;  ///< takes the result, if there is one; otherwise the slot does
  Slot into;

  Cell*& operator[](Slot slot) { return slots()[position_of(slot)]; }
  Cell** slots() { return reinterpret_cast<Cell**>(this + 1); }
};

/// One run, from an entrance to its result. Each operation gives the next, or null at the end.
class Interpreter {
 public:
  explicit Interpreter(Machine& machine) : machine_(machine) {}

  [[gnu::flatten]] Cell* run(Entrance* entrance) {
    for (Next next = enter(entrance); next != nullptr;)
      next = boost::variant2::visit([&](const auto& it) { return perform(it, next); }, next->operation);
    return result_;
  }

 private:
  using Next = const Instruction*;

  Cell*& at(Slot slot) { return (*frame_)[slot]; }

  Cell* stored(Stored value) {
    Cell* cell = at(value.slot);
    cell->references += value.is_moved ? 0 : 1;
    return cell;
  }

  void* allocate(std::size_t bytes) {
    return without_throwing(machine_, [&] { return rebound::allocate(bytes); });
  }

  // Calls and returns

  Next enter(Entrance* entrance) {
    if (entrance->enter != enter_from_outside) return deliver(entrance->enter(entrance));
    const Body& body = *static_cast<Routine*>(entrance)->bytecode;
    const std::size_t count = static_cast<Routine*>(entrance)->inputs;
    Cell** inputs = machine_.handed_over(count);
    const std::size_t bytes = sizeof(Frame) + body.slots * sizeof(Value);
    auto* frame = static_cast<Frame*>(allocate(bytes));
    if (frame == nullptr) [[unlikely]] {
      release_all({inputs, count});
      return deliver(nullptr);
    }
    frame->caller = std::exchange(frame_, frame);
    frame->bytes = bytes;
    for (std::size_t i = 0; i < count; ++i) frame->slots()[i] = inputs[i];
    return *body.start;
  }

  void leave() {
    Frame* finished = std::exchange(frame_, frame_->caller);
    rebound::deallocate(finished, finished->bytes);
  }

  void await(Next next, const Held* held, Slot into, Cell* thunk = nullptr) {
    frame_->next = next;
    frame_->held = held;
    frame_->into = into;
    frame_->thunk = thunk;
  }

  /// Gives what a routine has returned to the frame that waits for it.
  Next deliver(Cell* result) {
    if (frame_ == nullptr) {
      result_ = result;
      return nullptr;
    }
    if (result != nullptr && result->kind == Kind::thunk) [[unlikely]]
      result = walk(&machine_, result);
    if (result == nullptr) [[unlikely]]
      return give_up(frame_->held);
    if (frame_->thunk == nullptr) {
      at(frame_->into) = result;
    } else {
      record_result(*frame_->thunk, Value::adopt(result));
    }
    return frame_->next;
  }

  Next give_up(const Held* held) {
    for (; frame_ != nullptr; held = frame_ == nullptr ? nullptr : frame_->held) {
      abandon(held, frame_->slots());
      leave();
    }
    return nullptr;
  }

  Next accept(Cell* made, Slot into, const Held* held, Next self) {
    at(into) = made;
    return made == nullptr ? give_up(held) : self + 1;
  }

  /// Runs a suspended value, which `held` keeps alive, and then `again`.
  Next run_and_retry(Cell* suspended, const Held* held, Next again) {
    if (!is_interpreted_call(*suspended))
      return force(&machine_, suspended) == nullptr ? give_up(held) : again;
    await(again, held, Slot::none, suspended);
    hand_over_shared(suspended->as<Call>());
    return enter(entrance_of(suspended->as<Call>()));
  }

  /// Null if it has not been run.
  static Cell* result_of(Cell* value) {
    if (!value->is_suspended()) return value;
    if (value->kind == Kind::evaluated) return value->as<Evaluated>().result.get();
    return value->kind == Kind::folded ? value->as<Folded>().result.get() : nullptr;
  }

  // The operations

  static Next perform(const GoTo& it, Next /*self*/) { return *it.next; }
  Next perform(const Load& it, Next self) { return at(it.into) = it.fixed->get(), self + 1; }
  Next perform(const LoadNull& it, Next self) { return at(it.into) = nullptr, self + 1; }
  Next perform(const Retain& it, Next self) { return ++at(it.value)->references, self + 1; }
  Next perform(const Release& it, Next self) { return Value::adopt(at(it.value)), self + 1; }

  Next perform(const LoadFields& it, Next self) {
    const Value* fields = at(it.constructor)->as<Compound>().fields().data();
    Cell** into = &at(it.into);
    for (std::size_t i = 0, count = it.count; i < count; ++i) into[i] = fields[i].get();
    return self + 1;
  }

  Next perform(const Force& it, Next self) {
    Cell* value = at(it.value);
    if (Cell* result = result_of(value)) return at(it.into) = result, self + 1;
    if (it.others == nullptr || !is_interpreted_call(*value) || value->references != 1)
      return run_and_retry(value, it.held, self);
    await(self, it.others, it.value);
    return enter(hand_over_unshared(value->as<Call>()));
  }

  Next perform(const Allocate& it, Next self) {
    const std::size_t count = it.count;
    void* room = allocate(Call::bytes(count));
    if (room == nullptr) [[unlikely]]
      return give_up(it.held);
    // A constructor has the layout of a call.
    auto* made = new (room) Call{Cell(it.kind, count), static_cast<const Routine*>(it.head)};
    for (std::size_t i = 0; i < count; ++i) made->inputs()[i] = stored(it.parts[i]);
    at(it.into) = made;
    return self + 1;
  }

  Next perform(const Close& it, Next self) {
    const auto make = it.kind == Kind::function ? make_function : make_thunk;
    return accept(make(&machine_, it.text, frame_->slots()), it.into, it.held, self);
  }

  Next perform(const Stick& it, Next self) {
    return accept(make_stuck_case(&machine_, it.text, frame_->slots(), at(it.subject)), it.into, it.held,
                  self);
  }

  Next perform(const Predecessor& it, Next self) {
    Cell* made = without_throwing(machine_, [&] { return Constructed(*at(it.numeral))[0].release(); });
    at(slot_at(position_of(it.into) + 1)) = made;
    return accept(made, it.into, it.held, self);
  }

  Next perform(const TakeApart& it, Next self) {
    Cell* value = at(it.value);
    if (value->references == 1 && value->kind == Kind::constructor) {
      free_without_fields(value);
      for (std::size_t i = it.kept; i < it.count; ++i) Value::adopt(at(it.fields[i]));
    } else {
      for (std::size_t i = 0; i < it.kept; ++i) ++at(it.fields[i])->references;
      Value::adopt(value);
    }
    return self + 1;
  }

  Next perform(const Spend& it, Next self) {
    machine_.budget.fuel() -= it.steps;
    return machine_.budget.fuel() >= 0 || refuel(&machine_, it.running) ? self + 1 : give_up(it.held);
  }

  Next perform(const Choose& it, Next /*self*/) {
    constexpr std::size_t few = 8;
    const Cell& subject = *at(it.subject);
    const Choices& choices = *it.choices;
    if (subject.kind == Kind::numeral)
      return subject.as<Number>().value == 0 ? *choices.zero : *choices.successor;
    if (subject.kind != Kind::constructor) return *choices.stuck;
    const Symbol name = subject.as<Compound>().shape->name;
    auto arm = choices.arms.begin();
    const auto end = choices.arms.end();
    if (end - arm > std::ptrdiff_t{few}) [[unlikely]]
      arm = std::partition_point(
          arm, end, [&](const Choice& each) { return hash_value(each.constructor) < hash_value(name); });
    while (arm != end && arm->constructor != name) ++arm;
    return arm != end && arm->fields == subject.count ? *arm->body : *choices.otherwise;
  }

  Next perform(const RequireRefl& it, Next self) {
    return at(it.proof)->kind == Kind::refl ? self + 1 : *it.stuck;
  }

  Next perform(const HandOver& it, Next self) {
    const std::size_t count = it.count;
    Cell** inputs = machine_.handed_over(count);
    for (std::size_t i = 0; i < count; ++i) inputs[i] = stored(it.arguments[i]);
    return self + 1;
  }

  // A slot holds the entrance for a moment.
  Next perform(const Aim& it, Next self) {
    at(it.target) = reinterpret_cast<Cell*>(aim(&machine_, at(it.head), it.application));
    return self + 1;
  }
  Entrance* aimed_at(Target target) {
    return target.known != nullptr ? target.known : reinterpret_cast<Entrance*>(at(target.slot));
  }

  Next perform(const Enter& it, Next self) {
    await(self + 1, it.held, it.into);
    return enter(aimed_at(it.target));
  }

  Next perform(const Jump& it, Next /*self*/) {
    Entrance* entrance = aimed_at(it.target);
    leave();
    return enter(entrance);
  }

  Next perform(const Repeat& it, Next /*self*/) {
    const std::size_t count = it.count;
    Cell** inputs = machine_.handed_over(count);
    for (std::size_t i = 0; i < count; ++i) inputs[i] = at(it.inputs[i]);
    for (std::size_t i = 0; i < count; ++i) frame_->slots()[i] = inputs[i];
    return *it.start;
  }

  Next perform(const Give& it, Next /*self*/) {
    Cell* result = at(it.value);
    leave();
    return deliver(result);
  }

  Next perform(const GiveResult& it, Next self) {
    Cell* value = at(it.value);
    if (is_interpreted_call(*value) && value->references != 1) return run_and_retry(value, it.held, self);
    leave();
    if (is_interpreted_call(*value)) return enter(hand_over_unshared(value->as<Call>()));
    return deliver(value->is_suspended() ? finish(&machine_, value) : value);
  }

  Machine& machine_;
  Frame* frame_ = nullptr;
  Cell* result_ = nullptr;
};

Cell* enter_from_outside(Entrance* entrance) noexcept {
  Machine& machine = *entrance->machine;
  if (!rebound::stack_is_low()) [[likely]]
    return Interpreter(machine).run(entrance);
  const std::size_t count = static_cast<Routine*>(entrance)->inputs;
  release_all({machine.handed_over(count), count});
  note_stack_is_low(&machine);
  return nullptr;
}

Cell* consume_from_outside(Cell* call) noexcept {
  Entrance* entrance = hand_over_unshared(call->as<Call>());
  return entrance->enter(entrance);
}

Cell* force_from_outside(Cell* call) noexcept { return force_through(entrance_of(call->as<Call>()), call); }

}  // namespace

void install(Routine& routine, const Body& body) {
  routine.bytecode = &body;
  routine.enter = enter_from_outside;
  routine.force = force_from_outside;
  routine.consume = consume_from_outside;
}

}  // namespace pi::compiled::bytecode
