#include "typecheck/engine/compiled/slots.hpp"

#include <algorithm>

namespace pi::compiled {
namespace {

bool contains(std::span<const Slot> slots, Slot slot) {
  return std::ranges::find(slots, slot) != slots.end();
}

}  // namespace

Slot Slots::add() {
  constexpr std::size_t most_slots = 4096;
  if (size() == most_slots) throw std::length_error("too many slots");
  entries_.emplace_back();
  most_ = std::max(most_, size());
  return slot_at(size() - 1);
}

Slot Slots::add_result_of(Slot suspended) {
  const Slot result = add();
  at(result) = {.is_result = true, .lender = suspended};
  return result;
}

Slot Slots::add_fields_of(Slot subject, std::size_t count) {
  const Slot lender = at(subject).is_result ? at(subject).lender : subject;
  const Slot first = slot_at(size());
  for (std::size_t i = 0; i < count; ++i) at(add()).lender = lender;
  at(lender).first_field = first;
  at(lender).fields = count;
  return first;
}

Slot Slots::own(Slot slot) {
  Entry& entry = at(slot);
  entry.state = State::owned;
  entry.lender = Slot::none;
  entry.is_result = false;
  return slot;
}

Held Slots::held() const {
  Held all;
  for (std::size_t i = 0; i < size(); ++i) {
    if (entries_[i].state != State::borrowed) all.push_back(slot_at(i));
  }
  return all;
}

void Slots::keep_only(std::span<const Slot> mentioned) {
  pinned_ = 0;
  reserve(mentioned);
  // A borrower comes after its lender, so it is looked at once it has become an owner.
  for (std::size_t i = 0; i < size(); ++i) {
    const Slot owner = slot_at(i);
    if (!owns(owner)) continue;
    Sequence<Slot> borrowers;
    for (std::size_t later = i + 1; later < size(); ++later) {
      if (entries_[later].lender == owner && entries_[later].reservations > 0)
        borrowers.push_back(slot_at(later));
    }
    if (contains(mentioned, owner)) {
      for (const Slot borrower : borrowers) out_.retain(borrower);
    } else {
      release_but_for(owner, borrowers);
    }
    for (const Slot borrower : borrowers) own(borrower);
  }
  for (Entry& entry : entries_) entry.reservations = 0;
}

void Slots::release_but_for(Slot lender, std::span<const Slot> borrowers) {
  Entry& entry = at(lender);
  entry.state = State::borrowed;
  Sequence<Slot> dropped;
  for (std::size_t i = 0; i < entry.fields; ++i) {
    const Slot field = slot_at(position_of(entry.first_field) + i);
    if (!contains(borrowers, field)) dropped.push_back(field);
  }
  const bool are_all_fields = dropped.size() + borrowers.size() == entry.fields;
  if (!borrowers.empty() && are_all_fields) return out_.take_apart(lender, borrowers, dropped);
  for (const Slot borrower : borrowers) out_.retain(borrower);
  out_.release(lender);
}

void Slots::change_reservations(std::span<const Slot> slots, int change) {
  for (const Slot first : slots) {
    for (Slot slot = first; slot != Slot::none; slot = at(slot).lender) at(slot).reservations += change;
  }
}

bool Slots::is_free(Slot slot) const {
  return owns(slot) && position_of(slot) >= pinned_ && at(slot).reservations == 0;
}

Sequence<Stored> Slots::store(std::span<const Slot> slots) {
  Sequence<Stored> stored;
  stored.reserve(slots.size());
  for (const Slot slot : slots) {
    stored.push_back({slot, is_free(slot)});
    if (stored.back().is_moved) at(slot).state = State::borrowed;
  }
  return stored;
}

void Slots::release_unreserved() {
  for (std::size_t i = pinned_; i < size(); ++i) {
    if (is_free(slot_at(i))) release_but_for(slot_at(i), {});
  }
}

void Slots::release_if_any_from(std::size_t first) {
  for (std::size_t i = first; i < size(); ++i) {
    if (entries_[i].state == State::owned_if_any) out_.release_if_any(slot_at(i));
  }
}

void Slots::leave_with(std::span<const Slot> results) {
  pinned_ = 0;
  for (const Stored result : store(results)) {
    if (!result.is_moved) out_.retain(result.slot);
  }
  release_unreserved();
  release_if_any_from(0);
}

}  // namespace pi::compiled
