// What `--safe` accepts evaluates to a value, though much of what is generated here does not.
#include <catch2/catch.hpp>

#include "tests/trust/types.hpp"
#include "tests/typecheck/checking.hpp"
#include "typecheck/modules/session.hpp"

namespace pi::testing {
namespace {

constexpr const char* prelude = R"(module Generated where
data Nat : Type where { Zero; Succ of (Nat) }
data Box (A : Type) : Type where Boxed of (A)
data Test (A : Type) : Type where Tests of (A -> Bool)
data Fixed (A : Type) : Type where Fixes of (B : Type) [A = B] (B -> Bool)
Not : Type -> Type
Not = \A. A -> Bool
Pick : Bool -> Type -> Type
Pick = \b A. if b then Not A else Unit
pred : Nat -> Nat
pred = \n. case n of { Zero -> 0; Succ k -> k }
later : (Unit -> Bool) -> Bool
later = \f. f ()
on_next : (Nat -> Nat -> Bool) -> Nat -> Nat -> Bool
on_next = \f a b. f (Succ a) b
)";

struct Generated {
  std::string declarations;
  std::vector<std::string> closed_terms;
};

/// Functions that call one another, on arguments that may or may not get smaller.
class Calls {
 public:
  explicit Calls(Dice& dice) : dice_(dice), count_(1 + dice.below(3)) {}

  Generated program() {
    Generated result;
    for (std::size_t i = 0; i < count_; ++i)
      result.declarations += fmt::format("f{} : Nat -> Nat -> Bool\n", i);
    for (std::size_t i = 0; i < count_; ++i)
      result.declarations += fmt::format("f{} = \\a b. {}\n", i, body({"a", "b"}, {}, 0));
    for (const char* arguments : {"0 0", "1 2", "2 1", "3 3"})
      result.closed_terms.push_back(fmt::format("f0 {}", arguments));
    return result;
  }

 private:
  using Names = std::vector<std::string>;

  std::string argument(const Names& wholes, const Names& parts) {
    std::string name = !parts.empty() && !dice_.one_in(3) ? dice_.pick(parts) : dice_.pick(wholes);
    if (dice_.one_in(4)) return fmt::format("(Succ {})", name);
    if (dice_.one_in(8))
      return fmt::format("(case {} of {{ Zero -> {}; Succ j -> {} }})", dice_.pick(wholes), name,
                         argument(wholes, parts));
    return dice_.one_in(8) ? fmt::format("(pred {})", name) : name;
  }

  std::string call(const Names& wholes, const Names& parts) {
    const std::string function = fmt::format("f{}", dice_.below(count_));
    const std::string first = argument(wholes, parts);
    const std::string second = argument(wholes, parts);
    switch (dice_.below(12)) {
      case 0: return fmt::format("later (\\u. {} {} {})", function, first, second);
      case 1: return fmt::format("on_next {} {} {}", function, first, second);
      case 2: return fmt::format("let x = ({} : Nat) in {} x {}", first, function, second);
      case 3: return fmt::format("if {} {} {} then False else True", function, first, second);
      default: return fmt::format("{} {} {}", function, first, second);
    }
  }

  std::string body(const Names& wholes, Names parts, int depth) {
    if (depth == 2 || (depth == 1 && dice_.one_in(2)))
      return dice_.one_in(parts.empty() ? 2 : 8) ? "True" : call(wholes, parts);
    const std::string subject =
        dice_.one_in(8) ? fmt::format("Succ {}", dice_.pick(wholes)) : dice_.pick(wholes);
    const std::string zero = dice_.one_in(2) ? "True" : body(wholes, parts, depth + 1);
    parts.push_back(fmt::format("k{}", depth));
    return fmt::format("(case {} of {{ Zero -> {}; Succ k{} -> {} }})", subject, zero, depth,
                       body(wholes, parts, depth + 1));
  }

  Dice& dice_;
  std::size_t count_;
};

/// A type that holds another: `pack` makes one from `x`, and `unpack` gives the content of `x`.
struct Wrapping {
  const char *type, *pack, *unpack;
};

constexpr std::array positive{
    Wrapping{"Box ({})", "Boxed x", "case x of Boxed y -> y"},
    Wrapping{"Unit -> ({})", "\\u. x", "x ()"},
    Wrapping{"Nat * ({})", "(0, x)", "let (n, y) = x in y"},
    Wrapping{"let T = ({}) in T", "x", "x"},
};

/// Each holds a function from `D` to `Bool`.
constexpr std::array negative{
    Wrapping{"D -> Bool", "x", "x"},
    Wrapping{"Not D", "x", "x"},
    Wrapping{"Test D", "Tests x", "case x of Tests y -> y"},
    Wrapping{"Fixed D", "Fixes D x", "case x of Fixes B y -> y"},
    Wrapping{"{b : Bool | Pick b D}", "(True, x)", "case x of { (True, y) -> y; (False, u) -> \\d. True }"},
};

/// A datatype that holds itself, a function on itself, or a function on every type, behind some wrappings.
Generated knot(Dice& dice) {
  enum class Holds : std::uint8_t { itself, consumer, identity };
  const auto holds = static_cast<Holds>(dice.below(3));
  std::string type = holds == Holds::itself     ? "D"
                     : holds == Holds::consumer ? "D -> Bool"
                                                : "(A : Type) -> A -> A";
  std::string pack = "x";
  std::string unpack = "x";
  const auto wrap = [&](const Wrapping& it, const std::string& wrapped) {
    pack = fmt::format("let x = ({} : {}) in {}", pack, type, it.pack);
    unpack = fmt::format("let x = ({} : {}) in {}", it.unpack, type, unpack);
    type = wrapped;
  };
  const std::string content = type;
  if (holds == Holds::consumer) {
    const Wrapping& it = dice.pick(negative);
    wrap(it, it.type);
  }
  for (std::size_t i = dice.below(3); i > 0; --i) {
    const Wrapping& it = dice.pick(positive);
    wrap(it, fmt::format(fmt::runtime(it.type), type));
  }
  const std::string head = fmt::format(
      "data D : Type where {{ Stop; Knot of ({0}) }}\n"
      "tie : ({1}) -> D\ntie = \\x. Knot ({2})\n"
      "seed : D\nrun : D -> Bool\n",
      type, content, pack);
  const bool is_daring = dice.one_in(2);
  const char* seed = holds == Holds::itself     ? "tie Stop"
                     : holds == Holds::consumer ? "tie run"
                                                : "tie (\\A y. y)";
  const char* use = holds == Holds::itself     ? (is_daring ? "run (tie y)" : "run y")
                    : holds == Holds::consumer ? (is_daring ? "y d" : "y Stop")
                                               : (is_daring ? "run (y D seed)" : "y Bool True");
  return {
      fmt::format("{}run = \\d. case d of {{ Stop -> True; Knot x -> let y = ({} : {}) in {} }}\nseed = {}\n",
                  head, unpack, content, use, seed),
      {"run seed"}};
}

enum class Ending : std::uint8_t { value, refusal, limit };

std::vector<Ending> endings_of(const Generated& program, Mode mode, Options::Safe safe) {
  Options options = mode.options();
  options.limits.steps = 100'000;
  options.safe = safe;
  Workspace workspace(options);
  const Module& module = workspace.check(source_of(prelude + program.declarations));
  for (const Diagnostic& it : workspace.take_diagnostics()) {
    INFO(messages_of({&it, 1}));
    const bool is_flaw = it.code == Code::may_not_terminate || it.code == Code::not_positive ||
                         it.code == Code::universe_cycle;
    REQUIRE((it.severity == Severity::warning || is_flaw));
  }
  Session session(workspace, &module);
  std::vector<Ending> endings;
  for (const std::string& term : program.closed_terms) {
    const auto answer = session.evaluate(source_of(term), Unfolding::all);
    const Verdict verdict = verdict_of(workspace.take_diagnostics());
    if (answer) CHECK((answer->value == "True" || answer->value == "False"));
    endings.push_back(answer                         ? Ending::value
                      : verdict == Verdict::rejected ? Ending::refusal
                                                     : Ending::limit);
  }
  return endings;
}

}  // namespace

TEST_CASE("every closed term that is safe evaluates to a value") {
  Tally tally;
  for (std::uint32_t seed = 0; seed < scaled(600); ++seed) {
    Dice dice(seed);
    const std::string kind = seed % 4 == 0 ? "knots" : "calls";
    const Generated program = kind == "knots" ? knot(dice) : Calls(dice).program();
    const Mode mode = all_modes.at(seed / 4 % all_modes.size());
    INFO("seed " << seed << ", " << mode.name() << '\n' << program.declarations);
    const std::vector<Ending> safely = endings_of(program, mode, Options::Safe::always);
    CHECK(std::ranges::count(safely, Ending::limit) == 0);
    if (safely.front() == Ending::value) {
      ++tally["safe " + kind];
    } else if (std::ranges::count(endings_of(program, mode, Options::Safe::never), Ending::limit) > 0) {
      ++tally["looping " + kind];
    }
  }
  for (const char* name : {"safe calls", "looping calls", "safe knots", "looping knots"}) {
    INFO(name);
    CHECK(tally[name] >= 25);
  }
}

}  // namespace pi::testing
