// Other representations of environments, for comparison: `using Representation = rebound::Functional;`.
#pragma once

#include <vector>

#include <rebound/detail/shifted_lists.hpp>
#include <rebound/detail/slot.hpp>

namespace rebound {

namespace detail {

template <class L> class FunctionEnv {
 public:
  static constexpr bool identity_shortcut = false;

  FunctionEnv() = default;
  bool is_identity() const { return !function_; }

  FunctionEnv cons(Entry<L>&& entry) const {
    return of([rest = *this, entry = std::move(entry)](std::uint32_t distance) mutable {
      return distance == 0 ? entry.value() : rest.look_up(distance - 1);
    });
  }

  FunctionEnv lifted(Stretch by) const {
    return of([rest = *this, by](std::uint32_t distance) {
      if (distance < by.variables || rest.is_identity())
        return raw_variable<L>(distance + by.shift - by.variables);
      return substitute_term(raw_shift<L>(by.shift), rest.look_up(distance - by.variables));
    });
  }

  FunctionEnv mapped(Compute<L> compute, const RawEnv<L>& env) const {
    return of([rest = *this, compute, env](std::uint32_t distance) {
      return compute(env, rest.look_up(distance));
    });
  }

  FunctionEnv then(const FunctionEnv& next) const { return mapped(substitute_term<L>, {Trusted{}, next}); }

  RawTerm<L> look_up(std::uint32_t distance) const {
    check_stack();
    return function_ ? function_->call(distance) : raw_variable<L>(distance);
  }

 private:
  struct Function {
    std::uint32_t references = 1;
    virtual RawTerm<L> call(std::uint32_t distance) = 0;
    virtual void dispose() = 0;

    static void dispose_of(Function* function) { function->dispose(); }
    friend void destroy(Function* function) { destroy_flat<dispose_of>(function); }
  };

  template <class Code> struct FunctionOf final : Function {
    Code code;
    explicit FunctionOf(Code&& code) : code(std::move(code)) {}
    RawTerm<L> call(std::uint32_t distance) override { return code(distance); }
    void dispose() override { delete_pooled(this); }
  };

  template <class Code> static FunctionEnv of(Code code) {
    FunctionEnv env;
    env.function_ = Shared<Function>::adopt(make_pooled<FunctionOf<Code>>(std::move(code)));
    return env;
  }

  Shared<Function> function_;
};

template <class L> class VectorEnv {
 public:
  static constexpr bool identity_shortcut = true;

  VectorEnv() = default;
  bool is_identity() const { return !table_; }

  VectorEnv cons(Entry<L>&& entry) const {
    Slots slots;
    slots.reserve(size() + 1);
    if (table_) slots = table_->slots;
    slots.push_back(make_slot<L>(std::move(entry)));
    return {std::move(slots), shift()};
  }

  VectorEnv lifted(Stretch by) const {
    if (is_identity() && by.variables == by.shift) return *this;
    Slots slots = each(substitute_term<L>, {Trusted{}, VectorEnv({}, by.shift)}, {});
    for (std::uint32_t distance = by.variables; distance-- > 0;) {
      slots.push_back(variable_slot<L>(distance + by.shift - by.variables));
    }
    return {std::move(slots), shift() + by.shift};
  }

  /// `compute` must leave variables alone.
  VectorEnv mapped(Compute<L> compute, const RawEnv<L>& env) const {
    return {each(compute, env, {}), shift()};
  }

  VectorEnv then(const VectorEnv& next) const {
    if (is_identity()) return next;
    if (next.is_identity()) return *this;
    const std::uint32_t dropped = std::min(shift(), next.size());
    Slots outer(next.table_->slots.begin(), next.table_->slots.end() - dropped);
    return {each(substitute_term<L>, {Trusted{}, next}, std::move(outer)), shift() - dropped + next.shift()};
  }

  RawTerm<L> look_up(std::uint32_t distance) const {
    if (distance >= size()) return raw_variable<L>(distance - size() + shift());
    return table_->slots.rbegin()[distance]->value();
  }

 private:
  using Slots = std::vector<Shared<Slot<L>>>;

  /// The innermost entry is the last. The variables beyond the entries are those from `shift` on.
  struct Table {
    std::uint32_t references;
    std::uint32_t shift;
    Slots slots;

    friend void destroy(Table* table) { delete_pooled(table); }
  };

  VectorEnv(Slots slots, std::uint32_t shift)
      : table_(Shared<Table>::adopt(make_pooled<Table>(1U, shift, std::move(slots)))) {}

  std::uint32_t size() const { return table_ ? static_cast<std::uint32_t>(table_->slots.size()) : 0; }
  std::uint32_t shift() const { return table_ ? table_->shift : 0; }

  /// Adds `compute(env, entry)` for each entry to `slots`.
  Slots each(Compute<L> compute, const RawEnv<L>& env, Slots slots) const {
    if (is_identity()) return slots;
    for (const auto& source : table_->slots) slots.push_back(computed_from(source, compute, env));
    return slots;
  }

  Shared<Table> table_;
};

}  // namespace detail

/// Environments as functions from indices to terms. Nothing is simplified, and a look-up is linear.
struct Functional {
  template <class L> using For = detail::FunctionEnv<L>;
};

/// Environments as arrays of lazy entries. A look-up takes constant time, and everything else linear.
struct Vectorised {
  template <class L> using For = detail::VectorEnv<L>;
};

/// Environments as lists of lazy entries, with a shift at each cell. A look-up and a composition are linear.
struct ShiftList {
  template <class L> using For = detail::ShiftedEnv<L, detail::PlainSpine<L>>;
};

/// The same over a skew-binary list of trees, which makes a look-up logarithmic.
struct SkewList {
  template <class L> using For = detail::ShiftedEnv<L, detail::SkewSpine<L>>;
};

}  // namespace rebound
