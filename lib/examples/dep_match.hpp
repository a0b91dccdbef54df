// Dependent pattern matching on nested pairs. The idea: a scoped pattern holds terms, here type annotations,
// so substitution goes through it. The type of a branch learns what the argument looks like.
#pragma once

#include <rebound/rebound.hpp>
#include <vector>

#include "type_error.hpp"

namespace examples::dep_match {

using rebound::generic, rebound::innermost, rebound::S, rebound::Var, rebound::Z, rebound::abstract::N;

template <class N> struct Star {};
template <class N> struct Pi;
template <class N> struct Match;
template <class N> struct App;
template <class N> struct Sigma;
template <class N> struct Pair;
template <class N> struct Ann;
struct Terms : rebound::Syntax<Var, Star, Pi, Match, App, Sigma, Pair, Ann> {};
template <class N> using Exp = rebound::Term<Terms, N>;
template <class N> using Bind = rebound::Bind<Terms, N>;
template <class N> using Context = rebound::Context<Terms, N>;

template <class N> struct PVar {};
template <class N> struct PPair;
template <class N> struct PAnn;
struct Patterns : rebound::Syntax<PVar, PPair, PAnn> {
  static std::size_t size(const rebound::Term<Patterns, N>& pattern);
};
template <class N> using Pattern = rebound::Term<Patterns, N>;
template <class N> using Branch = rebound::PatternBind<Terms, Patterns, N>;

template <class N> struct PPair {
  Pattern<N> first, second;
};
/// The type is in the scope around the whole pattern.
template <class N> struct PAnn {
  Pattern<N> pattern;
  Exp<N> type;
};

template <class N> struct Pi {
  Exp<N> domain;
  Bind<N> codomain;
};
/// A function that matches its argument. Every well-typed pattern fits, so one branch is enough.
template <class N> struct Match {
  Branch<N> branch;
};
template <class N> struct App {
  Exp<N> function, argument;
};
template <class N> struct Sigma {
  Exp<N> first;
  Bind<N> second;
};
template <class N> struct Pair {
  Exp<N> first, second;
};
template <class N> struct Ann {
  Exp<N> term, type;
};

inline std::size_t Patterns::size(const Pattern<N>& pattern) {
  return pattern.match([](const PVar<N>&) -> std::size_t { return 1; },
                       [](const PPair<N>& pair) { return size(pair.first) + size(pair.second); },
                       [](const PAnn<N>& ann) { return size(ann.pattern); });
}

inline Exp<N> eval_in(const Exp<N>& e);
/// Big-step evaluation by name, to weak head normal form.
inline constexpr auto eval = generic<eval_in>;

/// Evaluates as much of `e` as the pattern asks, and adds the parts that its variables stand for to `parts`.
inline bool matches(const Pattern<N>& pattern, const Exp<N>& e, std::vector<Exp<N>>& parts) {
  if (const auto* ann = pattern.as<PAnn>()) return matches(ann->pattern, e, parts);
  if (const auto* both = pattern.as<PPair>()) {
    const Exp<N> value = eval(e);
    const auto* pair = value.as<Pair>();
    return pair != nullptr && matches(both->first, pair->first, parts) &&
           matches(both->second, pair->second, parts);
  }
  parts.push_back(e);
  return true;
}

/// The result of a call, unless the function or the argument is stuck.
inline std::optional<Exp<N>> call(const Exp<N>& function, const Exp<N>& argument) {
  const auto* match = function.as<Match>();
  std::vector<Exp<N>> parts;
  if (match == nullptr || !matches(match->branch.pattern(), argument, parts)) return std::nullopt;
  return instantiate(match->branch, parts);
}

inline Exp<N> eval_in(const Exp<N>& e) {
  if (const auto* ann = e.as<Ann>()) return eval(ann->term);
  const auto* app = e.as<App>();
  if (app == nullptr) return e;
  const Exp<N> function = eval(app->function);
  const auto result = call(function, app->argument);
  return result ? eval(*result) : App<N>{function, app->argument};
}

/// One step of the same evaluation, in which matching a pattern counts as one; nothing once it has ended.
inline std::optional<Exp<N>> step_in(const Exp<N>& e) {
  if (const auto* ann = e.as<Ann>()) return ann->term;
  const auto* app = e.as<App>();
  if (app == nullptr) return std::nullopt;
  if (const auto function = step_in(app->function)) return App<N>{*function, app->argument};
  return call(app->function, app->argument);
}
inline constexpr auto step = generic<step_in>;

inline Pattern<N> without_annotations(const Pattern<N>& pattern) {
  if (const auto* ann = pattern.as<PAnn>()) return without_annotations(ann->pattern);
  const auto* pair = pattern.as<PPair>();
  return pair == nullptr ? pattern
                         : PPair<N>{without_annotations(pair->first), without_annotations(pair->second)};
}

/// The normal form, which has no annotations.
inline Exp<N> nf_in(const Exp<N>& e) {
  Exp<N> result = map_children(eval(e), generic<nf_in>);
  const auto* match = result.as<Match>();
  if (match == nullptr) return result;
  return Match<N>{match->branch.with_pattern(without_annotations(match->branch.pattern()))};
}
inline constexpr auto nf = generic<nf_in>;

inline Exp<N> infer_in(const Context<N>& context, const Exp<N>& e);
inline void check_in(const Context<N>& context, const Exp<N>& e, const Exp<N>& type);
/// The type of a term. It throws `TypeError` if there is none, or if it takes an annotation to find it.
inline constexpr auto infer = generic<infer_in>;
/// Throws `TypeError` unless the term has that type, which must be well formed.
inline constexpr auto check = generic<check_in>;

/// `(p : Sigma A B) -> C p` as `(x : A) -> (y : B x) -> C (x, y)`.
inline Exp<N> curried(const Pi<N>& pi) {
  using Inner = S<S<N>>;
  const auto sigma = expect<Sigma>(eval(pi.domain), "a pair pattern where no pair is expected");
  const Exp<Inner> pair = Pair<Inner>{Var<Inner>{innermost<N>.shifted()}, Var<Inner>{innermost<S<N>>}};
  const Exp<Inner> result = instantiate(rebound::shift<Terms>(pi.codomain, rebound::size_of<S<S<Z>>>), pair);
  return Pi<N>{sigma.first, {Pi<S<N>>{sigma.second.body(), result}}};
}

/// A branch of which some variables are in the context already.
template <class N> struct Progress {
  Branch<N> branch;
  std::vector<Exp<N>> variables;
  std::vector<Pattern<N>> pending;  ///< the next is the last
};

/// Checks a branch against `type`, a function type with one argument for each pending pattern.
inline void check_branch(const Context<N>& context, Progress<N> progress, const Exp<N>& type) {
  if (progress.pending.empty()) return check(context, instantiate(progress.branch, progress.variables), type);
  const auto pi = expect<Pi>(eval(type), "a function where none is expected");
  const Pattern<N> next = progress.pending.back();
  progress.pending.pop_back();
  next.match(
      [&](const PVar<N>&) {
        Progress<S<N>> inner = rebound::shift<Terms>(progress);
        inner.variables.emplace_back(Var<S<N>>{innermost<N>});
        generic<check_branch>(context.extend(pi.domain), inner, pi.codomain.body());
      },
      [&](const PPair<N>& pair) {
        progress.pending.insert(progress.pending.end(), {pair.second, pair.first});
        check_branch(context, progress, curried(pi));
      },
      [&](const PAnn<N>& ann) {
        check_in(context, ann.type, Star<N>{});
        if (nf(ann.type) != nf(pi.domain)) throw TypeError("the pattern has another type");
        progress.pending.push_back(ann.pattern);
        check_branch(context, progress, type);
      });
}

inline Exp<N> infer_in(const Context<N>& context, const Exp<N>& e) {
  const auto formation = [&](const Exp<N>& domain, const Bind<N>& range) -> Exp<N> {
    check_in(context, domain, Star<N>{});
    check(context.extend(domain), range.body(), Exp<S<N>>(Star<S<N>>{}));
    return Star<N>{};
  };
  if (const auto* var = e.as<Var>()) return context[var->index];
  if (e.is<Star>()) return e;
  if (const auto* pi = e.as<Pi>()) return formation(pi->domain, pi->codomain);
  if (const auto* sigma = e.as<Sigma>()) return formation(sigma->first, sigma->second);
  if (const auto* app = e.as<App>()) {
    const auto pi = expect<Pi>(eval(infer(context, app->function)), "not a function");
    check(context, app->argument, pi.domain);
    return instantiate(pi.codomain, app->argument);
  }
  const auto ann = expect<Ann>(e, "this needs an annotation");
  check_in(context, ann.type, Star<N>{});
  check(context, ann.term, ann.type);
  return ann.type;
}

inline void check_in(const Context<N>& context, const Exp<N>& e, const Exp<N>& type) {
  if (const auto* match = e.as<Match>()) {
    check_branch(context, {match->branch, {}, {match->branch.pattern()}}, type);
  } else if (const auto* pair = e.as<Pair>()) {
    const auto sigma = expect<Sigma>(eval(type), "a pair where none is expected");
    check(context, pair->first, sigma.first);
    check(context, pair->second, instantiate(sigma.second, pair->first));
  } else if (nf(infer(context, e)) != nf(type)) {
    throw TypeError("the term has another type");
  }
}

}  // namespace examples::dep_match
