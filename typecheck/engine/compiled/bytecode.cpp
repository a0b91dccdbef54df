#include "typecheck/engine/compiled/bytecode.hpp"

#include <algorithm>
#include <deque>

namespace pi::compiled {
namespace bytecode {
namespace {

struct Program {
  std::vector<Instruction> code;
  std::vector<std::pair<Routine*, Body>> bodies;
  // What the instructions point to. A deque leaves its elements where they are.
  std::deque<const Instruction*> labels;
  std::deque<Choices> choices;
  std::deque<Sequence<Stored>> stores;
  std::deque<Sequence<Slot>> slots;
};

class Writer final : public Assembler {
 public:
  explicit Writer(LambdaRoutine& lambda) : lambda_(lambda) {}

  void begin(Routine& routine, const Held& /*inputs*/) override {
    const Label start = new_label();
    place(start);
    program_->bodies.emplace_back(&routine, Body{&routine, destination(start)});
  }

  void end(std::size_t slots) override { program_->bodies.back().second.slots = slots; }
  void forward(Routine& thunk, Entrance& callee) override {
    program_->bodies.emplace_back(&thunk, Body{&callee});
  }

  void publish() override {
    lambda_.parts.push_back(program_);
    for (std::size_t i = 0; i < places_.size(); ++i) program_->labels[i] = program_->code.data() + places_[i];
    for (const auto& [routine, body] : program_->bodies) install(*routine, body);
  }

  Label new_label() override {
    program_->labels.emplace_back();
    places_.emplace_back();
    return static_cast<Label>(places_.size() - 1);
  }
  void place(Label label) override { places_[static_cast<std::size_t>(label)] = program_->code.size(); }
  void go_to(Label label) override { emit(GoTo{destination(label)}); }

  void load(const Value& fixed, Slot into) override { emit(Load{into, &fixed}); }
  void load_fields(Slot constructor, std::size_t count, Slot into) override {
    if (count > 0) emit(LoadFields{constructor, into, static_cast<std::uint16_t>(count)});
  }
  void load_null(Slot into) override { emit(LoadNull{into}); }
  void force(Slot value, Slot into, const Held& held, const Held* others) override {
    emit(Force{value, into, &held, others});
  }

  void allocate(Kind kind, const void* shape_or_routine, std::span<const Stored> parts, Slot into,
                const Held& held) override {
    emit(Allocate{into, kind, static_cast<std::uint8_t>(parts.size()), shape_or_routine, copy(parts), &held});
  }
  void close(Kind kind, const Placed& text, Slot into, const Held& held) override {
    emit(Close{into, kind, &text, &held});
  }
  void stick(const Placed& text, Slot subject, Slot into, const Held& held) override {
    emit(Stick{into, subject, &text, &held});
  }
  void predecessor(Slot numeral, Slot into, const Held& held) override {
    emit(Predecessor{numeral, into, &held});
  }

  void retain(Slot slot) override { emit(Retain{slot}); }
  void release(Slot slot) override { emit(Release{slot}); }
  void release_if_any(Slot slot) override { emit(Release{slot}); }
  void take_apart(Slot value, std::span<const Slot> kept, std::span<const Slot> dropped) override {
    Sequence<Slot>& fields = program_->slots.emplace_back(kept.begin(), kept.end());
    fields.insert(fields.end(), dropped.begin(), dropped.end());
    emit(TakeApart{value, static_cast<std::uint16_t>(kept.size()), static_cast<std::uint16_t>(fields.size()),
                   fields.data()});
  }
  void spend(std::size_t steps, const Global* running, const Held& held) override {
    emit(Spend{static_cast<std::uint32_t>(steps), running, &held});
  }

  void match(Slot subject, std::span<const Arm> arms, Label otherwise, Label stuck) override {
    Choices& choices =
        program_->choices.emplace_back(Choices{{},
                                               destination(label_for_numeral(arms, 0, otherwise)),
                                               destination(label_for_numeral(arms, 1, otherwise)),
                                               destination(otherwise),
                                               destination(stuck)});
    for (const Arm& arm : by_address(arms))
      choices.arms.push_back({arm.constructor, arm.fields, destination(arm.body)});
    emit(Choose{subject, &choices});
  }
  void require_refl(Slot proof, Label stuck) override { emit(RequireRefl{proof, destination(stuck)}); }

  void hand_over(std::span<const Stored> arguments) override {
    emit(HandOver{static_cast<std::uint32_t>(arguments.size()), copy(arguments)});
  }
  void aim(Slot head, const Application& application, Slot target) override {
    emit(Aim{head, target, &application});
  }
  void call(Target target, Slot into, const Held& held) override { emit(Enter{into, target, &held}); }
  void jump(Target target) override { emit(Jump{target}); }
  void repeat(std::span<const Slot> inputs) override {
    emit(Repeat{static_cast<std::uint32_t>(inputs.size()),
                program_->slots.emplace_back(inputs.begin(), inputs.end()).data(),
                program_->bodies.back().second.start});
  }

  void give(Slot value) override { emit(Give{value}); }
  void give_result(Slot value) override { emit(GiveResult{value, &program_->slots.emplace_back(1, value)}); }

 private:
  template <class Operation> void emit(Operation operation) {
    constexpr std::size_t most_instructions = 100'000;
    if (program_->code.size() == most_instructions) throw std::length_error("too many instructions");
    program_->code.push_back({operation});
  }

  Destination destination(Label label) const { return &program_->labels[static_cast<std::size_t>(label)]; }
  const Stored* copy(std::span<const Stored> values) {
    return program_->stores.emplace_back(values.begin(), values.end()).data();
  }

  LambdaRoutine& lambda_;
  std::shared_ptr<Program> program_ = std::make_shared<Program>();
  std::vector<std::size_t> places_;  ///< of the labels
};

}  // namespace
}  // namespace bytecode

std::unique_ptr<Assembler> bytecode_assembler(LambdaRoutine& lambda) {
  return std::make_unique<bytecode::Writer>(lambda);
}

}  // namespace pi::compiled
