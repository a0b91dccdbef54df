// A term that is shown reads back as the same term, whatever its binders are called.
#include <random>
#include <rebound/equality.hpp>

#include "syntax/unscope.hpp"
#include "tests/support/catch.hpp"
#include "tests/typecheck/checking.hpp"

namespace pi::testing {
namespace {

constexpr std::string_view shown_globals = R"(module Test where
data T (A : Type) : Type where { C of (A) (A); x2 }
f = Type
x1 = Type
)";

struct Inventor {
  Symbols& symbols;
  const Namespace& globals;
  std::mt19937 random;

  std::uint32_t below(std::size_t bound) { return static_cast<std::uint32_t>(random() % bound); }
  Brackets brackets() { return below(4) == 0 ? Brackets::square : Brackets::none; }
  const Global* global(std::string_view name) { return globals.find(symbols.intern(name))->global; }

  /// Often the name of another binder, of a global, or what the printer would rename one of those to.
  Binder binder(Brackets brackets) {
    constexpr std::array names{"x", "x", "x", "_", "x1", "x2", "x3", "f", "f1", "T", "C", "Sigma"};
    return {symbols.intern(names.at(below(names.size()))), {}, brackets};
  }

  Pattern pattern(Brackets brackets, int depth) {
    if (depth == 0 || below(3) == 0) return {.head = binder(brackets)};
    const Symbol name = symbols.intern("C");
    Pattern made{.kind = Pattern::Kind::flat, .variables = 0, .shape = {name}, .head = {name, {}, brackets}};
    for (int i = 0; i < 2; ++i) {
      const Pattern& field = made.arguments.emplace_back(pattern(this->brackets(), depth - 1));
      made.variables += field.variables;
      made.shape.brackets.push_back(field.head.brackets);
      if (!field.is_variable()) made.kind = Pattern::Kind::nested;
    }
    return made;
  }
};

Term<N> invent_in(Inventor& inventor, rebound::Size<N> scope, int depth);
constexpr auto invent = rebound::generic<invent_in>;

/// A variable or a global.
Term<N> invent_name(Inventor& inventor, rebound::Size<N> scope) {
  if (const auto index = rebound::index_at(scope, inventor.below(scope.count() + 1))) return Var<N>{*index};
  return Ref<N>{inventor.global(inventor.below(2) == 0 ? "f" : "x1")};
}

Term<N> invent_in(Inventor& inventor, rebound::Size<N> scope, int depth) {
  if (depth == 0) return invent_name(inventor, scope);
  const auto part = [&] { return invent(inventor, scope, depth - 1); };
  const auto under_one = [&](Brackets brackets) {
    return Bind<N>{Parameter{inventor.binder(brackets)}, invent(inventor, scope.next(), depth - 1)};
  };
  // The parser joins a lambda directly inside another to it.
  const auto lambda = [&](const Parameters& parameters) -> Term<N> {
    const auto body = [&](auto size) {
      for (;;) {
        if (auto term = invent(inventor, size + scope, depth - 1); !term.template is<Lambda>()) return term;
      }
    };
    return Lambda<N>{rebound::PatternBind<Language, Parameters, N>::bind(parameters, body), {}};
  };
  const auto branch = [&] {
    return Branch<N>::bind(inventor.pattern(Brackets::none, 2),
                           [&](auto size) { return invent(inventor, size + scope, depth - 1); });
  };
  const auto shape = [&](std::string_view name, std::size_t count) {
    Shape made{inventor.symbols.intern(name)};
    made.brackets.resize(count, Brackets::none);
    return made;
  };
  constexpr Brackets none = Brackets::none;
  switch (inventor.below(12)) {
    case 0: return Pi<N>{part(), under_one(inventor.brackets())};
    case 1: return lambda({{inventor.binder(inventor.brackets()), inventor.binder(inventor.brackets())}});
    case 2: return Let<N>{part(), under_one(none)};
    case 3: return Case<N>{part(), {branch(), branch()}, {}, {}};
    case 4: return Apply<N>{invent_name(inventor, scope), {{part(), inventor.brackets()}, {part(), none}}};
    case 5: return Data<N>{inventor.global("T"), shape("T", 1), {{part(), none}}, {}};
    case 6: return Construct<N>{shape("C", 2), {{part(), none}, {part(), none}}, {}};
    case 7: return Annotation<N>{part(), part()};
    case 8: return Equality<N>{part(), part()};
    case 9: return Subst<N>{part(), Contra<N>{part()}};
    case 10: {
      const Arguments<N> arguments{{part(), none}, {lambda({{inventor.binder(none)}}), none}};
      return Data<N>{inventor.global("Sigma"), shape("Sigma", 2), arguments, {}};
    }
    default: return invent_name(inventor, scope);
  }
}

}  // namespace

TEST_CASE("a shown term parses and scope checks back to itself") {
  Workspace workspace(Mode{Dialect::rebound}.options());
  const Module& module = workspace.check(source_of(std::string(shown_globals)));
  REQUIRE(workspace.take_diagnostics().empty());
  Symbols& symbols = workspace.loader().checker().symbols;
  std::size_t renamed = 0;
  for (std::uint32_t seed = 0; seed < 3000; ++seed) {
    Inventor inventor{symbols, module.globals, std::mt19937(seed)};
    const Term<Z> term = invent(inventor, rebound::size_of<Z>, 1 + static_cast<int>(seed % 4));
    rebound::NameTable<Symbol> names;
    const PrintOptions options{
        .globals = module.globals, .symbols = symbols, .width = seed % 3 == 0 ? 30 : 100};
    const std::string text = show(options, names.empty(), term);
    INFO("seed " << seed << '\n' << text);
    REQUIRE(rebound::alpha_equivalent(closed_term(workspace, module, text), term));
    renamed += text.find("x4") != std::string::npos || text.find("T1") != std::string::npos ? 1 : 0;
  }
  CHECK(renamed > 100);
}

}  // namespace pi::testing
