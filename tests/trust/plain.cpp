#include "tests/trust/plain.hpp"

#include <algorithm>
#include <rebound/equality.hpp>
#include <rebound/instantiate.hpp>
#include <stdexcept>

#include "typecheck/engine/definition.hpp"

namespace pi::testing {
namespace {

using Terms = std::vector<Term<N>>;
using rebound::instantiate;

Term<N> head_form(Plain& plain, const Term<N>& term);

const Term<N>& body_of(const Ref<N>& name) {
  const std::optional<Term<Z>>& body = as_definition(*name.global).body;
  if (!body) throw std::logic_error("only a defined name unfolds");
  return rebound::weaken<N>(*body);
}

bool is_recursive(const Ref<N>& name) {
  return std::ranges::count(as_definition(*name.global).uses, name.global) > 0;
}

/// The lambda that a head normal form is, or that it names; otherwise null.
const Lambda<N>* lambda_of(const Term<N>& head) {
  return (head.is<Ref>() ? body_of(head.get<Ref>()) : head).as<Lambda>();
}

/// A term as a head and its arguments, of which there may be none.
Apply<N> spine_of(const Term<N>& term) { return term.is<Apply>() ? term.get<Apply>() : Apply<N>{term, {}}; }

Term<N> reduce_call(Plain& plain, const Apply<N>& written) {
  Apply<N> call = spine_of(head_form(plain, written.head));
  call.arguments.insert(call.arguments.end(), written.arguments.begin(), written.arguments.end());
  const Lambda<N>* lambda = lambda_of(call.head);
  if (lambda == nullptr || call.arguments.size() < lambda->body.pattern().size()) return call;
  Terms taken;
  Arguments<N> rest;
  for (const Argument<N>& argument : call.arguments) {
    if (taken.size() < lambda->body.pattern().size()) {
      taken.push_back(argument.term);
    } else {
      rest.push_back(argument);
    }
  }
  if (call.head.is<Ref>()) {
    taken.back() = head_form(plain, taken.back());
    if (!taken.back().is<Construct>()) return call;
  }
  const Term<N> body = instantiate(lambda->body, taken);
  return head_form(plain, rest.empty() ? body : Apply<N>{body, rest});
}

enum class Fit : std::uint8_t { yes, no, stuck };

Fit fit(Plain& plain, const Pattern& pattern, const Term<N>& term, Terms& bound) {
  if (pattern.is_variable()) {
    bound.push_back(term);
    return Fit::yes;
  }
  const Term<N> head = head_form(plain, term);
  const Construct<N>* value = head.as<Construct>();
  if (value == nullptr) return Fit::stuck;
  Fit result = value->shape.name == pattern.shape.name ? Fit::yes : Fit::no;
  for (std::size_t i = 0; result == Fit::yes && i < pattern.arguments.size(); ++i) {
    result = fit(plain, pattern.arguments[i], value->arguments[i].term, bound);
  }
  return result;
}

Term<N> reduce_case(Plain& plain, Case<N> term) {
  term.scrutinee = head_form(plain, term.scrutinee);
  for (const Branch<N>& branch : term.branches) {
    Terms bound;
    const Fit result = fit(plain, branch.pattern(), term.scrutinee, bound);
    if (result == Fit::yes) return head_form(plain, instantiate(branch, bound));
    if (result == Fit::stuck) break;
  }
  return term;
}

Term<N> spell_out(std::uint64_t number) {
  if (number == 0) return Construct<N>{{known::zero}, {}, {}};
  return Construct<N>{
      {known::succ, nullptr, {Brackets::none}}, {{Numeral<N>{number - 1, {}}, Brackets::none}}, {}};
}

/// Weak head normal form.
Term<N> head_form(Plain& plain, const Term<N>& term) {
  if (plain.fuel-- == 0) throw OutOfFuel();
  return term.match([&](const Ref<N>& it) { return is_recursive(it) ? term : head_form(plain, body_of(it)); },
                    [&](const Numeral<N>& it) { return spell_out(it.value); },
                    [&](const Apply<N>& it) { return reduce_call(plain, it); },
                    [&](const Case<N>& it) { return reduce_case(plain, it); },
                    [&](const Annotation<N>& it) { return head_form(plain, it.term); },
                    [&](const Let<N>& it) { return head_form(plain, instantiate(it.body, it.value)); },
                    [&](const Subst<N>& it) {
                      const bool is_refl = head_form(plain, it.proof) == Term<N>(Constant<N>{Keyword::refl});
                      return is_refl ? head_form(plain, it.body) : term;
                    },
                    [&](const auto&) { return term; });
}

/// Whether a head normal form is a lambda that lacks arguments.
bool lacks_arguments(const Term<N>& term) {
  const Apply<N> call = spine_of(term);
  const Lambda<N>* lambda = lambda_of(call.head);
  return lambda != nullptr && call.arguments.size() < lambda->body.pattern().size();
}

Term<N> normal_function(Plain& plain, const Term<N>& function) {
  const auto body = [&]<class P>(rebound::Size<P> size) {
    using Inner = Plus<P, N>;
    const Term<Inner> x = Var<Inner>{rebound::bound_variable<N>(size, 0)};
    return normal_form(plain,
                       Term<Inner>(Apply<Inner>{rebound::shift(function, size), {{x, Brackets::none}}}));
  };
  return Lambda<N>{rebound::PatternBind<Language, Parameters, N>::bind({{Binder()}}, body), {}};
}

Arguments<N> normal_arguments(Plain& plain, Arguments<N> arguments) {
  for (Argument<N>& it : arguments) {
    const bool is_irrelevant = plain.dialect == Dialect::tutorial && it.brackets == Brackets::square;
    it.term = is_irrelevant ? Gap<N>{} : normal_form(plain, it.term);
  }
  return arguments;
}

Term<N> normal_case(Plain& plain, Case<N> term) {
  term.scrutinee = normal_form(plain, term.scrutinee);
  for (Branch<N>& branch : term.branches) {
    branch = Branch<N>::bind(branch.pattern(), [&]<class P>(rebound::Size<P> size) {
      std::vector<Term<Plus<P, N>>> variables;
      variables.reserve(size.count());
      for (std::uint32_t i = 0; i < size.count(); ++i)
        variables.push_back(rebound::var<Language>(rebound::bound_variable<N>(size, i)));
      return normal_form(plain, instantiate(rebound::shift<Language>(branch, size), variables));
    });
  }
  return term;
}

}  // namespace

Term<N> normal_form_in(Plain& plain, const Term<N>& term) {
  Term<N> head = head_form(plain, term);
  if (lacks_arguments(head)) return normal_function(plain, head);
  const auto part = [&](const Term<N>& it) { return normal_form(plain, it); };
  return head.match(
      [&](const Apply<N>& it) -> Term<N> {
        return Apply<N>{it.head.is<Ref>() ? it.head : part(it.head), normal_arguments(plain, it.arguments)};
      },
      [&](const Construct<N>& it) -> Term<N> {
        return Construct<N>{it.shape, normal_arguments(plain, it.arguments), {}};
      },
      [&](const Data<N>& it) -> Term<N> {
        Data<N> type = it;
        for (Argument<N>& parameter : type.arguments) parameter.term = part(parameter.term);
        return type;
      },
      [&](const Pi<N>& it) -> Term<N> {
        return Pi<N>{part(it.domain), {it.codomain.pattern(), normal_form(plain, it.codomain.body())}};
      },
      [&](const Case<N>& it) { return normal_case(plain, it); },
      [&](const Equality<N>& it) -> Term<N> { return Equality<N>{part(it.left), part(it.right)}; },
      [&](const Subst<N>& it) -> Term<N> { return Subst<N>{part(it.body), part(it.proof)}; },
      [&](const Contra<N>& it) -> Term<N> { return Contra<N>{part(it.proof)}; },
      [&](const auto&) { return head; });
}

bool convertible(Plain plain, const Term<Z>& a, const Term<Z>& b) {
  return normal_form(plain, a) == normal_form(plain, b);
}

}  // namespace pi::testing
