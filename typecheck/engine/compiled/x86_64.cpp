// The operations of a routine, for x86-64 under the System V calling convention.
//
// Slot i is at rsp + 8 i. No register lives from one operation to the next, except that rax may still hold
// the slot that was last written. The code holds the addresses of its machine and of its thread's pool.
#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>

#include "typecheck/engine/compiled/assembler.hpp"
#include "typecheck/engine/compiled/x86_code.hpp"

namespace pi::compiled {
namespace {

/// Each takes a memory mapping, of which a process has some 65,000.
constexpr std::size_t most_lambdas = 10'000;

/// Where the code finds the members of a cell.
namespace at {
constexpr int kind = offsetof(Cell, kind);
constexpr int spare = offsetof(Cell, spare);
constexpr int count = offsetof(Cell, count);
constexpr int first = sizeof(Cell);  // a shape, a routine, a result or a number
constexpr int parts = sizeof(Call);  // fields or inputs
constexpr int folded_result = first + sizeof(Closure);
constexpr int function_routine = first + sizeof(Closure);
constexpr int function_arguments = sizeof(Function);
constexpr int force = sizeof(Entrance);
constexpr int consume = force + sizeof(void*);
constexpr int plain_inputs = consume + sizeof(void*) + sizeof(Routine::inputs);
}  // namespace at

static_assert(offsetof(Cell, references) == 0 && sizeof(Cell) == 8 && sizeof(Compound) == at::parts);
static_assert(sizeof(Function) == at::function_routine + sizeof(void*) && offsetof(Entrance, enter) == 0);
static_assert(sizeof(Folded) == at::folded_result + 2 * sizeof(void*) && sizeof(Symbol) == sizeof(void*));

constexpr std::uint32_t code_of(Kind kind) { return static_cast<std::uint32_t>(kind); }
constexpr int words(std::size_t count) { return static_cast<int>(count * sizeof(void*)); }

/// The first word of a cell that has one reference.
constexpr std::uint64_t header(Kind kind, std::size_t count, std::size_t spare = 0) {
  return std::uint64_t{1} | std::uint64_t{code_of(kind)} << 8 * at::kind |
         std::uint64_t{spare} << 8 * at::spare | std::uint64_t{count} << 8 * at::count;
}

class X86Assembler final : public Assembler, X86Code {
 public:
  X86Assembler(LambdaRoutine& lambda, std::shared_ptr<Pages> pages)
      : X86Code(*pages), lambda_(lambda), machine_(*lambda.machine), pages_(std::move(pages)) {
    nop(sizeof(void*));  // a sanitizer reads the word before a function that is called through a pointer
  }

  void begin(Routine& routine, const Held& inputs) override {
    Mark& enter = label();
    Entrances& made = entrances_.emplace_back(Entrances{&routine});
    // A lambda's calls are seldom suspended and shared, and this code is a third of a small one's.
    made.force = &routine == &lambda_ ? std::bit_cast<const std::uint8_t*>(&force_call) : aligned();
    if (&routine != &lambda_) emit_force(routine.inputs, [&] { call_mark(enter); });
    made.consume = aligned();
    emit_consume(routine.inputs);
    put(enter);
    made.enter = getCurr();
    push(rbp);
    mov(rbp, rsp);
    sub(rsp, INT32_MAX);
    frame_size_at_ = getSize() - sizeof(std::int32_t);
    if (routine.inputs > 0) address(rdx, machine_.handed_over(routine.inputs));
    for (std::size_t i = 0; i < routine.inputs; ++i) {
      mov(rax, Word{rdx, words(i)});
      write(slot_at(i));
    }
    set(rcx, rebound::stack_limit());
    cmp(rsp, rcx);
    jb(aside([&] {
      invoke(note_stack_is_low);
      jmp(give_up(inputs));
    }));
    start_ = new_label();
    place(start_);
  }

  void forward(Routine& thunk, Entrance& callee) override {
    Entrances& made = entrances_.emplace_back(Entrances{&thunk});
    made.force = aligned();
    emit_force(thunk.inputs, [&] {
      address(rdi, &callee);
      CodeGenerator::call(ptr[rdi]);
    });
    made.consume = aligned();
    emit_consume(thunk.inputs);
    made.enter = getCurr();
    address(rdi, &callee);
    jmp(ptr[rdi]);
    emit_asides();
  }

  void end(std::size_t slots) override {
    rewrite(frame_size_at_, (slots + 1) / 2 * 2 * sizeof(void*), sizeof(std::int32_t));
    emit_asides();
  }

  void publish() override {
    if (!link() || !pages_->make_executable(getSize())) return;
    lambda_.parts.push_back(pages_);
    ++machine_.compiled_lambdas;
    for (const Entrances& made : entrances_) {
      made.routine->enter = std::bit_cast<decltype(Routine::enter)>(made.enter);
      made.routine->force = std::bit_cast<decltype(Routine::force)>(made.force);
      made.routine->consume = std::bit_cast<decltype(Routine::consume)>(made.consume);
    }
  }

  Label new_label() override {
    label();
    return static_cast<Label>(labels_.size() - 1);
  }
  void place(Label where) override {
    put(label(where));
    in_rax_ = Slot::none;
  }
  void go_to(Label where) override { jmp(label(where)); }

  void load(const Value& fixed, Slot into) override {
    address(rax, &fixed);
    mov(rax, Word{rax});
    write(into);
  }

  void load_fields(Slot constructor, std::size_t count, Slot into) override {
    if (count > 0) mov(rcx, slot(constructor));
    for (std::size_t i = 0; i < count; ++i) {
      mov(rax, Word{rcx, at::parts + words(i)});
      write(slot_at(position_of(into) + i));
    }
  }

  void load_null(Slot into) override { mov(qword[rsp + slot(into).offset], 0); }

  void force(Slot value, Slot into, const Held& held, const Held* others) override {
    Mark& done = label();
    read(value);
    cmp(byte[rax + at::kind], code_of(Kind::folded));
    jbe(aside([&, value, others] {
      if (others != nullptr) emit_run_if_unshared(value, done, give_up(*others));
      emit_run_suspended(done, give_up(held));
    }));
    put(done);
    write(into);
  }

  void allocate(Kind kind, const void* shape_or_routine, std::span<const Stored> parts, Slot into,
                const Held& held) override {
    emit_allocate(Call::bytes(parts.size()), held);
    set(rcx, header(kind, parts.size()));
    mov(Word{rax}, rcx);
    address(rcx, shape_or_routine);
    mov(Word{rax, at::first}, rcx);
    store(parts, {rax, at::parts});
    write(into);
  }

  void close(Kind kind, const Placed& text, Slot into, const Held& held) override {
    address(rsi, &text);
    mov(rdx, rsp);
    invoke(kind == Kind::function ? make_function : make_thunk);
    accept(into, held);
  }

  void stick(const Placed& text, Slot subject, Slot into, const Held& held) override {
    address(rsi, &text);
    mov(rdx, rsp);
    mov(rcx, slot(subject));
    invoke(make_stuck_case);
    accept(into, held);
  }

  void predecessor(Slot numeral, Slot into, const Held& held) override {
    emit_allocate(sizeof(Number), held);
    set(rcx, header(Kind::numeral, 0));
    mov(Word{rax}, rcx);
    mov(rcx, slot(numeral));
    mov(rcx, Word{rcx, at::first});
    dec(rcx);
    mov(Word{rax, at::first}, rcx);
    write(into);
    write(slot_at(position_of(into) + 1));
  }

  void retain(Slot value) override {
    read(value);
    inc(dword[rax]);
  }

  void release(Slot value) override {
    mov(rdi, slot(value));
    emit_release();
  }

  void release_if_any(Slot value) override {
    Mark& done = label();
    mov(rdi, slot(value));
    test(rdi, rdi);
    jz(done, T_SHORT);
    emit_release();
    put(done);
  }

  void take_apart(Slot value, std::span<const Slot> kept, std::span<const Slot> dropped) override {
    Mark& shared = label();
    Mark& done = label();
    const auto retain_kept = [this, fields = std::vector(kept.begin(), kept.end())] {
      in_rax_ = Slot::none;
      for (const Slot field : fields) retain(field);
    };
    mov(rdi, slot(value));
    cmp(dword[rdi], 1);
    jne(shared);
    cmp(byte[rdi + at::kind], code_of(Kind::constructor));
    jne(aside([this, &done, retain_kept] {
      retain_kept();
      emit_release();
      jmp(done);
    }));
    emit_free_constructor(kept.size() + dropped.size());
    for (const Slot field : dropped) release(field);
    jmp(done);
    put(shared);
    retain_kept();
    dec(dword[rdi]);
    put(done);
    in_rax_ = Slot::none;
  }

  void spend(std::size_t steps, const Global* running, const Held& held) override {
    Mark& done = label();
    address(rcx, &machine_.budget.fuel());
    sub(qword[rcx], static_cast<std::uint32_t>(steps));
    js(aside([&, running] {
      address(rsi, running);
      invoke(refuel);
      test(al, al);
      jnz(done);
      jmp(give_up(held));
    }));
    put(done);
    in_rax_ = Slot::none;
  }

  void match(Slot subject, std::span<const Arm> arms, Label otherwise, Label stuck) override {
    read(subject);
    cmp(byte[rax + at::kind], code_of(Kind::constructor));
    jne(aside([this, stuck, zero = label_for_numeral(arms, 0, otherwise),
               successor = label_for_numeral(arms, 1, otherwise)] {
      cmp(byte[rax + at::kind], code_of(Kind::numeral));
      jne(label(stuck));
      cmp(qword[rax + at::first], 0);
      je(label(zero));
      jmp(label(successor));
    }));
    mov(rdx, Word{rax, at::first});
    mov(rdx, Word{rdx});  // a shape begins with its name
    emit_search(by_address(arms), label(otherwise));
  }

  void require_refl(Slot proof, Label stuck) override {
    read(proof);
    cmp(byte[rax + at::kind], code_of(Kind::refl));
    jne(label(stuck));
  }

  void hand_over(std::span<const Stored> arguments) override {
    if (!arguments.empty()) address(rdx, machine_.handed_over(arguments.size()));
    store(arguments, {rdx});
  }

  /// Inline: a compiled function without an environment that lacks just these arguments.
  void aim(Slot head, const Application& application, Slot target) override {
    const auto count = static_cast<int>(application.brackets.size());
    Mark& done = label();
    Mark& next_held = label();
    Mark& other = aside([&] {
      address(rdx, &application);
      invoke(compiled::aim);
      jmp(done);
    });
    mov(rsi, slot(head));
    cmp(byte[rsi + at::kind], code_of(Kind::function));
    jne(other);
    mov(rax, Word{rsi, at::function_routine});
    test(rax, rax);
    jz(other);
    movzx(ecx, word[rsi + at::count]);
    lea(edi, ptr[rcx + count]);
    cmp(edi, ptr[rax + at::plain_inputs]);
    jne(other);
    test(ecx, ecx);
    jz(done, T_SHORT);
    put(next_held);  // rdx is where `hand_over` began
    mov(rdi, ptr[rsi + rcx * 8 + (at::function_arguments - words(1))]);
    inc(dword[rdi]);
    sub(rdx, words(1));
    mov(Word{rdx}, rdi);
    dec(ecx);
    jnz(next_held);
    put(done);
    write(target);
  }

  void call(Target target, Slot into, const Held& held) override {
    load_entrance(target);
    CodeGenerator::call(ptr[rdi]);
    emit_await_value(give_up(held));
    write(into);
  }

  void jump(Target target) override {
    load_entrance(target);
    leave();
    jmp(ptr[rdi]);
  }

  /// All values are read before any is written: into registers, and the rest onto the handover.
  void repeat(std::span<const Slot> inputs) override {
    const std::array registers{rcx, rsi, rdi, r8, r9, r10, r11};
    const auto spilled = [&](std::size_t i) { return Word{rdx, words(i)}; };
    if (inputs.size() > registers.size()) address(rdx, machine_.handed_over(inputs.size()));
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      if (inputs[i] == slot_at(i)) continue;
      mov(i < registers.size() ? registers[i] : rax, slot(inputs[i]));
      if (i >= registers.size()) mov(spilled(i), rax);
    }
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      if (inputs[i] == slot_at(i)) continue;
      if (i >= registers.size()) mov(rax, spilled(i));
      mov(slot(slot_at(i)), i < registers.size() ? registers[i] : rax);
    }
    go_to(start_);
  }

  void give(Slot value) override {
    read(value);
    leave();
    ret();
  }

  void give_result(Slot value) override {
    read(value);
    leave();
    cmp(byte[rax + at::kind], code_of(Kind::folded));
    jbe(aside([this] {
      Mark& other = label();
      cmp(byte[rax + at::kind], code_of(Kind::call));
      jne(other, T_SHORT);
      cmp(dword[rax], 1);
      jne(other, T_SHORT);
      mov(rdi, rax);
      mov(rax, Word{rax, at::first});
      jmp(ptr[rax + at::consume]);
      put(other);
      mov(rsi, rax);
      address(rdi, &machine_);
      address(rax, finish);
      jmp(rax);
    }));
    ret();
  }

 private:
  struct Entrances {
    Routine* routine;
    const std::uint8_t *enter, *force, *consume;
  };

  Mark& label() { return labels_.emplace_back(); }
  Mark& label(Label which) { return labels_[static_cast<std::size_t>(which)]; }

  /// The label of code that is seldom run, and is put after the routine.
  Mark& aside(std::function<void()> emit) { return *asides_.emplace_back(&label(), std::move(emit)).first; }

  void emit_asides() {
    for (; !asides_.empty(); asides_.pop_front()) {
      put(*asides_.front().first);
      in_rax_ = Slot::none;
      asides_.front().second();
    }
    in_rax_ = Slot::none;
  }

  const std::uint8_t* aligned() {
    align(16);
    return getCurr();
  }

  Word slot(Slot which) const { return {rsp, words(position_of(which))}; }
  template <class T> void address(const Xbyak::Reg64& into, T* what) {
    set(into, std::bit_cast<std::uint64_t>(what));
  }

  void load_entrance(Target target) {
    if (target.known != nullptr) return address(rdi, target.known);
    mov(rdi, slot(target.slot));
  }

  void read(Slot which) {
    if (std::exchange(in_rax_, which) != which) mov(rax, slot(which));
  }
  void write(Slot which) { mov(slot(in_rax_ = which), rax); }

  template <class Function> void call_function(Function* function) {
    address(rax, function);
    CodeGenerator::call(rax);
    in_rax_ = Slot::none;
  }

  /// Calls a function of the runtime, whose first argument is the machine.
  template <class Function> void invoke(Function* function) {
    address(rdi, &machine_);
    call_function(function);
  }

  /// Points that hold the same slots share their code.
  Mark& give_up(const Held& held) {
    Mark*& known = exits_[held];
    if (known != nullptr) return *known;
    known = &aside([&] {
      address(rdi, &held);
      mov(rsi, rsp);
      call_function(abandon);
      xor_(eax, eax);
      leave();
      ret();
    });
    return *known;
  }

  void accept(Slot into, const Held& held) {
    test(rax, rax);
    jz(give_up(held));
    write(into);
  }

  void store(std::span<const Stored> values, const Word& first) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      mov(rcx, slot(values[i].slot));
      if (!values[i].is_moved) inc(dword[rcx]);
      mov(Word{first.base, first.offset + words(i)}, rcx);
    }
  }

  /// Drops a reference to the cell in rdi.
  void emit_release() {
    Mark& done = label();
    dec(dword[rdi]);
    jnz(done, T_SHORT);
    call_function(static_cast<void (*)(Cell*)>(destroy));
    put(done);
  }

  /// Leaves new memory in rax.
  void emit_allocate(std::size_t bytes, const Held& held) {
    Mark& done = label();
    Mark& fresh = aside([&, bytes] {
      set(rsi, bytes);
      invoke(compiled::allocate);
      test(rax, rax);
      jnz(done);
      jmp(give_up(held));
    });
    if (const auto list = rebound::free_list(bytes)) {
      address(rdx, list->first);
      mov(rax, Word{rdx});
      test(rax, rax);
      jz(fresh);
      mov(rcx, Word{rax});
      mov(Word{rdx}, rcx);
      const auto counter =
          std::bit_cast<std::intptr_t>(list->allocated) - std::bit_cast<std::intptr_t>(list->first);
      add(qword[rdx + counter], static_cast<std::uint32_t>(bytes));
    } else {
      jmp(fresh);
    }
    put(done);
  }

  /// Frees the cell in rdi, whose size is known. It keeps no register.
  void emit_free(std::size_t bytes) {
    if (const auto list = rebound::free_list(bytes)) {
      address(rdx, list->first);
      return emit_push_free();
    }
    set(rsi, bytes);
    call_function(compiled::deallocate);
  }

  /// The same for a constructor whose fields have been taken, and which may have words to spare.
  void emit_free_constructor(std::size_t fields) {
    const auto least = rebound::free_list(Call::bytes(fields));
    const auto most = rebound::free_list(Call::bytes(fields + Cell::most_spare));
    if (!least || !most || most->first - least->first != Cell::most_spare)
      return call_function(free_without_fields);
    movzx(eax, byte[rdi + at::spare]);
    address(rdx, least->first);
    lea(rdx, ptr[rdx + rax * 8]);
    emit_push_free();
  }

  /// Puts the cell in rdi on the free list that rdx points to.
  void emit_push_free() {
    mov(rax, Word{rdx});
    mov(Word{rdi}, rax);
    mov(Word{rdx}, rdi);
    in_rax_ = Slot::none;
  }

  /// If the suspension in rax is a call that only the slot holds, its result takes its place there.
  void emit_run_if_unshared(Slot owner, Mark& done, Mark& refused) {
    Mark& other = label();
    cmp(byte[rax + at::kind], code_of(Kind::call));
    jne(other);
    cmp(dword[rax], 1);
    jne(other);
    mov(rdi, rax);
    mov(rax, Word{rax, at::first});
    CodeGenerator::call(ptr[rax + at::consume]);
    emit_await_value(refused);
    mov(slot(owner), rax);
    jmp(done);
    put(other);
  }

  /// From a suspension in rax to its borrowed value.
  void emit_run_suspended(Mark& done, Mark& refused) {
    Mark& not_evaluated = label();
    Mark& not_call = label();
    Mark& in_runtime = label();
    cmp(byte[rax + at::kind], code_of(Kind::evaluated));
    jne(not_evaluated, T_SHORT);
    mov(rax, Word{rax, at::first});
    jmp(done);
    put(not_evaluated);
    cmp(byte[rax + at::kind], code_of(Kind::call));
    jne(not_call, T_SHORT);
    mov(rdi, rax);
    mov(rax, Word{rax, at::first});
    CodeGenerator::call(ptr[rax + at::force]);
    test(rax, rax);
    jnz(done);
    jmp(refused);
    put(not_call);
    mov(rsi, rax);
    cmp(byte[rax + at::kind], code_of(Kind::folded));
    jne(in_runtime, T_SHORT);
    mov(rax, Word{rax, at::folded_result});
    test(rax, rax);
    jnz(done);
    put(in_runtime);
    invoke(compiled::force);
    test(rax, rax);
    jnz(done);
    jmp(refused);
  }

  /// From what a routine has returned in rax to its value.
  void emit_await_value(Mark& refused) {
    Mark& done = label();
    test(rax, rax);
    jz(refused);
    cmp(byte[rax + at::kind], code_of(Kind::thunk));
    je(aside([&] {
      mov(rsi, rax);
      invoke(walk);
      test(rax, rax);
      jnz(done);
      jmp(refused);
    }));
    put(done);
  }

  /// With the constructor in rax and its name in rdx.
  void emit_search(std::span<const Arm> arms, Mark& otherwise) {
    constexpr std::size_t few = 4;
    if (arms.size() > few) {
      Mark& upper = label();
      set(rcx, hash_value(arms[arms.size() / 2].constructor));
      cmp(rdx, rcx);
      jae(upper);
      emit_search(arms.first(arms.size() / 2), otherwise);
      put(upper);
      return emit_search(arms.subspan(arms.size() / 2), otherwise);
    }
    for (const Arm& arm : arms) {
      Mark& next = label();
      set(rcx, std::bit_cast<std::uint64_t>(arm.constructor));
      cmp(rdx, rcx);
      jne(next, T_SHORT);
      // Under a false hypothesis, a constructor of the same name can be of another datatype.
      cmp(word[rax + at::count], static_cast<std::uint32_t>(arm.fields));
      je(label(arm.body));
      put(next);
    }
    jmp(otherwise);
  }

  /// Hands over the inputs of the call in rdi.
  void emit_inputs(std::size_t count, Stored each) {
    if (count > 0) address(rdx, machine_.handed_over(count));
    for (std::size_t i = 0; i < count; ++i) {
      mov(rax, Word{rdi, at::parts + words(i)});
      if (!each.is_moved) inc(dword[rax]);
      mov(Word{rdx, words(i)}, rax);
    }
  }

  /// The thunk keeps its inputs until it has its result, so that it is intact if the budget refuses.
  void emit_force(std::size_t inputs, const std::function<void()>& emit_call) {
    Mark& done = label();
    const Word thunk = slot(slot_at(0));
    const Word result = slot(slot_at(1));
    push(rbp);
    mov(rbp, rsp);
    sub(rsp, words(2));
    mov(thunk, rdi);
    emit_inputs(inputs, {.is_moved = false});
    emit_call();
    emit_await_value(done);
    mov(result, rax);
    mov(rax, thunk);
    cmp(byte[rax + at::kind], code_of(Kind::call));
    jne(aside([this, &done, thunk, result] {  // the budget's bystander has run it meanwhile
      mov(rdi, result);
      emit_release();
      mov(rax, thunk);
      cmp(byte[rax + at::kind], code_of(Kind::evaluated));
      cmove(rax, ptr[rax + at::first]);
      jmp(done);
    }));
    for (std::size_t i = 0; i < inputs; ++i) {
      if (i > 0) mov(rax, thunk);
      mov(rdi, Word{rax, at::parts + words(i)});
      emit_release();
    }
    mov(rax, thunk);
    mov(rdi, result);
    emit_become_constructor(inputs, thunk);
    mov(byte[rax + at::kind], code_of(Kind::evaluated));
    mov(Word{rax, at::first}, rdi);
    mov(rax, rdi);
    put(done);
    leave();
    ret();
  }

  /// Returns the thunk in rax if the result in rdi can move into it, as in `become_evaluated`.
  void emit_become_constructor(std::size_t room, const Word& thunk) {
    constexpr std::size_t most_fields = 4;
    for (std::size_t fields = 1; fields <= std::min(room, most_fields); ++fields) {
      if (room - fields > Cell::most_spare) continue;
      Mark& other = label();
      set(rcx, header(Kind::constructor, fields));
      cmp(ptr[rdi], rcx);
      jne(other);
      mov(dword[rax + at::kind], header(Kind::constructor, fields, room - fields) >> 8 * at::kind);
      for (std::size_t i = 0; i <= fields; ++i) {
        mov(rcx, Word{rdi, at::first + words(i)});
        mov(Word{rax, at::first + words(i)}, rcx);
      }
      emit_free(Call::bytes(fields));
      mov(rax, thunk);
      leave();
      ret();
      put(other);
    }
  }

  /// Runs on into the routine's own entrance.
  void emit_consume(std::size_t inputs) {
    emit_inputs(inputs, {.is_moved = true});
    const bool calls_out = !rebound::free_list(Call::bytes(inputs));
    if (calls_out) push(rbp);  // which aligns the stack
    emit_free(Call::bytes(inputs));
    if (calls_out) pop(rbp);
  }

  LambdaRoutine& lambda_;
  Machine& machine_;
  std::shared_ptr<Pages> pages_;
  Queue<Mark> labels_;
  Queue<std::pair<Mark*, std::function<void()>>> asides_;
  std::map<Held, Mark*, std::less<>, rebound::PoolAllocator<std::pair<const Held, Mark*>>> exits_;
  Sequence<Entrances> entrances_;
  std::size_t frame_size_at_ = 0;
  Label start_{};  ///< after the entrance of the routine at hand
  Slot in_rax_ = Slot::none;
};

}  // namespace

std::unique_ptr<Assembler> machine_code_assembler(LambdaRoutine& lambda) {
  if (lambda.machine->compiled_lambdas >= most_lambdas) return nullptr;
  auto pages = std::make_shared<Pages>();
  return pages->start == MAP_FAILED ? nullptr : std::make_unique<X86Assembler>(lambda, std::move(pages));
}

}  // namespace pi::compiled
