// Who holds a reference to what, at one point of a routine.
//
// While a routine matches, it borrows: a field from its constructor, a result from its thunk. Once it has
// chosen a branch it owns just what that branch mentions, and the last use of each value takes the reference.
// So a cell that is not shared is freed at once, and a thunk that is not shared needs no update.
#pragma once

#include "typecheck/engine/compiled/assembler.hpp"

namespace pi::compiled {

class Slots {
 public:
  /// `most` is raised to the number of slots that are ever in use.
  Slots(Assembler& out, std::size_t& most) : out_(out), most_(most) {}

  std::size_t size() const { return entries_.size(); }
  /// For a value that something outside the routine keeps alive, until `own` says otherwise.
  Slot add();
  Slot add_result_of(Slot suspended);
  /// The first of `count` slots, for the fields of a constructor that has been matched.
  Slot add_fields_of(Slot subject, std::size_t count);
  /// The slots from `count` on must own nothing.
  void shrink_to(std::size_t count) { entries_.resize(count); }

  Slot own(Slot slot);
  void own_if_any(Slot slot) { at(slot).state = State::owned_if_any; }
  bool owns(Slot slot) const { return at(slot).state == State::owned; }
  /// What to release on giving up here.
  Held held() const;

  /// All values so far stay, since a stuck case shows each of its variables.
  void pin() { pinned_ = size(); }
  /// From here on, only these are needed.
  void keep_only(std::span<const Slot> mentioned);

  /// A reserved slot is needed later, and keeps its reference.
  void reserve(std::span<const Slot> slots) { change_reservations(slots, 1); }
  void unreserve(std::span<const Slot> slots) { change_reservations(slots, -1); }

  Sequence<Stored> store(std::span<const Slot> slots);
  void release_unreserved();
  void release_if_any_from(std::size_t first);
  /// Leaves one reference for each of `results`, and releases all else.
  void leave_with(std::span<const Slot> results);

 private:
  enum class State : std::uint8_t { borrowed, owned, owned_if_any };

  struct Entry {
    State state = State::borrowed;
    bool is_result = false;  ///< of its lender, and not a field of it
    Slot lender = Slot::none;
    Slot first_field = Slot::none;  ///< of its value, when that was last matched
    std::size_t fields = 0;
    int reservations = 0;
  };

  Entry& at(Slot slot) { return entries_[position_of(slot)]; }
  const Entry& at(Slot slot) const { return entries_[position_of(slot)]; }
  bool is_free(Slot slot) const;
  void change_reservations(std::span<const Slot> slots, int change);
  void release_but_for(Slot lender, std::span<const Slot> borrowers);

  Assembler& out_;
  std::size_t& most_;
  Sequence<Entry> entries_;
  std::size_t pinned_ = 0;
};

}  // namespace pi::compiled
