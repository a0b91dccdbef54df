#include "typecheck/modules/session.hpp"

#include "tests/support/catch.hpp"
#include "tests/typecheck/checking.hpp"

namespace pi::testing {
namespace {

using Codes = std::vector<std::string_view>;

constexpr std::string_view loaded_text = R"(module Test where
data Nat : Type where { Zero; Succ of (Nat) }
data Vec (n : Nat) : Type where
  Nil of [n = Zero]
  Cons of [m : Nat] (head : Bool) (Vec m) [n = Succ m]
not : Bool -> Bool
not = \b. if b then False else True
)";

/// A session in a small module, with `more` at its end.
class Repl {
 public:
  explicit Repl(Mode mode, std::string_view more = "")
      : workspace_(mode.options()),
        loaded(workspace_.check(source_of(fmt::format("{}{}", loaded_text, more)))),
        session(workspace_, &loaded) {
    codes();
  }

  Codes enter(std::string text) {
    session.declare(source_of(std::move(text)));
    return codes();
  }

  /// `value : type`, or the code of the first diagnostic.
  std::string ask(std::string text, const Hole* hole = nullptr, Unfolding unfolding = Unfolding::all) {
    const auto answer = session.evaluate(source_of(std::move(text)), unfolding, SIZE_MAX, hole);
    const Codes reported = codes();
    return answer ? answer->value + " : " + answer->type : std::string(reported.at(0));
  }

 private:
  Codes codes() {
    Codes all;
    for (const Diagnostic& it : workspace_.take_diagnostics()) all.push_back(name_of(it.code));
    return all;
  }

  Workspace workspace_;

 public:
  const Module& loaded;
  Session session;
};

Mode each_mode() { return GENERATE(from_range(all_modes)); }

}  // namespace

TEST_CASE("a session evaluates as far as it is asked to") {
  Repl repl(each_mode());
  CHECK(repl.ask("not (not True)") == "True : Bool");
  CHECK(repl.ask("not (not True)", nullptr, Unfolding::none) == "not (not True) : Bool");
  CHECK(repl.ask("Succ (Succ 3)") == "5 : Nat");
  CHECK(repl.ask("not Zero") == "wrong_constructor");
  CHECK(repl.ask("missing") == "unknown_name");
  CHECK(repl.ask("(") == "parse_error");
}

TEST_CASE("a name that is entered again changes nothing that was entered before") {
  Repl repl(each_mode());
  REQUIRE(repl.enter("x = True\nold = x\nproof = (Refl : x = True)").empty());
  REQUIRE(repl.enter("x = False").empty());
  CHECK(repl.ask("x") == "False : Bool");
  CHECK(repl.ask("old") == "True : Bool");
  CHECK(repl.enter("absurd = (proof : False = True)") == Codes{"type_mismatch"});
  CHECK(repl.enter("absurd = (proof : x = True)") == Codes{"type_mismatch"});
}

TEST_CASE("a datatype that is entered again is another type") {
  Repl repl(each_mode());
  REQUIRE(repl.enter("data T : Type where { Make }\nold = Make").empty());
  REQUIRE(repl.enter("data T : Type where {}").empty());
  CHECK(repl.ask("(old : T)") == "type_mismatch");
  CHECK(repl.ask("(case old of {} : True = False)") == "missing_branch");
}

TEST_CASE("a name keeps its signature however often it is defined again") {
  Repl repl(each_mode());
  REQUIRE(repl.enter("f : Bool -> Bool").empty());
  for (const std::string name : {"f", "not"}) {
    for (const std::string result : {"True", "False", "True"}) {
      CHECK(repl.enter(fmt::format("{} = \\b. {}", name, result)).empty());
      CHECK(repl.ask(name + " True") == result + " : Bool");
    }
  }
}

TEST_CASE("an entry that fails or has a hole leaves things as they were") {
  Repl repl(each_mode());
  REQUIRE(repl.enter("x = True\ny : Bool").empty());
  CHECK(repl.enter("x = not Zero") == Codes{"wrong_constructor"});
  CHECK(repl.enter("x = (PRINTME : Bool)") == Codes{"hole"});
  CHECK(repl.ask("x") == "True : Bool");
  CHECK(repl.enter("y = let wrong = not Zero in True") == Codes{"wrong_constructor"});
  CHECK(repl.ask("y") == "y : Bool");
  CHECK(repl.enter("data T : Type where { Make of (True) }") == Codes{"unexpected_form"});
  CHECK(repl.ask("T") == "unknown_name");
  CHECK(repl.enter("y = False").empty());
  CHECK(repl.ask("y") == "False : Bool");
}

TEST_CASE("an entry that rests on an error of the loaded file is refused aloud") {
  Repl repl(each_mode(), "broken : Missing\nbroken = True");
  CHECK(repl.enter("absurd = (broken : True = False)").size() == 1);
  CHECK(repl.ask("absurd") == "unknown_name");
}

TEST_CASE("a limit ends one entry only") {
  Repl repl(each_mode(), "spin : Bool -> Bool\nspin = \\b. spin b");
  CHECK(repl.ask("spin True") == "step_limit");
  CHECK(repl.ask("not True") == "False : Bool");
}

TEST_CASE("the holes of an entry last until its name is entered again") {
  Repl repl(each_mode());
  REQUIRE(repl.enter("f : Bool -> Nat\nf = \\b. if b then PRINTME else PRINTME") == Codes{"hole", "hole"});
  REQUIRE(repl.session.module().holes.size() == 2);
  CHECK(repl.ask("not b", &repl.session.module().holes.back()) == "True : Bool");
  CHECK(repl.enter("f = \\b. 0").empty());
  CHECK(repl.session.module().holes.empty());
}

TEST_CASE("inside a hole, exactly what its branch knows is known") {
  Repl repl(each_mode(), R"(f : Bool -> (Nat * Nat)
f = \b. let c = not b in (if b then PRINTME else PRINTME, PRINTME))");
  const std::vector<Hole>& holes = repl.loaded.holes;
  REQUIRE(holes.size() == 3);
  CHECK(holes[0].goal.learned == std::vector<std::string>{"b = True"});
  CHECK(repl.ask("c", &holes[0]) == "False : Bool");
  CHECK(repl.ask("c", &holes[1]) == "True : Bool");
  CHECK(repl.ask("(Refl : c = True)", &holes[2]) == "not_equal");
  CHECK(repl.ask("b", &holes[2]) == "b : Bool");
  CHECK(repl.ask("b") == "unknown_name");
}

TEST_CASE("a hole offers the lambda of its goal, and the patterns that the indices allow") {
  Repl repl(each_mode(), R"(f : (n : Nat) -> Vec n -> Vec 1 -> Type -> [A : Type] -> (n : Nat) -> Bool
f = \n any one T. PRINTME)");
  using Patterns = std::vector<std::string>;
  const Hole& hole = repl.loaded.holes.at(0);
  CHECK(repl.session.introduce(hole) == "\\[A] n1.");
  CHECK(repl.session.split(hole, hole.locals.at(1)).value_or(Patterns()) ==
        Patterns{"Nil", "Cons [m] head v"});
  CHECK(repl.session.split(hole, hole.locals.at(2)).value_or(Patterns()) == Patterns{"Cons [m] head v"});
  CHECK_FALSE(repl.session.split(hole, hole.locals.at(3)).has_value());
}

TEST_CASE("inference that is stopped at any step lets go of each value once") {
  const auto source = source_of(fmt::format(
      "{}id : [A : _] -> A -> A\nid = \\x. x\nT : id _ = (\\f. f 1) (\\n. Vec (id n))\n", loaded_text));
  std::size_t stopped = 0;
  for (std::uint64_t steps = 1; steps < 200; ++steps) {
    Options options = Mode{Dialect::implicit}.options();
    options.limits.steps = steps;
    Value universe;
    {
      Workspace workspace(options);
      universe = workspace.loader().checker().universe;
      universe->references += 100;
      workspace.check(source);
      stopped += verdict_of(workspace.take_diagnostics()) == Verdict::limit_reached ? 1 : 0;
    }
    CHECK(std::exchange(universe->references, 1) == 101);
  }
  CHECK(stopped > 10);
  CHECK(stopped < 199);
}

TEST_CASE("a let of a type names its own uses, and no other type") {
  Repl repl(Mode{Dialect::rebound},
            "f : Type -> Nat -> Nat\nf = \\A n. let U = Type in let M = Nat in (PRINTME : M)\n");
  const Hole* hole = &repl.loaded.holes.at(0);
  CHECK(repl.ask("A", hole, Unfolding::none) == "A : Type");
  CHECK(repl.ask("n", hole, Unfolding::none) == "n : Nat");
  CHECK(repl.ask("(Nat : U)", hole, Unfolding::none).ends_with(" : U"));
}

}  // namespace pi::testing
