// One slip gives one message, which names the cause, and a mistake of another kind is not taken for a slip.
#include <algorithm>
#include <filesystem>
#include <regex>

#include "tests/support/catch.hpp"
#include "tests/typecheck/checking.hpp"
#include "typecheck/modules/files.hpp"
#include "typecheck/modules/session.hpp"

namespace pi::testing::slips {
namespace {

std::filesystem::path library_folder() { return std::filesystem::path(PI_FORALL_SOURCE_DIR) / "stdlib"; }

/// It takes two lines.
constexpr std::string_view prelude =
    "module M where\ndata Nat : Type where { Zero; Succ of (Nat) }; "
    "data List (A : Type) : Type where { Nil; Cons of (A) (List A) }; "
    "data Vec (A : Type) (n : Nat) : Type where { VNil of [n = 0]; VCons of [m : Nat] (A) (Vec A m) [n = "
    "Succ m] }; "
    "data Light : Type where { Red; Amber; Green }; "
    "length : [A : Type] -> List A -> Nat; length = TRUSTME; "
    "map : [A : Type] -> [B : Type] -> (A -> B) -> List A -> List B; map = TRUSTME; "
    "head : [A : Type] -> [n : Nat] -> Vec A (Succ n) -> A; head = TRUSTME; "
    "sym : [A : Type] -> [a : A] -> [b : A] -> a = b -> b = a; sym = TRUSTME; "
    "trans : [A : Type] -> [a : A] -> [b : A] -> [c : A] -> a = b -> b = c -> a = c; trans = TRUSTME\n";

/// A line for each diagnostic: its line in the case, its code, its message and its hints.
std::vector<std::string> said_of(std::string_view text, Dialect dialect = Dialect::rebound) {
  Workspace workspace(Mode{dialect}.options());
  workspace.check(source_of(std::string(prelude).append(text)));
  std::vector<std::string> said;
  for (const Diagnostic& it : workspace.take_diagnostics()) {
    said.push_back(fmt::format("{} {}: {}", line_of(it.location) - 2, name_of(it.code), it.message));
    for (const std::string& hint : it.hints) said.back() += " | " + hint;
  }
  return said;
}

/// Each diagnostic holds its one of `parts`.
void check_said(std::string_view text, const std::vector<std::string>& parts,
                Dialect dialect = Dialect::rebound) {
  const std::vector<std::string> said = said_of(text, dialect);
  CAPTURE(text, said, parts);
  REQUIRE(said.size() == parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) CHECK(said[i].find(parts[i]) != std::string::npos);
}

void check_one(std::string_view text, const std::string& part) {
  for (const Dialect dialect : {Dialect::rebound, Dialect::tutorial}) check_said(text, {part}, dialect);
}

std::string on_nat(std::string_view body) {
  return fmt::format("f : Nat -> Nat -> Nat\nf = \\n m. {}", body);
}

}  // namespace

TEST_CASE("a branch out of line gives one error, about layout") {
  const std::string far = "this branch is indented 1 column too far";
  const std::string little = "this branch is indented 1 column too little";
  check_one(on_nat("case n of\n  Zero -> m\n   Succ k -> k"), "4 bad_layout: " + far);
  check_one(on_nat("case n of\n  Zero -> m\n Succ k -> k"), "4 bad_layout: " + little);
  check_one(on_nat("case n of\n  Zero -> m\n   other -> other"), "4 bad_layout: " + far);
  check_one(on_nat("case n of\n  Zero -> m\n   Succ _ -> m"), "4 parse_error: " + far);
  check_one(on_nat("case n of\n  Zero -> m\n _ -> m"), "4 parse_error: " + little);
  check_one(on_nat("case n of\n Zero -> m\nSucc k -> k"), "4 parse_error: " + little);
  check_one(on_nat("case n of\nZero -> m\nSucc k -> k"),
            "3 parse_error: this branch is not indented far enough");
  check_one(on_nat("case n of\n   Zero -> m\n  Succ Zero -> m\n  Succ k -> k"), "3 bad_layout: " + far);
  check_one(on_nat("case n of Zero -> m\n  Succ k -> k"), "move the first branch to a line of its own");
  check_one(on_nat("case n of\n    Zero -> m\n\tSucc k -> k"), "indented with a tab");
  const std::string nested = "case n of\n  Zero -> case m of\n   Zero -> m\n";
  check_one(on_nat(nested + "  Succ j -> j\n  Succ k -> k"), "5 bad_layout: " + little);
  check_one(on_nat(nested + "   Succ j -> j\n   Succ k -> k"), "6 bad_layout: " + far);
}

TEST_CASE("any branch of the standard library, moved by a column, gives one error about layout") {
  const std::regex branch(R"(\n +[A-Z_][\w \[\]()']* ->)");
  std::size_t rejected = 0;
  for (const char* name : {"Nat.pi", "Vec.pi", "Logic.pi", "NatOrder.pi"}) {
    const auto source = std::get<std::shared_ptr<const Source>>(read_source(library_folder() / name, {}));
    const std::string text(source->text());
    for (std::sregex_iterator it(text.begin(), text.end(), branch); it != std::sregex_iterator(); ++it) {
      const auto line = static_cast<std::size_t>(it->position()) + 1;
      for (const std::string& moved :
           {std::string(text).insert(line, " "), std::string(text).erase(line, 1)}) {
        Workspace workspace({.standard_library = library_folder()});
        workspace.check(source_of(moved));
        const std::vector<Diagnostic> said = workspace.take_diagnostics();
        if (verdict_of(said) == Verdict::accepted) continue;  // an only branch, or a line of a type
        INFO(name << it->str() << '\n' << messages_of(said));
        REQUIRE(said.size() == 1);
        CHECK(said[0].message.find("indented") != std::string::npos);
        ++rejected;
      }
    }
  }
  CHECK(rejected > 100);
}

TEST_CASE("a missing semicolon gives one error, which asks for it") {
  const std::string missing = "a `;` is missing before this branch";
  check_one(on_nat("case n of {\n  Zero -> m\n  Succ k -> k }"), "4 bad_layout: " + missing);
  check_one(on_nat("case n of {\n  Zero -> m\n  Succ _ -> m }"), "4 parse_error: " + missing);
  check_one(on_nat("case n of { Zero -> m Succ k -> k }"), missing);
  check_one(on_nat("case n of Zero -> m Succ k -> k"), missing);
  check_one("data T : Type where {\n  A\n  B }\nx = B",
            "3 parse_error: a `;` is missing before this constructor");
}

TEST_CASE("a constructor or a definition out of line gives one error") {
  check_one("data T : Type where\n  A\n   B\nx = B",
            "3 parse_error: this constructor is indented 1 column too far");
  check_one("data T : Type where\n  A\n B of (Nat)\nx = B 1",
            "this constructor is indented 1 column too little");
  check_one("data T : Type where\nA\nB\nx = B", "2 parse_error: this constructor is not indented far enough");
  check_one("x : Nat\n x = 1", "2 bad_layout: this definition is indented");
}

TEST_CASE("omitted bracketed arguments give one error, with the signature") {
  const std::string on_list = "f : List Nat -> Nat\nf = \\xs. ";
  check_one(on_list + "length xs",
            "`length` is missing the bracketed argument `[A]` | its signature is `length : [A : Type] -> "
            "List A -> Nat`");
  check_one(on_list + "length (map (\\x. x) xs)", "`length [A] (map (\\x. x) xs)`");
  check_one(on_list + "length [Nat] (map [Nat] (\\x. x) xs)",
            "`map` is missing the bracketed argument `[B]`");
  check_one("t : (a : Nat) -> (b : Nat) -> a = b -> b = b -> a = b\nt = \\a b p q. trans p (sym q)",
            "`trans` is missing the bracketed arguments `[A]`, `[a]`, `[b]` and `[c]`");
  check_one("t : (a : Nat) -> a = 0 -> 0 = a\nt = \\a p. sym a 0 p", "`sym [A] [a] [0] p`");
  check_one("f : Vec Nat 1 -> Nat\nf = \\v. head [0] v", "`head` is missing the bracketed argument `[A]`");
  check_one("f : Vec Nat 1 -> Nat\nf = \\v. head [Nat] v", "`head` is missing the bracketed argument `[n]`");
  check_one("f : ([A : Type] -> A -> A) -> Nat\nf = \\g. g 1", "`g` is missing the bracketed argument `[A]`");
  check_one("g : [n : Nat] -> Nat -> Bool -> Nat\ng = TRUSTME\nx = g 1 True", "the bracketed argument `[n]`");
  check_one("f : List Nat -> Nat\nf = length", "this is missing the bracketed argument `[A]`");
}

TEST_CASE("so do those of a constructor, a pattern and a lambda") {
  const std::string vcons =
      "argument_count: `VCons` is missing the bracketed argument `[m]` | it is declared as `VCons of [m";
  check_one("v : Vec Nat 2\nv = VCons 1 (VCons 2 VNil)", vcons);
  check_one("f : Vec Nat 1 -> Nat\nf = \\v. case v of\n  VCons x xs -> head [Nat] [m] v", vcons);
  check_one("x : List Nat\nx = Cons [Nat] 1 Nil", "takes only its fields");
  const std::string on_list = "f : [A : Type] -> List A -> Nat\nf = ";
  check_one(on_list + "\\xs. case xs of { Nil -> 0; Cons x rest -> Succ (f rest) }", "write `\\[A] xs. ...`");
  check_one(on_list + "\\xs. length [A] xs", "this lambda is missing the bracketed parameter `[A]`");
  check_one("f : [A : Type] -> [n : Nat] -> Vec A n -> Vec A n\nf = \\[n] v. v", "write `\\[A] [n] v. ...`");
  check_one("f : Nat -> [n : Nat] -> Nat\nf = \\x. Succ x", "write `\\x [n]. ...`");
}

TEST_CASE("a foreign or old form gives one error, which says what to write") {
  check_one("f : (x y : Nat) -> x = y", "write `(x : Nat) -> (y : Nat) -> ...`");
  check_one("f : (length map : Nat) -> Nat", "write `(length : Nat) -> (map : Nat) -> ...`");
  check_one("f : [A B : Type] -> A -> B", "write `[A : Type] -> [B : Type] -> ...`");
  check_one("data P (A B : Type) : Type where", "write `(A : Type) (B : Type)`");
  check_one("f : (x : Nat) (y : Nat) -> x = y", "each binder needs an arrow of its own");
  check_one("f : (x : Nat) * x = x", "`{x : Nat | ...}`");
  check_one("f : {A : Type} -> A -> A\nf = \\x. x", "write `[A : Type] -> ...`");
  check_one("x = length {Nat} Nil", "write `[Nat]`");
  check_one("f : forall A. A -> A", "`forall` is not a keyword");
  check_one("f : (a -> b) -> List a -> List b", "a signature binds each of its variables itself");
  for (const char* lambda : {"λ x → x", "λx -> x", "λ x. x", "λ (x : Nat) => x", "fun x => x", "fun x -> x"})
    check_one(std::string("f : Nat -> Nat\nf = ") + lambda, "write `\\x. ...`");
  check_one(on_nat("n * 2"), "write `mult n 2`");
  check_one(on_nat("let k = Succ n * m in Succ k"), "write `mult (Succ n) m`");
  check_one("t : (n : Nat) -> n * 1 = n", "write `mult n 1`");
  check_one("t : 0 = 0 -> Nat\nt = \\p. case p of\n  Refl -> 0", "write `subst e by p`");
  check_one("t : 0 = 0 -> Nat\nt = \\Refl. 0", "`Refl` is not a pattern");
  check_one("f = map [Nat] [Nat] Succ", "write `(\\x. Succ x)`");
  check_one("f : Nat -> List Nat -> List Nat\nf = \\x. Cons x", "write `(\\x'. Cons x x')`");
  check_one("F : Type -> Type\nF = List", "write `(\\A. List A)`");
  check_one(on_nat("f Succ n m"), "`(Succ n)`");
  check_one(on_nat("case (n, Red) of\n  (Zero, _) -> m\n  _ -> n"), "write `((n, Red) : Nat * Light)`");
  check_one(on_nat("case n, m of\n  _, _ -> n"), "a `case` examines one term");
  check_one(on_nat("match n with\n  | Zero => m\n  | Succ k => k"), "`match` is not a keyword");
  check_one("data T a = A | B a (T a)\nx : T Nat\nx = B 1 A",
            "data T (a : Type) : Type where\n  A\n  B of (a) (T a)");
  check_one("data P = P Nat Nat\nf : P -> Nat\nf = \\p. case p of P a b -> a", "MkP of (Nat) (Nat)");
  check_one("data R = Mk { x :: Nat, y :: List Nat }", "Mk of (x : Nat) (y : List Nat)");
  check_one("f : Bool -> Bool\nf = \\b. b * True", "write `(a, b)` for a pair of values");
  check_one(on_nat("case n of\n  [] -> m"), "`Nil` and `Cons x xs`");
  check_one("data T : Type where\n  A : T\n  B : T -> T\nx = B A", "declared by its fields");
  check_one("data T : Type where\n  A Nat\nx = A 1", "write `A of (Nat)`");
  check_one("data T : Set where\n  A", "write `data T : Type where`");
  check_one("def one : Nat := 1\nx = one", "`def` is not a keyword");
  check_one("f : Nat -> Nat\nf Zero = 0\nf n = n", "parameters go right of the `=`");
  check_one(on_nat("k\n  where k = n"), "write `let x = a in ...`");
  check_one(on_nat("k\nwhere\n  k = n"), "write `let x = a in ...`");
  check_one(on_nat("let a = n\n      b = m\n  in a"), "a `let` binds only one name");
  check_one("x = \"it's -- one\"", "there are no strings");
  check_one("x = [1, 2]", "`Cons a (Cons b Nil)`");
  check_one(on_nat("sorry"), "write `TRUSTME`");
  check_one("F : Set -> Set\nF = \\A. A", "write `Type`");
  check_one("u : One", "write `Unit`");
  check_one("u = tt", "write `()`");
  for (const char* motive : {"x. x = 0", "(\\x. x = 0)"})
    check_one(std::string("t : 0 = 0 -> 0 = 0\nt = \\p. subst Refl by p at ") + motive,
              "write `subst a by p` alone");
}

TEST_CASE("another mistake is not taken for a slip") {
  check_one("F : Bool -> Type\nF = \\b. case b of\n  True -> Vec Nat\n    Zero -> Nat\n  False -> Nta",
            "`Nta`");
  check_one("f : (Lst Nat : Type) -> Nat\nf = \\x. 0", "`Lst` is not in scope");
  check_one("f : (n : Nat) -> (List * Nat)\nf = TRUSTME", "`List` takes 1 argument");
  check_one("x = length [Nat] True", "`True` is not a constructor of `List Nat`");
  check_one(on_nat("case n of\n  Zero -> m\n  Succ k -> k") + "\ng Nat -> Nat", "expected `:` or `=`");
  check_said("x = length Nat True", {"`True` is not a constructor of `List Nat`"});
  check_said("x = length Nat Nil", {"takes square brackets"}, Dialect::tutorial);
  check_said("f : [A : Type] -> List A -> Nat\nf = \\B. length [Nat]", {"type_mismatch"});
  check_said("fun : Nat -> Type\nfun = \\x. Nat\nT = fun 1 -> Nta", {"`Nta` is not in scope"});
}

TEST_CASE("a slip hides no error or hole of another branch") {
  check_said(on_nat("case n of\n  Zero -> m * 2\n  Succ Zero -> True\n  Succ k -> k * k\n"),
             {"3 foreign_form", "4 wrong_constructor", "5 foreign_form"});
  check_said(on_nat("case n of\n  Zero -> PRINTME\n  Succ k -> length k"), {"3 hole", "4 omitted_argument"});
  check_said(on_nat("case n of\n  Zero -> typo\n   Succ k -> k"), {"3 unknown_name", "4 bad_layout"});
}

TEST_CASE("under `fail`, a slip that parses is a rejection and any other is an error") {
  check_said("fail f = (\\n. case n of\n  Zero -> n\n   Succ k -> k : Nat -> Nat)", {});
  check_said("fail f : (x y : Nat) -> Nat\nfail x = 2 * 3\nfail y = length Nil\nfail z = λ x → x", {});
  check_said("fail f : {A : Type} -> A", {"parse_error"});
}

TEST_CASE("an expression in the REPL has its slip named too") {
  Workspace workspace({});
  Session session(workspace, nullptr);
  CHECK_FALSE(session.evaluate(source_of("(λ x → x) True"), Unfolding::none, 10, nullptr));
  CHECK(messages_of(workspace.take_diagnostics()) ==
        "1: `λ` (U+03BB) is a letter, and does not start a function\n");
}

TEST_CASE("a pattern variable that is nearly a constructor gets one warning") {
  const std::string on_light = "f : Light -> Light\nf = \\l. case l of ";
  check_one(on_light + "{ Red -> l; Gren -> l }", "did you mean `Green`?");
  check_one(on_light + "{ Rde -> l; Amber -> l; Green -> l }", "did you mean `Red`?");
  check_one(on_light + "{ Red -> l; Gren -> Gren }", "did you mean `Green`?");
  check_one(on_light + "{ Red -> l; green -> l }", "did you mean `Green`?");
  check_one(on_light + "{ Red -> l; Blue -> l }", "`Light` has no such constructor");
  const std::string on_list = "f : List Light -> Nat\nf = \\l. case l of ";
  check_one(on_list + "{ Cons Ambre _ -> 1; _ -> 0 }", "did you mean `Amber`?");
  check_one(on_list + "{ Cons _ nil -> 1; _ -> 0 }", "did you mean `Nil`?");
  check_said(on_light + "{ Red -> l; rest -> l }", {});
  check_said(on_light + "{ Red -> l; green -> green }", {});
  check_said(on_list + "{ Cons zero cons -> 1; _ -> 0 }", {});
}

TEST_CASE("a name that one pattern binds twice gets a warning") {
  check_one("f : (Nat * Nat) -> Nat\nf = \\p. let (x, x) = p in x", "repeated_variable: `x` is bound twice");
  check_one("f : List Nat -> Nat\nf = \\l. case l of { Cons x (Cons x _) -> x; _ -> 0 }",
            "`x` is bound twice");
  check_said("f : List Nat -> Nat\nf = \\x. case x of { Cons x (Cons _ _) -> x; _ -> 0 }", {});
  std::string pattern = "_";
  for (int i = 0; i < 30; ++i) pattern = fmt::format("Cons x{} ({})", i % 29, pattern);
  check_one("f : List Nat -> Nat\nf = \\l. case l of { " + pattern + " -> 1; _ -> 0 }",
            "`x0` is bound twice");
}

TEST_CASE("only a few lambdas of a declaration are checked a second time") {
  std::string calls = "f : Nat\nf = 0";
  for (int i = 0; i < 12; ++i) calls.insert(calls.find('=') + 1, " g (\\x. length [Nat] x) (").append(")");
  const auto said = said_of("g : ([A : Type] -> List Nat -> Nat) -> Nat -> Nat; g = TRUSTME\n" + calls);
  const auto is_explained = [](const std::string& it) {
    return it.find("omitted_argument") != std::string::npos;
  };
  CHECK(std::ranges::count_if(said, is_explained) == 8);
}

TEST_CASE("looking for a cause never reaches a limit") {
  const std::string loop = "Loop : Nat -> Type\nLoop = \\n. Loop (Succ n)\n";
  check_said(
      loop + "data Box : Type where { Put of (Loop 0) }\nf : Box -> Nat\nf = \\b. case b of Put Inside -> 0",
      {});
  check_said(loop + "g : Nat -> Loop 0\ng = TRUSTME\nx = g True", {"wrong_constructor"});
}

}  // namespace pi::testing::slips
