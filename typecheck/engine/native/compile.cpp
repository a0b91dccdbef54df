// From a term to the operations of a routine.
#include <algorithm>
#include <deque>
#include <rebound/free_variables.hpp>

#include "typecheck/engine/definition.hpp"
#include "typecheck/engine/native/assembler.hpp"

namespace pi {
namespace native {
namespace {

template <class N> using Places = rebound::ValueEnv<Slot, N>;

/// What is deeper or wider than these is left to the walker, which bounds the work of compiling.
constexpr unsigned deepest = 40;
constexpr unsigned most_inlined = 16;
constexpr std::size_t most_arguments = Machine::most_inputs / 2;

/// So many matches or small allocations take about as long as one step of the walker.
constexpr std::size_t work_in_a_step = 3;

/// Whether the case needs the value of its scrutinee.
template <class N> bool is_strict(const Case<N>& it) {
  return !it.branches.empty() && !it.branches.front().pattern().is_variable();
}

/// The constructors and variables of a pattern, counted no further than `most`.
std::size_t parts_of(const Pattern& pattern, std::size_t most) {
  std::size_t count = 1;
  for (const Pattern& argument : pattern.arguments)
    count += count < most ? parts_of(argument, most - count) : 0;
  return count;
}

/// The input that a routine begins by matching on. A caller need not suspend that argument.
Slot first_matched(const Routine& routine) {
  return routine.text.open([](const auto& places, auto term) {
    const auto* it = term.template as<Case>();
    const auto* variable = it != nullptr && is_strict(*it) ? it->scrutinee.template as<Var>() : nullptr;
    return variable == nullptr ? Slot::none : places[variable->index];
  });
}

/// Whether a branch can run without the value that it has matched. A `case` could not: a message shows a
/// stuck one as a call, with all its arguments.
template <class N>
bool can_inline(const Branch<N>& branch, const Places<N>& inputs, Slot matched, std::size_t fields) {
  if (branch.pattern().kind != Pattern::Kind::flat || branch.pattern().size() != fields) return false;
  const Placed body = rebound::close_with(branch, inputs, [](std::uint32_t) { return Slot::none; });
  const auto mentions_subject = [&](const auto& places, auto term) {
    return rebound::any_free(term, [&](auto variable) { return places[variable] == matched; });
  };
  return (body.form() == form<Apply> || body.form() == form<Construct>) && !body.open(mentions_subject);
}

/// The compilation of one lambda.
struct Unit {
  LambdaRoutine& lambda;
  Assembler& out;
  struct Waiting {
    Routine* routine;
    unsigned depth;
  };
  std::deque<Waiting> waiting;
  std::size_t frame_slots = 0;
  unsigned inlined = 0;

  /// Makes something last as long as the code.
  template <class T> T& keep(T part) {
    auto kept = std::make_shared<T>(std::move(part));
    lambda.parts.push_back(kept);
    return *kept;
  }
};

/// One path through a routine, from its start to the point being compiled. Each branch takes a copy.
class Path {
 public:
  Path(Unit& unit, const Routine& routine, unsigned depth)
      : unit_(unit), out_(unit.out), variables_(routine.inputs), depth_(depth) {
    for (std::size_t i = 0; i < routine.inputs; ++i) own(new_slot());
  }

  const Held& owned() const { return owned_; }

  /// Ends the path with the value of `text`.
  void finish(const Placed& text) {
    text.open([&]<class N>(const Places<N>& places, TermView<N> term) {
      if (++depth_ > deepest) return leave_to_walker(text);
      if (const auto* it = term.template as<Annotation>()) return finish({places, it->term});
      if (const auto* it = term.template as<Apply>(); it && it->arguments.size() <= most_arguments)
        return jump(places, *it);
      if (const auto* it = term.template as<Case>(); it && can_match(*it)) return match(places, *it, text);
      if (const auto* it = term.template as<Let>(); it && variables_ < Machine::most_inputs) {
        const Slot value = lazy({places, it->value});
        ++variables_;
        return finish(rebound::close(it->body, places, value));
      }
      const std::optional<Slot> value = immediate(text);
      if (!value) return leave_to_walker(text);
      if (term.template is<Var>() || term.template is<Ref>()) return give_result(*value);
      give(*value);
    });
  }

 private:
  Slot new_slot() {
    unit_.frame_slots = std::max(unit_.frame_slots, slots_ + 1);
    return slot_at(slots_++);
  }

  Slot own(Slot slot) { return owned_.emplace_back(slot); }

  /// What to release on giving up here.
  const Held& held() const {
    Held all = owned_;
    all.insert(all.end(), owned_if_any_.begin(), owned_if_any_.end());
    return unit_.keep(std::move(all));
  }

  /// Gives up the slots from `first_dead` on to where their values are stored, each once.
  std::vector<Stored> store(std::span<const Slot> slots, std::size_t first_dead) {
    std::vector<Stored> stored;
    stored.reserve(slots.size());
    for (const Slot slot : slots)
      stored.push_back({slot, position_of(slot) >= first_dead && std::erase(owned_, slot) > 0});
    return stored;
  }

  void release_from(std::size_t first_dead) {
    std::erase_if(owned_,
                  [&](Slot slot) { return position_of(slot) >= first_dead && (out_.release(slot), true); });
  }

  void leave() {
    release_from(0);
    for (const Slot slot : owned_if_any_) out_.release_if_any(slot);
  }

  void leave_with(Slot value) {
    if (std::erase(owned_, value) == 0) out_.retain(value);
    leave();
  }

  void leave_to_walker(const Placed& text) { give(close(Kind::thunk, text)); }

  void give(Slot value) {
    if (unpaid_ >= work_in_a_step) spend();
    leave_with(value);
    out_.give(value);
  }

  void give_result(Slot value) {
    spend();
    leave_with(value);
    out_.give_result(value);
  }

  /// Steps are paid for before each call, so that a step takes about as long here as in the walker.
  void spend() { out_.spend(1 + std::exchange(unpaid_, 0) / work_in_a_step, unit_.lambda.owner, held()); }

  Slot load(const Value& fixed) {
    const Slot slot = new_slot();
    out_.load(fixed, slot);
    return slot;
  }

  Slot close(Kind kind, const Placed& text) {
    const Slot slot = new_slot();
    unpaid_ += 2 * work_in_a_step + variables_;
    out_.close(kind, unit_.keep(text), slot, held());
    return own(slot);
  }

  Slot allocate(Kind kind, const void* shape_or_routine, std::span<const Slot> parts,
                std::size_t first_dead) {
    const Held& before = held();
    const Slot slot = new_slot();
    unpaid_ += 1 + parts.size() / 4;
    out_.allocate(kind, shape_or_routine, store(parts, first_dead), slot, before);
    return own(slot);
  }

  // Above its first use, or Clang 19 does not instantiate it.
  template <class N>
  std::vector<Slot> arguments(const Places<N>& places, const Arguments<N>& terms, Slot needed) {
    std::vector<Slot> slots;
    slots.reserve(terms.size());
    ++depth_;
    for (const Argument<N>& argument : terms) {
      const Placed text(places, argument.term);
      const bool is_needed = slot_at(slots.size()) == needed && text.form() == form<Apply>;
      slots.push_back(is_needed ? evaluated(text) : lazy(text));
    }
    --depth_;
    return slots;
  }

  /// For a term that names a value, or is one.
  std::optional<Slot> immediate(const Placed& text) {
    return text.open([&]<class N>(const Places<N>& places, TermView<N> term) -> std::optional<Slot> {
      if (const auto* it = term.template as<Var>()) return places[it->index];
      if (const auto* it = term.template as<Ref>()) return load(as_definition(*it->global).value);
      if (const auto* it = term.template as<Numeral>())
        return load(unit_.keep(make<Number>(Kind::numeral, it->value)));
      if (term.template is<Lambda>()) return close(Kind::function, text);
      const auto* it = term.template as<Construct>();
      if (it == nullptr || depth_ > deepest || it->arguments.size() > most_arguments) return std::nullopt;
      if (it->arguments.empty()) return load(unit_.keep(make_constructor(it->shape, {})));
      const std::size_t first_temporary = slots_;
      return allocate(Kind::constructor, &it->shape, arguments(places, it->arguments, Slot::none),
                      first_temporary);
    });
  }

  /// For a term whose value may never be needed.
  Slot lazy(const Placed& text) {
    if (const auto value = immediate(text)) return *value;
    const bool is_worth_code = text.form() == form<Apply> || text.form() == form<Case> ||
                               text.form() == form<Let> || text.form() == form<Annotation>;
    if (!is_worth_code || depth_ > deepest) return close(Kind::thunk, text);
    std::vector<Slot> captured;
    Routine& thunk = outline(text, captured);
    return allocate(Kind::call, &thunk, captured, slots_);
  }

  /// A routine for `text`, whose inputs are the slots that it mentions.
  Routine& outline(const Placed& text, std::vector<Slot>& captured) {
    const auto renumber = [&](Slot slot) {
      const auto found = std::ranges::find(captured, slot);
      return found == captured.end() ? Slot::none
                                     : slot_at(static_cast<std::size_t>(found - captured.begin()));
    };
    Placed renumbered = text.open([&](const auto& places, auto term) {
      rebound::any_free(term, [&](auto variable) {
        if (renumber(places[variable]) == Slot::none) captured.push_back(places[variable]);
        return false;
      });
      return Placed(places.map(renumber), term);
    });
    Routine& routine = unit_.keep(
        Routine(*unit_.lambda.machine, std::move(renumbered), captured.size(), unit_.lambda.owner));
    unit_.waiting.push_back({&routine, depth_ + 1});
    return routine;
  }

  /// For a term whose value is needed at once.
  Slot evaluated(const Placed& text) {
    return text.open([&]<class N>(const Places<N>& places, TermView<N> term) {
      const auto* it = term.template as<Apply>();
      if (it != nullptr && it->arguments.size() <= most_arguments && depth_ <= deepest) {
        const std::optional<Placed> branch = enter_known_branch(places, *it);
        return branch ? evaluated(*branch) : call(places, *it);
      }
      const Slot value = lazy(text);
      const auto* constructed = term.template as<Construct>();
      if (constructed != nullptr && depth_ <= deepest && constructed->arguments.size() <= most_arguments)
        return value;
      const Slot result = new_slot();
      out_.force(value, result, held());
      return result;
    });
  }

  /// The routine of the definition that a call names, if the call gives it exactly the arguments it takes.
  template <class N> Routine* known_callee(const Apply<N>& it) const {
    const auto* name = it.head.template as<Ref>();
    if (name == nullptr || !as_definition(*name->global).function) return nullptr;
    Routine* callee =
        routine_of(*unit_.lambda.machine, as_definition(*name->global).function->template as<Function>());
    return callee != nullptr && callee->inputs == it.arguments.size() ? callee : nullptr;
  }

  /// For `f (C a) b`, where `f` begins by matching on that argument: the branch for `C`, with its variables
  /// in slots. That saves the constructor, the call and the match.
  template <class N> std::optional<Placed> enter_known_branch(const Places<N>& places, const Apply<N>& it) {
    const Routine* callee = known_callee(it);
    const Slot matched =
        callee == nullptr || unit_.inlined == most_inlined ? Slot::none : first_matched(*callee);
    const auto* subject =
        matched == Slot::none ? nullptr : it.arguments[position_of(matched)].term.template as<Construct>();
    if (subject == nullptr || subject->arguments.size() > most_arguments) return std::nullopt;
    return callee->text.open([&](const auto& inputs, auto body) -> std::optional<Placed> {
      const auto& branches = body.template get<Case>().branches;
      const auto branch = std::ranges::find_if(branches, [&](const auto& each) {
        return each.pattern().is_variable() || each.pattern().shape.name == subject->shape.name;
      });
      if (branch == branches.end() || !can_inline(*branch, inputs, matched, subject->arguments.size()))
        return std::nullopt;
      ++unit_.inlined;
      const std::vector<Slot> fields = arguments(places, subject->arguments, Slot::none);
      const auto given = inputs.map([&](Slot input) {
        return input == matched ? Slot::none : lazy({places, it.arguments[position_of(input)].term});
      });
      return rebound::close_with(*branch, given, [&](std::uint32_t i) { return fields[i]; });
    });
  }

  /// Hands over the arguments of a call, and gives the slot that says where to enter.
  template <class N> Slot prepare(const Places<N>& places, const Apply<N>& it, std::size_t first_dead) {
    Routine* callee = known_callee(it);
    ++depth_;
    const Slot head = callee == nullptr ? evaluated({places, it.head}) : Slot::none;
    --depth_;
    const std::vector<Slot> values =
        arguments(places, it.arguments, callee == nullptr ? Slot::none : first_matched(*callee));
    spend();
    out_.hand_over(store(values, first_dead));
    const Slot target = new_slot();
    if (callee != nullptr) {
      out_.aim(*callee, target);
      return target;
    }
    Application application;
    for (const Argument<N>& argument : it.arguments) application.brackets.push_back(argument.brackets);
    out_.aim(head, unit_.keep(std::move(application)), target);
    return target;
  }

  template <class N> Slot call(const Places<N>& places, const Apply<N>& it) {
    const std::size_t first_temporary = slots_;
    const Slot target = prepare(places, it, first_temporary);
    release_from(first_temporary);
    slots_ = first_temporary;
    const Slot result = new_slot();
    out_.call(target, result, held());
    return own(result);
  }

  template <class N> void jump(const Places<N>& places, const Apply<N>& it) {
    const Slot target = prepare(places, it, 0);
    leave();
    out_.jump(target);
  }

  template <class N> bool can_match(const Case<N>& it) const {
    const auto fits = [&](const Branch<N>& branch) {
      return variables_ + parts_of(branch.pattern(), Machine::most_inputs) < Machine::most_inputs;
    };
    return is_strict(it) && std::ranges::all_of(it.branches, fits);
  }

  /// A case being compiled.
  struct Matching {
    const Placed& text;
    Slot subject;
  };

  /// Flat patterns that stand together are told apart by one search. A nested one is tried by itself.
  template <class N> void match(const Places<N>& places, const Case<N>& it, const Placed& text) {
    const Matching matching{unit_.keep(text), evaluated({places, it.scrutinee})};
    const auto is_flat = [](const Branch<N>& branch) { return branch.pattern().kind == Pattern::Kind::flat; };
    const Label stuck = out_.new_label();
    auto first = it.branches.begin();
    while (first != it.branches.end() && !first->pattern().is_variable()) {
      const auto last = is_flat(*first) ? std::find_if_not(first, it.branches.end(), is_flat) : first + 1;
      std::vector<Arm> arms;
      for (auto branch = first; branch != last; ++branch) arms.push_back(arm_for(branch->pattern()));
      const Label next = out_.new_label();
      out_.match(matching.subject, arms, next, stuck);
      for (const Arm& arm : arms) {
        Path inside(*this);
        std::vector<Slot> variables;
        inside.bind(matching, first->pattern(), arm, matching.subject, {next, owned_if_any_.size()},
                    variables);
        inside.finish_branch(places, *first++, variables);
      }
      out_.place(next);
      ++unpaid_;
    }
    if (first != it.branches.end()) Path(*this).finish_branch(places, *first, {matching.subject});
    out_.place(stuck);
    give_stuck(matching);
  }

  Arm arm_for(const Pattern& pattern) const {
    const std::size_t fields = pattern.arguments.size();
    const bool fits_numeral = fields <= 1 && pattern.shape.name == (fields == 0 ? known::zero : known::succ);
    return {pattern.shape.name, fields, out_.new_label(),
            fits_numeral ? std::optional(out_.new_label()) : std::nullopt};
  }

  /// Where to go when a nested pattern does not match, and what was owned there.
  struct Retreat {
    Label next_branch;
    std::size_t owned_if_any;
  };

  /// Goes on from `arm`, where `value` has the pattern's constructor, to where the whole pattern has matched.
  void bind(const Matching& matching, const Pattern& pattern, const Arm& arm, Slot value, Retreat retreat,
            std::vector<Slot>& variables) {
    const std::size_t first_field = open(arm, value);
    for (std::size_t i = 0; i < arm.fields; ++i) {
      const Pattern& inner = pattern.arguments[i];
      if (inner.is_variable()) {
        variables.push_back(slot_at(first_field + i));
        continue;
      }
      const Slot field = new_slot();
      out_.force(slot_at(first_field + i), field, held());
      const Arm inner_arm = arm_for(inner);
      const Label differs = out_.new_label();
      const Label stuck = out_.new_label();
      out_.match(field, {&inner_arm, 1}, differs, stuck);
      out_.place(differs);
      for (const Slot made : std::span(owned_if_any_).subspan(retreat.owned_if_any))
        out_.release_if_any(made);
      out_.go_to(retreat.next_branch);
      out_.place(stuck);
      Path(*this).give_stuck(matching);
      bind(matching, inner, inner_arm, field, retreat, variables);
    }
  }

  /// Puts the fields in slots, and gives the first. Those of a constructor are borrowed from it, but the
  /// field of a numeral has to be made.
  std::size_t open(const Arm& arm, Slot value) {
    const bool may_own_field = arm.numeral && arm.fields == 1;
    const Slot made = may_own_field ? new_slot() : Slot::none;
    const std::size_t first_field = slots_;
    for (std::size_t i = 0; i < arm.fields; ++i) new_slot();
    const Label opened = out_.new_label();
    if (arm.numeral) {
      out_.place(*arm.numeral);
      if (may_own_field) out_.predecessor(value, made, held());
      out_.go_to(opened);
    }
    out_.place(arm.body);
    out_.load_fields(value, arm.fields, slot_at(first_field));
    if (may_own_field) out_.load_null(owned_if_any_.emplace_back(made));
    out_.place(opened);
    ++unpaid_;
    return first_field;
  }

  template <class N>
  void finish_branch(const Places<N>& places, const Branch<N>& branch, const std::vector<Slot>& variables) {
    variables_ += variables.size();
    finish(rebound::close_with(branch, places, [&](std::uint32_t i) { return variables[i]; }));
  }

  void give_stuck(const Matching& matching) {
    const Slot result = new_slot();
    out_.stick(matching.text, matching.subject, result, held());
    give(own(result));
  }

  Unit& unit_;
  Assembler& out_;
  Held owned_;
  Held owned_if_any_;
  std::size_t slots_ = 0;
  std::size_t variables_;
  std::size_t unpaid_ = 0;
  unsigned depth_;
};

}  // namespace
}  // namespace native

void compile(LambdaRoutine& routine) try {
  const std::unique_ptr<native::Assembler> out = native::Assembler::create(routine);
  if (!out) return;
  native::Unit unit{routine, *out, {{&routine, 0}}};
  for (; !unit.waiting.empty(); unit.waiting.pop_front()) {
    const auto [next, depth] = unit.waiting.front();
    unit.frame_slots = 0;
    native::Path path(unit, *next, depth);
    out->begin(*next, unit.keep(path.owned()));
    path.finish(next->text);
    out->end(unit.frame_slots);
  }
  out->publish();
} catch (const std::exception&) {
  routine.parts.clear();  // too long, or no memory: the walker goes on
}

}  // namespace pi
