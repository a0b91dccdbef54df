#include <array>
#include <random>

#include "syntax/print.hpp"
#include "tests/support/catch.hpp"
#include "tests/syntax/parsed.hpp"

namespace pi::test {

namespace {

/// Makes any tree that the parser could.
class RandomTrees {
 public:
  explicit RandomTrees(unsigned seed) : random_(seed) {}

  const named::Expr* term(int depth) {
    return arena_.make(named::Expr{{}, depth <= 0 ? leaf() : form(depth - 1)});
  }

  named::Module module() {
    return {.name = {name()},
            .imports = several(0, [&] { return Binder{name()}; }),
            .declarations = several(0, [&] { return declaration(); })};
  }

 private:
  using Form = decltype(named::Expr::form);

  unsigned below(unsigned bound) { return static_cast<unsigned>(random_() % bound); }

  template <class Make, class Item = std::invoke_result_t<Make>>
  std::span<const Item> several(unsigned least, Make make) {
    std::vector<Item> items;
    for (unsigned count = least + below(3); count > 0; --count) items.push_back(make());
    return arena_.copy<Item>(items);
  }

  Symbol name() {
    constexpr std::array names{"x",    "y'",     "Succ", "a_rather_long_name", "自然", "λ",
                               "fail", "import", "pcase"};
    return symbols_.intern(names.at(below(names.size())));
  }
  Brackets brackets() { return below(4) == 0 ? Brackets::square : Brackets::none; }
  Binder binder(Brackets brackets = Brackets::none) {
    return {below(2) == 0 ? Symbol() : name(), {}, brackets};
  }

  named::Pattern compound_pattern(Binder head, std::span<const named::Pattern> arguments) {
    return {
        {}, head, arguments.data(), static_cast<std::uint32_t>(arguments.size()), head.name == known::prod};
  }
  named::Pattern pair_pattern(const std::array<named::Pattern, 2>& parts, Brackets around = Brackets::none) {
    return compound_pattern({known::prod, {}, around}, arena_.copy<named::Pattern>(parts));
  }
  named::Pattern pattern(int depth, Brackets around = Brackets::none) {
    switch (below(depth > 0 ? 4 : 2)) {
      case 0: return {.head = binder(around)};
      case 1: return {.head = {known::unit, {}, around}};
      case 2: return pair_pattern({pattern(depth - 1), pattern(depth - 1)}, around);
      default: {
        const Binder head{name(), {}, around};
        return compound_pattern(head, several(1, [&] { return pattern(depth - 1, brackets()); }));
      }
    }
  }

  Form leaf() {
    switch (below(6)) {
      case 0: return named::Constant{static_cast<Keyword>(below(4))};
      case 1: return named::Numeral{random_()};
      case 2: return named::Name{known::unit};
      default: return named::Name{name()};
    }
  }

  Form form(int depth) {
    const auto part = [&] { return term(depth - static_cast<int>(below(3))); };
    switch (below(15)) {
      case 0: return named::Apply{part(), several(1, [&] { return named::Argument{part(), brackets()}; })};
      case 1: return named::Lambda{several(1, [&] { return binder(brackets()); }), part()};
      case 2: return named::Pi{binder(brackets()), part(), part()};
      case 3: return named::Pi{{}, part(), part()};
      case 4: return named::Sigma{binder(), part(), part()};
      case 5: return named::Pair{part(), part()};
      case 6: return named::Annotation{term(below(2) == 0 ? 0 : depth), part()};
      case 7: return named::Equality{part(), part()};
      case 8: return named::Let{binder(), part(), part()};
      case 9:
        return named::LetPair{arena_.make(pair_pattern({{{.head = binder()}, {.head = binder()}}})), part(),
                              part()};
      case 10: return named::If{part(), part(), part()};
      case 11: return named::Subst{part(), part()};
      case 12: return named::Contra{part()};
      default: return named::Case{part(), several(0, [&] { return named::Branch{pattern(2), part()}; })};
    }
  }

  std::span<const named::TelescopeEntry> telescope() {
    return several(0, [&]() -> named::TelescopeEntry {
      if (below(4) == 0) return {{}, {name(), {}, Brackets::square}, term(2), true};
      return {{}, binder(brackets()), term(2)};
    });
  }

  named::Declaration declaration() {
    switch (below(4)) {
      case 0: return {.name = {name()}, .form = named::Signature{term(4)}};
      case 1: return {.name = {name()}, .form = named::Definition{term(4)}};
      case 2: return {.form = named::Fail{arena_.make(declaration())}};
      default:
        return {.name = {name()}, .form = named::Data{telescope(), several(0, [&] {
                                                        return named::Constructor{{name()}, telescope()};
                                                      })}};
    }
  }

  std::mt19937 random_;
  Symbols symbols_;
  Arena arena_;
};

constexpr std::array round_trip_widths{1, 20, 40, 100, 100'000};

}  // namespace

TEST_CASE("a printed term parses back to the same tree at any width") {
  for (unsigned seed = 0; seed < 2000; ++seed) {
    RandomTrees trees(seed);
    const named::Expr& expr = *trees.term(static_cast<int>(2 + (seed % 7)));
    const std::string expected = shape(expr);
    const std::string line = print_on_one_line(expr);
    CAPTURE(seed, line);
    REQUIRE(line.find('\n') == std::string::npos);
    REQUIRE(term_shape(line) == expected);
    for (const int width : round_trip_widths) {
      const std::string text = print(expr, width);
      CAPTURE(width, text);
      REQUIRE(term_shape(text) == expected);
    }
  }
}

TEST_CASE("a printed module parses back to the same tree at any width") {
  for (unsigned seed = 0; seed < 1000; ++seed) {
    RandomTrees trees(seed);
    const named::Module module = trees.module();
    for (const int width : round_trip_widths) {
      const std::string text = print(module, width);
      CAPTURE(seed, width, text);
      REQUIRE(module_shape(text) == shape(module));
    }
  }
}

}  // namespace pi::test
