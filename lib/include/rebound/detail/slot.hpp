// Lazy entries for the representations that copy their spines.
#pragma once

#include <rebound/substitute.hpp>

namespace rebound::detail {

/// An entry that several environments share. With a `source`, the entry's term is the value of that one.
template <class L> struct Slot {
  std::uint32_t references;
  Entry<L> entry;
  Shared<Slot> source;

  friend void destroy(Slot* slot) { destroy_flat<delete_pooled<Slot>>(slot); }

  const RawTerm<L>& value() {
    if (source) {
      check_stack();
      entry.term = source->value();
      source = {};
    }
    return entry.value();
  }
};

template <class L> Shared<Slot<L>> make_slot(Entry<L>&& entry, Shared<Slot<L>> source = {}) {
  return Shared<Slot<L>>::adopt(make_pooled<Slot<L>>(1U, std::move(entry), std::move(source)));
}

template <class L> Shared<Slot<L>> variable_slot(std::uint32_t distance) {
  return make_slot<L>({raw_variable<L>(distance), nullptr, RawEnv<L>::identity()});
}

/// `compute(env, value of source)`, for later.
template <class L>
Shared<Slot<L>> computed_from(const Shared<Slot<L>>& source, Compute<L> compute, const RawEnv<L>& env) {
  return make_slot<L>({source->entry.term, compute, env}, source);
}

}  // namespace rebound::detail
