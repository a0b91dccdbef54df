// From a term to the operations of a routine.
#include <algorithm>

#include "typecheck/engine/compiled/analysis.hpp"
#include "typecheck/engine/compiled/slots.hpp"
#include "typecheck/engine/definition.hpp"
#include "typecheck/engine/matching.hpp"

namespace pi {
namespace compiled {
namespace {

/// What is deeper than this is left to the walker, which bounds the work of compiling.
constexpr unsigned deepest = 40;
constexpr unsigned most_inlined = 16;

/// So many matches or small allocations take about as long as one step of the walker.
constexpr std::size_t work_in_a_step = 3;

/// The constructors and variables of a pattern, counted no further than `most`.
std::size_t parts_of(const Pattern& pattern, std::size_t most) {
  std::size_t count = 1;
  for (const Pattern& argument : pattern.arguments)
    count += count < most ? parts_of(argument, most - count) : 0;
  return count;
}

/// Whether a branch can run without the value that it has matched. A `case` could not: a message shows a
/// stuck one as a call, with all its arguments.
template <class N>
bool can_inline(const Branch<N>& branch, const Places<N>& inputs, Slot matched, std::size_t fields) {
  if (branch.pattern().kind != Pattern::Kind::flat || branch.pattern().size() != fields) return false;
  const Placed body = rebound::close_with(branch, inputs, [](std::uint32_t) { return Slot::none; });
  return (body.form() == form<Apply> || body.form() == form<Construct>) &&
         std::ranges::count(slots_of(body), matched) == 0;
}

struct Construction {
  const Shape* shape;
  Sequence<Placed> fields;
};

std::optional<Construction> construction_in(const Placed& text) {
  return text.open([](const auto& places, auto term) -> std::optional<Construction> {
    const auto* it = term.template as<Construct>();
    if (it == nullptr || it->arguments.size() > most_arguments) return std::nullopt;
    Construction found{&it->shape};
    for (const auto& field : it->arguments) found.fields.emplace_back(places, field.term);
    return found;
  });
}

/// Whether a term may go on to a case, which needs even the variables that it does not mention.
bool leads_on(const Placed& text) {
  return text.form() == form<Case> || text.form() == form<Let> || text.form() == form<Subst> ||
         text.form() == form<Annotation>;
}

/// The compilation of one lambda.
struct Unit {
  LambdaRoutine& lambda;
  Assembler& out;
  struct Waiting {
    Routine* routine;
    unsigned depth;
    Entrance* forwards_to = nullptr;
  };
  Queue<Waiting> waiting;
  std::size_t frame_slots = 0;
  unsigned inlined = 0;

  /// Makes something last as long as the code.
  template <class T> T& keep(T part) {
    auto kept = std::allocate_shared<T>(rebound::PoolAllocator<T>(), std::move(part));
    lambda.parts.push_back(kept);
    return *kept;
  }
};

/// One path through a routine, from its start to the point being compiled. Each branch takes a copy.
class Path {
 public:
  Path(Unit& unit, const Routine& routine, unsigned depth)
      : unit_(unit),
        out_(unit.out),
        routine_(routine),
        slots_(unit.out, unit.frame_slots),
        variables_(routine.inputs),
        depth_(depth) {
    for (std::size_t i = 0; i < routine.inputs; ++i) slots_.own(slots_.add());
  }

  /// What to release on giving up here.
  const Held& held() const { return unit_.keep(slots_.held()); }

  /// Ends the path with the value of `text`.
  void finish(const Placed& text) {
    ++depth_;
    if (!leads_on(text)) return finish_last(text);
    slots_.pin();
    if (depth_ > deepest) return give(close(Kind::thunk, text));
    text.open([&]<class N>(const Places<N>& places, TermView<N> term) {
      if (const auto* it = term.template as<Annotation>()) return finish({places, it->term});
      if (const auto* it = term.template as<Subst>()) return substitute(places, *it, text);
      if (const auto* it = term.template as<Case>(); it && can_match(*it)) return match(places, *it, text);
      const auto* let = term.template as<Let>();
      if (let == nullptr || variables_ >= Machine::most_inputs) return give(close(Kind::thunk, text));
      const Slot value = lazy({places, let->value});
      ++variables_;
      finish(rebound::close(let->body, places, value));
    });
  }

 private:
  void finish_last(const Placed& text) {
    slots_.keep_only(slots_of(text));
    if (const std::optional<Site> site = site_of(text)) return jump(*site);
    const std::optional<Slot> value = immediate(text);
    if (!value) return give(close(Kind::thunk, trimmed(text)));
    if (text.form() == form<Var> || text.form() == form<Ref>) return give_result(*value);
    give(*value);
  }

  void give(Slot value) {
    if (unpaid_ >= work_in_a_step) spend();
    slots_.leave_with({&value, 1});
    out_.give(value);
  }

  void give_result(Slot value) {
    spend();
    slots_.leave_with({&value, 1});
    out_.give_result(value);
  }

  /// Steps are paid for before each call, so that a step takes about as long here as in the walker.
  void spend() { out_.spend(1 + std::exchange(unpaid_, 0) / work_in_a_step, unit_.lambda.owner, held()); }

  // Making values

  Slot load(const Value& fixed) {
    const Slot slot = slots_.add();
    out_.load(fixed, slot);
    return slot;
  }

  Slot close(Kind kind, const Placed& text) {
    const Slot slot = slots_.add();
    unpaid_ += 2 * work_in_a_step + variables_;
    out_.close(kind, unit_.keep(text), slot, held());
    return slots_.own(slot);
  }

  Slot allocate(Kind kind, const void* shape_or_routine, std::span<const Slot> parts) {
    const Held& before = held();
    const Slot slot = slots_.add();
    unpaid_ += 1 + parts.size() / 4;
    out_.allocate(kind, shape_or_routine, slots_.store(parts), slot, before);
    return slots_.own(slot);
  }

  /// The one at `needed` is run at once, if it is a call.
  Sequence<Slot> values_of(std::span<const Placed> texts, Slot needed = Slot::none) {
    Sequence<Slot> values;
    values.reserve(texts.size());
    Sequence<Sequence<Slot>> mentioned;
    mentioned.reserve(texts.size());
    for (const Placed& text : texts) slots_.reserve(mentioned.emplace_back(slots_of(text)));
    ++depth_;
    for (const Placed& text : texts) {
      slots_.unreserve(mentioned[values.size()]);
      const bool is_needed = slot_at(values.size()) == needed && text.form() == form<Apply>;
      slots_.reserve({&values.emplace_back(is_needed ? evaluated(text) : lazy(text)), 1});
    }
    --depth_;
    slots_.unreserve(values);
    return values;
  }

  /// For a term that names a value, or is one.
  std::optional<Slot> immediate(const Placed& text) {
    if (text.form() == form<Var>) return slot_of_variable(text);
    if (Value constant = constant_value(text)) return load(unit_.keep(std::move(constant)));
    if (text.form() == form<Ref>) {
      return text.open([&](const auto&, auto name) {
        return load(as_definition(*name.template get<Ref>().global).value);
      });
    }
    if (text.form() == form<Lambda>) {
      const Placed lambda = trimmed(text);
      if (!slots_of(lambda).empty()) return close(Kind::function, lambda);
      return load(unit_.keep(make<Function>(Kind::function, close_over(*routine_.machine, lambda, nullptr))));
    }
    const std::optional<Construction> it = depth_ > deepest ? std::nullopt : construction_in(text);
    if (!it) return std::nullopt;
    return allocate(Kind::constructor, it->shape, values_of(it->fields));
  }

  /// For a term whose value may never be needed.
  Slot lazy(const Placed& text) {
    if (const auto value = immediate(text)) return *value;
    const bool is_type =
        text.form() == form<Data> || text.form() == form<Pi> || text.form() == form<Equality>;
    const bool is_worth_code = text.form() == form<Apply> || leads_on(text) || is_type;
    if (depth_ > deepest || !is_worth_code) return close(Kind::thunk, trimmed(text));
    const auto is_at_hand = [](const Placed& it) { return it.form() == form<Var> || constant_value(it); };
    const std::optional<Site> site = site_of(text);
    if (!site || !site->is_exact() || !std::ranges::all_of(site->arguments, is_at_hand))
      return suspend(text, slots_of(text), nullptr);
    unpaid_ += work_in_a_step;  // for the call, which has no code of its own to pay
    return suspend(text, values_of(site->arguments), site->callee);
  }

  Slot suspend(const Placed& text, const Sequence<Slot>& inputs, Entrance* forwards_to) {
    Routine& thunk =
        unit_.keep(Routine(*routine_.machine, renumbered(text, inputs), inputs.size(), unit_.lambda.owner));
    unit_.waiting.push_back({&thunk, depth_ + 1, forwards_to});
    return allocate(Kind::call, &thunk, inputs);
  }

  /// For a term whose value is needed at once.
  Slot evaluated(const Placed& text) {
    if (const std::optional<Site> site = site_of(text)) {
      const std::optional<Placed> branch = enter_known_branch(*site);
      return branch ? evaluated(*branch) : call(*site);
    }
    const bool is_value = depth_ <= deepest && construction_in(text);
    const Slot value = lazy(text);
    return is_value ? value : forced(value);
  }

  Slot forced(Slot value) {
    const Slot result = slots_.add_result_of(value);
    Held others = slots_.held();
    std::erase(others, value);
    out_.force(value, result, held(), slots_.owns(value) ? &unit_.keep(std::move(others)) : nullptr);
    return result;
  }

  // Calls

  std::optional<Site> site_of(const Placed& text) const {
    return depth_ > deepest ? std::nullopt : call_site(*routine_.machine, text);
  }

  /// For `f (C a) b`, where `f` begins by matching on that argument: the branch for `C`, with its variables
  /// in slots. That saves the constructor, the call and the match.
  std::optional<Placed> enter_known_branch(const Site& site) {
    const Slot matched =
        site.is_exact() && unit_.inlined < most_inlined ? first_matched(*site.callee) : Slot::none;
    const std::optional<Construction> subject =
        matched == Slot::none ? std::nullopt : construction_in(site.arguments[position_of(matched)]);
    if (!subject) return std::nullopt;
    return site.callee->text.open([&](const auto& inputs, auto body) -> std::optional<Placed> {
      const auto& branches = body.template get<Case>().branches;
      const auto branch = first_candidate(branches.begin(), branches.end(), subject->shape->name);
      if (branch == branches.end() || !can_inline(*branch, inputs, matched, subject->fields.size()))
        return std::nullopt;
      ++unit_.inlined;
      Sequence<Placed> texts = site.arguments;
      texts.erase(texts.begin() + static_cast<std::ptrdiff_t>(position_of(matched)));
      const std::size_t first_field = texts.size();
      texts.insert(texts.end(), subject->fields.begin(), subject->fields.end());
      const Sequence<Slot> values = values_of(texts);
      const auto given = inputs.map([&](Slot input) {
        return input == matched ? Slot::none : values[position_of(input) - (input > matched ? 1 : 0)];
      });
      return rebound::close_with(*branch, given, [&](std::uint32_t i) { return values[first_field + i]; });
    });
  }

  /// Evaluates the function of a call that is not exact, and takes from `rest` the arguments that that uses.
  Slot function_of(Site& rest) {
    if (rest.callee == nullptr) return rest.function ? load(unit_.keep(rest.function)) : evaluated(rest.head);
    Site first = rest;
    const auto count = static_cast<std::ptrdiff_t>(rest.callee->inputs);
    first.arguments.erase(first.arguments.begin() + count, first.arguments.end());
    rest.arguments.erase(rest.arguments.begin(), rest.arguments.begin() + count);
    rest.application.brackets.erase(rest.application.brackets.begin(),
                                    rest.application.brackets.begin() + count);
    return call(first);
  }

  /// Hands over the arguments of a call.
  Target prepare(Site site) {
    if (site.is_exact()) {
      const Sequence<Slot> values = values_of(site.arguments, first_needed(*site.callee));
      spend();
      out_.hand_over(slots_.store(values));
      return {site.callee};
    }
    Sequence<Slot> later;
    for (const Placed& text : std::span(site.arguments).subspan(site.callee ? site.callee->inputs : 0))
      std::ranges::copy(slots_of(text), std::back_inserter(later));
    slots_.reserve(later);
    ++depth_;
    const Slot function = function_of(site);
    --depth_;
    slots_.unreserve(later);
    slots_.reserve({&function, 1});
    const Sequence<Slot> values = values_of(site.arguments);
    spend();
    out_.hand_over(slots_.store(values));
    const Slot target = slots_.add();
    out_.aim(function, unit_.keep(std::move(site.application)), target);
    slots_.unreserve({&function, 1});
    return {nullptr, target};
  }

  Slot call(const Site& site) {
    const std::size_t first_temporary = slots_.size();
    const Target target = prepare(site);
    slots_.release_unreserved();
    slots_.shrink_to(first_temporary);
    const Slot result = slots_.add();
    out_.call(target, result, held());
    return slots_.own(result);
  }

  void jump(const Site& site) {
    if (site.is_exact() && site.callee == &routine_) {
      const Sequence<Slot> inputs = values_of(site.arguments, first_needed(routine_));
      spend();
      slots_.leave_with(inputs);
      return out_.repeat(inputs);
    }
    const Target target = prepare(site);
    slots_.leave_with({});
    out_.jump(target);
  }

  // Matching

  /// A case or a subst being compiled.
  struct Matching {
    const Placed& text;
    Slot subject;
  };

  void give_stuck(const Matching& matching) {
    const Slot result = slots_.add();
    out_.stick(matching.text, matching.subject, result, held());
    give(slots_.own(result));
  }

  template <class N> void substitute(const Places<N>& places, const Subst<N>& it, const Placed& text) {
    const Matching matching{unit_.keep(text), evaluated({places, it.proof})};
    const Label stuck = out_.new_label();
    out_.require_refl(matching.subject, stuck);
    Path(*this).finish({places, it.body});
    out_.place(stuck);
    give_stuck(matching);
  }

  template <class N> bool can_match(const Case<N>& it) const {
    const auto fits = [&](const Branch<N>& branch) {
      return variables_ + parts_of(branch.pattern(), Machine::most_inputs) < Machine::most_inputs;
    };
    return is_strict(it) && std::ranges::all_of(it.branches, fits);
  }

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
        Sequence<Slot> variables;
        inside.bind(matching, first->pattern(), arm, matching.subject, {next, slots_.size()}, variables);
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

  /// Where to go when a nested pattern does not match, and how many slots were in use there.
  struct Retreat {
    Label next_branch;
    std::size_t slots;
  };

  /// Goes on from `arm`, where `value` has the pattern's constructor, to where the whole pattern has matched.
  void bind(const Matching& matching, const Pattern& pattern, const Arm& arm, Slot value, Retreat retreat,
            Sequence<Slot>& variables) {
    const std::size_t first_field = position_of(open(arm, value));
    for (std::size_t i = 0; i < arm.fields; ++i) {
      const Pattern& inner = pattern.arguments[i];
      if (inner.is_variable()) {
        variables.push_back(slot_at(first_field + i));
        continue;
      }
      const Slot field = forced(slot_at(first_field + i));
      const Arm inner_arm = arm_for(inner);
      const Label differs = out_.new_label();
      const Label stuck = out_.new_label();
      out_.match(field, {&inner_arm, 1}, differs, stuck);
      out_.place(differs);
      slots_.release_if_any_from(retreat.slots);
      out_.go_to(retreat.next_branch);
      out_.place(stuck);
      Path(*this).give_stuck(matching);
      bind(matching, inner, inner_arm, field, retreat, variables);
    }
  }

  /// Puts the fields in slots, and gives the first. Those of a constructor are borrowed from it, but the
  /// field of a numeral has to be made.
  Slot open(const Arm& arm, Slot value) {
    const bool may_own_field = arm.numeral && arm.fields == 1;
    const Slot made = may_own_field ? slots_.add() : Slot::none;
    const Slot first_field = slots_.add_fields_of(value, arm.fields);
    const Label opened = out_.new_label();
    if (arm.numeral) {
      out_.place(*arm.numeral);
      if (may_own_field) out_.predecessor(value, made, held());
      out_.go_to(opened);
    }
    out_.place(arm.body);
    out_.load_fields(value, arm.fields, first_field);
    if (may_own_field) {
      out_.load_null(made);
      slots_.own_if_any(made);
    }
    out_.place(opened);
    ++unpaid_;
    return first_field;
  }

  template <class N>
  void finish_branch(const Places<N>& places, const Branch<N>& branch, const Sequence<Slot>& variables) {
    variables_ += variables.size();
    finish(rebound::close_with(branch, places, [&](std::uint32_t i) { return variables[i]; }));
  }

  Unit& unit_;
  Assembler& out_;
  const Routine& routine_;
  Slots slots_;
  std::size_t variables_;
  std::size_t unpaid_ = 0;
  unsigned depth_;
};

void compile_with(LambdaRoutine& lambda, const std::unique_ptr<Assembler>& out) {
  if (!out) return;
  Unit unit{lambda, *out, {{&lambda, 0}}};
  for (; !unit.waiting.empty(); unit.waiting.pop_front()) {
    const auto [next, depth, callee] = unit.waiting.front();
    if (callee != nullptr) {
      out->forward(*next, *callee);
      continue;
    }
    unit.frame_slots = 0;
    Path path(unit, *next, depth);
    out->begin(*next, path.held());
    path.finish(next->text);
    out->end(unit.frame_slots);
  }
  out->publish();
}

}  // namespace
}  // namespace compiled

void compile(LambdaRoutine& routine) try {
  if (routine.machine->budget.limits().machine_code)
    compiled::compile_with(routine, compiled::machine_code_assembler(routine));
  if (!routine.is_compiled()) compiled::compile_with(routine, compiled::bytecode_assembler(routine));
} catch (const std::exception&) {
  routine.parts.clear();  // too long, or no memory: the walker goes on
}

}  // namespace pi
