// The data of the default environments: a chain of links, the innermost first. Null is the identity.
#pragma once

#include <vector>

#include <rebound/detail/inline.hpp>
#include <rebound/stack.hpp>
#include <rebound/term.hpp>

namespace rebound {

template <class L, class M, class N> class Env;

namespace detail {

template <class L> using RawTerm = Term<L, Erased>;
template <class L> using RawEnv = Env<L, Erased, Erased>;
template <class L> using Compute = RawTerm<L> (*)(const RawEnv<L>&, const RawTerm<L>&);

/// Defined in substitution.hpp.
template <class L> RawTerm<L> substitute_term(const RawEnv<L>& env, const RawTerm<L>& term);

template <class L> RawTerm<L> raw_variable(std::uint32_t distance) {
  return Var<Erased>{Index<Erased>(Trusted{}, distance)};
}

/// `compute(env, term)`, which runs at most once. An entry without `compute` is its `term`.
template <class L> struct Entry {
  RawTerm<L> term;
  Compute<L> compute;
  RawEnv<L> env;

  [[gnu::always_inline]] Entry(RawTerm<L> term, Compute<L> compute, RawEnv<L> env)
      : term(std::move(term)), compute(compute), env(std::move(env)) {}
  REBOUND_INLINE_LIFETIME(Entry);

  [[gnu::always_inline]] const RawTerm<L>& value() {
    if (compute != nullptr) force();
    return term;
  }

  [[gnu::noinline]] void force() {
    check_stack();
    term = compute(env, term);
    compute = nullptr;
    env = RawEnv<L>::identity();
  }
};

/// How many variables a stretch of links maps, and by how much it shifts the entries behind it.
struct Stretch {
  std::uint32_t variables;
  std::uint32_t shift;
};

enum class LinkKind : std::uint8_t { cons, lift, map, carrier };

template <class L> struct Link {
  std::uint32_t references = 1;
  std::uint32_t run;  ///< how many `Cons` links there are in a row from this one on
  Shared<Link> rest;
  LinkKind kind;
  // Skew-binary jumps make a look-up logarithmic. They are filled in by the first long one.
  std::uint32_t height = 0;  // zero until then
  Stretch jumped;
  Link* jump;

  [[gnu::always_inline]] Link(LinkKind kind, std::uint32_t run, Shared<Link> rest)
      : run(run), rest(std::move(rest)), kind(kind) {}
};

/// One entry, and then `rest`.
template <class L> struct Cons : Link<L> {
  Entry<L> entry;

  [[gnu::always_inline]] Cons(Link<L>* rest, Entry<L>&& entry)
      : Link<L>(LinkKind::cons, rest != nullptr ? rest->run + 1 : 1,
                rest != nullptr ? Shared<Link<L>>::share(rest) : Shared<Link<L>>()),
        entry(std::move(entry)) {}
};

/// `rest` under `by.variables` binders and shifted by `by.shift` in all, which is no less.
template <class L> struct Lift : Link<L> {
  Stretch by;

  Lift(Shared<Link<L>> rest, Stretch by) : Link<L>(LinkKind::lift, 0, std::move(rest)), by(by) {}
};

/// The terms found so far, in a binary trie of their distances.
template <class L> struct Memo {
  std::uint32_t references = 1;
  std::optional<RawTerm<L>> term;
  std::array<Shared<Memo>, 2> children;

  friend void destroy(Memo* memo) { delete_pooled(memo); }

  std::optional<RawTerm<L>>& at(std::uint32_t distance) {
    Memo* memo = this;
    for (std::uint32_t path = distance + 1; path > 1; path /= 2) {
      Shared<Memo>& child = memo->children[path % 2];
      if (!child) child = Shared<Memo>::adopt(make_pooled<Memo>());
      memo = child.get();
    }
    return memo->term;
  }
};

/// `compute(env, entry)` for each entry of `rest`. With substitution for `compute`, this is composition.
template <class L> struct Map : Link<L> {
  Compute<L> compute;
  RawEnv<L> env;
  Memo<L> memo;

  Map(Shared<Link<L>> rest, Compute<L> compute, RawEnv<L> env)
      : Link<L>(LinkKind::map, 0, std::move(rest)), compute(compute), env(std::move(env)) {}
};

/// Keeps the function object of a suspension, in front of its environment. No look-up ever comes to one.
template <class L> struct Carrier : Link<L> {
  void (*dispose)(Carrier*);

  Carrier(Shared<Link<L>> rest, void (*dispose)(Carrier*))
      : Link<L>(LinkKind::carrier, 0, std::move(rest)), dispose(dispose) {}
};

template <class L, class Function> struct CarrierOf : Carrier<L> {
  Function function;

  CarrierOf(Shared<Link<L>> rest, Function&& function)
      : Carrier<L>(std::move(rest), [](Carrier<L>* self) { delete_pooled(static_cast<CarrierOf*>(self)); }),
        function(std::move(function)) {}
};

template <class L> [[gnu::noinline]] void delete_rare_link(Link<L>* link) {
  if (link->kind == LinkKind::lift) return delete_pooled(static_cast<Lift<L>*>(link));
  if (link->kind == LinkKind::carrier) {
    auto* carrier = static_cast<Carrier<L>*>(link);
    return carrier->dispose(carrier);
  }
  delete_pooled(static_cast<Map<L>*>(link));
}

template <class L> [[gnu::always_inline]] inline void delete_chain(Link<L>* link) {
  do {
    Link<L>* rest = link->rest.get();  // whose reference this loop drops
    if (link->run != 0) {
      static_cast<Cons<L>*>(link)->entry.~Entry();
      deallocate(link, sizeof(Cons<L>));
    } else {
      link->rest.release();
      delete_rare_link(link);
    }
    link = rest;
  } while (link != nullptr && --link->references == 0);
}

template <class L> [[gnu::noinline]] void destroy(Link<L>* link) { destroy_flat<delete_chain<L>>(link); }

/// A `Map` maps all remaining variables itself, so that a search ends there.
template <class L> bool ends_search(const Link<L>* link) {
  return link == nullptr || link->kind == LinkKind::map;
}

template <class L> Stretch stretch_of(const Link<L>* link) {
  return link->kind == LinkKind::cons ? Stretch{1, 0} : static_cast<const Lift<L>*>(link)->by;
}

template <class L> [[gnu::noinline]] void add_jumps(Link<L>* innermost) {
  std::vector<Link<L>*> missing;
  for (Link<L>* link = innermost; !ends_search(link) && link->height == 0; link = link->rest.get()) {
    missing.push_back(link);
  }
  const auto height = [](const Link<L>* link) { return link == nullptr ? 0 : link->height; };
  for (; !missing.empty(); missing.pop_back()) {
    Link<L>* link = missing.back();
    Link<L>* near = link->rest.get();
    link->height = height(near) + 1;
    link->jump = near;
    link->jumped = stretch_of(link);
    if (ends_search(near) || ends_search(near->jump)) continue;
    if (const Link<L>* far = near->jump; near->height - far->height == far->height - height(far->jump)) {
      link->jump = far->jump;
      link->jumped.variables += near->jumped.variables + far->jumped.variables;
      link->jumped.shift += near->jumped.shift + far->jumped.shift;
    }
  }
}

/// The link that maps a variable, the variable's distance from there, and the shift gathered on the way.
template <class L> struct Place {
  Link<L>* link;
  std::uint32_t distance;
  std::uint32_t shift;
};

inline constexpr std::uint32_t nearby = 32;

template <class L> [[gnu::always_inline]] inline Place<L> seek(Link<L>* link, std::uint32_t distance) {
  std::uint32_t shift = 0;
  while (!ends_search(link)) {
    Stretch step = stretch_of(link);
    if (distance < step.variables) break;
    Link<L>* next = link->rest.get();
    if (distance >= nearby) [[unlikely]] {
      if (link->height == 0) add_jumps(link);
      if (distance >= link->jumped.variables) {
        step = link->jumped;
        next = link->jump;
      }
    }
    distance -= step.variables;
    shift += step.shift;
    link = next;
  }
  return {link, distance, shift};
}

}  // namespace detail
}  // namespace rebound
