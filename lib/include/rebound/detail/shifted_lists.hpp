// Environments as lists that carry their shifts along, so that shifting one takes constant time.
//
// A spine is a `shift` and a `first` cell. The shift applies to all entries, and to the variables beyond
// them.
#pragma once

#include <vector>

#include <rebound/detail/slot.hpp>

namespace rebound::detail {

/// An entry, to be shifted by `shift`. Without a slot it is the variable at that distance.
template <class L> struct Found {
  const Shared<Slot<L>>* slot;
  std::uint32_t shift;
};

template <class L> struct PlainSpine {
  struct Cell;
  std::uint32_t shift = 0;
  Shared<Cell> first;

  struct Cell {
    std::uint32_t references;
    Shared<Slot<L>> slot;
    PlainSpine rest;

    friend void destroy(Cell* cell) { destroy_flat<delete_pooled<Cell>>(cell); }
  };

  PlainSpine cons(Shared<Slot<L>> slot) const {
    return {0, Shared<Cell>::adopt(make_pooled<Cell>(1U, std::move(slot), *this))};
  }

  const Shared<Slot<L>>& head() const { return first->slot; }
  PlainSpine tail() const { return {shift + first->rest.shift, first->rest.first}; }

  Found<L> find(std::uint32_t distance) const {
    std::uint32_t total = shift;
    for (const Cell* cell = first.get(); cell != nullptr; cell = cell->rest.first.get(), --distance) {
      if (distance == 0) return {&cell->slot, total};
      total += cell->rest.shift;
    }
    return {nullptr, total + distance};
  }
};

/// Complete trees of growing sizes, of which only the first two may be equal. A tree lists its root, its left
/// half and its right half, and every shift is counted from the root above it.
template <class L> struct SkewSpine {
  struct Tree {
    std::uint32_t references;
    std::uint32_t left_shift, right_shift;
    Shared<Slot<L>> slot;
    Shared<Tree> left, right;

    friend void destroy(Tree* tree) { destroy_flat<delete_pooled<Tree>>(tree); }
  };

  struct Cell;
  std::uint32_t shift = 0;
  Shared<Cell> first;

  struct Cell {
    std::uint32_t references;
    std::uint32_t size;
    Shared<Tree> tree;
    SkewSpine rest;

    friend void destroy(Cell* cell) { destroy_flat<delete_pooled<Cell>>(cell); }
  };

  SkewSpine cons(Shared<Slot<L>> slot) const {
    const Cell* second = first ? first->rest.first.get() : nullptr;
    if (second == nullptr || second->size != first->size)
      return starting(0, 1, Shared<Tree>::adopt(make_pooled<Tree>(1U, 0U, 0U, std::move(slot))), *this);
    const std::uint32_t right_shift = shift + first->rest.shift;
    Tree* both = make_pooled<Tree>(1U, shift, right_shift, std::move(slot), first->tree, second->tree);
    return starting(0, 2 * first->size + 1, Shared<Tree>::adopt(both),
                    {right_shift + second->rest.shift, second->rest.first});
  }

  const Shared<Slot<L>>& head() const { return first->tree->slot; }

  SkewSpine tail() const {
    const SkewSpine& rest = first->rest;
    if (first->size == 1) return {shift + rest.shift, rest.first};
    const Tree& tree = *first->tree;
    const std::uint32_t half = first->size / 2;
    return starting(shift + tree.left_shift, half, tree.left,
                    starting(tree.right_shift - tree.left_shift, half, tree.right,
                             {rest.shift - tree.right_shift, rest.first}));
  }

  Found<L> find(std::uint32_t distance) const {
    std::uint32_t total = shift;
    const Cell* cell = first.get();
    for (; cell != nullptr && distance >= cell->size; cell = cell->rest.first.get()) {
      distance -= cell->size;
      total += cell->rest.shift;
    }
    if (cell == nullptr) return {nullptr, total + distance};
    const Tree* tree = cell->tree.get();
    for (std::uint32_t half = cell->size / 2; distance != 0; half /= 2) {
      const bool is_left = distance <= half;
      distance -= is_left ? 1 : 1 + half;
      total += is_left ? tree->left_shift : tree->right_shift;
      tree = is_left ? tree->left.get() : tree->right.get();
    }
    return {&tree->slot, total};
  }

 private:
  static SkewSpine starting(std::uint32_t shift, std::uint32_t size, Shared<Tree> tree, SkewSpine rest) {
    return {shift, Shared<Cell>::adopt(make_pooled<Cell>(1U, size, std::move(tree), std::move(rest)))};
  }
};

template <class L, class Spine> class ShiftedEnv {
 public:
  static constexpr bool identity_shortcut = true;

  ShiftedEnv() = default;
  bool is_identity() const { return !spine_.first && spine_.shift == 0; }

  ShiftedEnv cons(Entry<L>&& entry) const { return ShiftedEnv(spine_.cons(make_slot<L>(std::move(entry)))); }

  ShiftedEnv lifted(Stretch by) const {
    if (is_identity() && by.variables == by.shift) return *this;
    Spine result{spine_.shift + by.shift, spine_.first};
    for (std::uint32_t distance = by.variables; distance-- > 0;)
      result = result.cons(variable_slot<L>(distance + by.shift - by.variables));
    return ShiftedEnv(std::move(result));
  }

  /// `compute` must leave variables alone.
  ShiftedEnv mapped(Compute<L> compute, const RawEnv<L>& env) const {
    std::vector<Shared<Slot<L>>> slots;
    Spine rest = spine_;
    for (; rest.first; rest = rest.tail()) {
      const auto shifted = computed_from<L>(rest.head(), substitute_term<L>, raw_shift<L>(rest.shift));
      slots.push_back(computed_from(shifted, compute, env));
    }
    return in_front_of(std::move(rest), slots);
  }

  ShiftedEnv then(const ShiftedEnv& next) const {
    if (is_identity()) return next;
    if (!next.spine_.first) return lifted({0, next.spine_.shift});
    std::vector<Shared<Slot<L>>> slots;
    Spine after = next.spine_;
    std::uint32_t dropped = 0;
    for (Spine rest = spine_;; rest = rest.tail()) {
      for (; dropped < rest.shift && after.first; ++dropped) after = after.tail();
      after.shift += rest.shift - std::exchange(dropped, rest.shift);
      if (!rest.first) return in_front_of(std::move(after), slots);
      slots.push_back(computed_from<L>(rest.head(), substitute_term<L>, {Trusted{}, ShiftedEnv(after)}));
    }
  }

  RawTerm<L> look_up(std::uint32_t distance) const {
    const auto [slot, shift] = spine_.find(distance);
    if (slot == nullptr) return raw_variable<L>(shift);
    return shift == 0 ? (*slot)->value() : substitute_term(raw_shift<L>(shift), (*slot)->value());
  }

 private:
  explicit ShiftedEnv(Spine spine) : spine_(std::move(spine)) {}

  /// `slots` are innermost first.
  static ShiftedEnv in_front_of(Spine rest, std::vector<Shared<Slot<L>>>& slots) {
    for (; !slots.empty(); slots.pop_back()) rest = rest.cons(std::move(slots.back()));
    return ShiftedEnv(std::move(rest));
  }

  Spine spine_;
};

}  // namespace rebound::detail
