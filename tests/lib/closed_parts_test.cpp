// A closed term may be anywhere: none of the checks for terms out of sight may refuse one.
#include "tests/lib/language.hpp"

namespace test {
namespace {

struct Cached;
template <class N> using Code = Term<Cached, N>;
struct Entry;
template <class N> struct Global;
template <class N> struct Abstraction;
template <class N> struct Quoted;

struct Cached : Syntax<Var, Global, Abstraction, Quoted> {
  struct Note {
    mutable std::optional<Code<Z>> value;
  };
};
template <class N> struct Global {
  const Entry* entry;
};
template <class N> struct Abstraction {
  Bind<Cached, N> binder;
};
template <class N> struct Quoted {
  Code<Z> code;
};
struct Entry {
  Code<Z> definition;
};

struct Guarded : Syntax<Var> {
  class Note {
    friend struct Guarded;
    mutable std::optional<Term<Guarded, Z>> value_;
  };
  static bool is_noted(const Note& note) { return note.value_.has_value(); }
};

class Library {
 public:
  explicit Library(Code<Z> fallback) : fallback_(std::move(fallback)) {}
  const Code<Z>& fallback() const { return fallback_; }

 private:
  Code<Z> fallback_;
};

template <class Scope> struct Setting {
  Size<Scope> size;
  Code<Z> closed;
};

Code<N> unfolded(Library& library, const Entry& entry, const Code<N>& e) {
  if (const auto* it = e.as<Abstraction>())
    return Abstraction<N>{generic<unfolded>(library, entry, it->binder.body())};
  if (e.is<Global>()) return weaken<N>(e.note().value.emplace(entry.definition));
  return weaken<N>(library.fallback());
}

Code<N> closed_of(const Setting<N>& setting) { return weaken<N>(setting.closed); }

}  // namespace

TEST_CASE("closed terms in notes, fields, structs and classes pass through generic") {
  const Code<Z> identity = Abstraction<Z>{var<Cached>(innermost<Z>)};
  const Entry entry{identity};
  Library library(Quoted<Z>{identity});
  const Code<N1> global = Global<N1>{&entry};
  CHECK((generic<unfolded>(library, entry, Code<Z>(Abstraction<Z>{global})) ==
         Code<Z>(Abstraction<Z>{weaken<N1>(identity)})));
  CHECK((global.note().value == identity));
  CHECK((generic<unfolded>(library, entry, shift(identity)) ==
         Code<N1>(Abstraction<N1>{Code<N2>(Quoted<N2>{identity})})));
  CHECK((generic<closed_of>(Setting<N1>{size_of<N1>, identity}) == shift(identity)));
  CHECK_FALSE(Guarded::is_noted(shift(var<Guarded>(innermost<Z>)).note()));
}

}  // namespace test
