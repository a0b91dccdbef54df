#include <map>

#include "tests/lib/language.hpp"

namespace test::fields {

template <class N> struct Unit {};
template <class N> struct Record;
template <class N> struct Rose;
template <class N> struct Pairs;
template <class N> struct Table;
template <class N> struct Noted;
template <class N> struct Literal;
template <class N> struct Label;
struct Records : Syntax<Var, Unit, Record, Rose, Pairs, Table, Noted, Literal, Label> {};
template <class N> using E = Term<Records, N>;

template <class N> struct Record {
  struct Field {
    std::string label;
    E<N> value;
  };
  std::vector<Field> fields;
};
template <class N> struct Rose {
  struct Leaf {
    Bind<Records, N> binder;
  };
  struct Tree {
    std::vector<Tree> children;
    std::optional<Leaf> leaf;
  };
  Tree root;
};
template <class N> struct Pairs {
  std::vector<std::pair<std::string, E<N>>> fields;
  std::tuple<int, E<N>> last;
};
template <class N> struct Table {
  std::map<std::string, E<N>> fields;
};
template <class N> struct Noted {
  E<N> term;
  Hint<E<N>> source;
};

enum class Width : std::uint8_t { narrow, wide = 200 };
template <class N> struct Literal {
  enum Sign : std::int8_t { minus = -1, plus = 1 };
  Width width;
  Sign sign;
  double value;
  float scale;
};

/// Nested types without terms are plain data, with their own equality.
template <class N> struct Label {
  struct Parity {
    int number;
    bool operator==(const Parity& other) const { return number % 2 == other.number % 2; }
  };
  class Text {
   public:
    explicit Text(std::string text) : text_(std::move(text)) {}
    bool operator==(const Text&) const = default;

   private:
    std::string text_;
  };
  Parity parity;
  Text text;
};

namespace {

const E<Z> unit = Unit<Z>{};

/// The same without `Noted` and `Label`, which have no text.
struct Written;
template <class N> struct WrittenPairs {
  std::vector<std::pair<std::string, Term<Written, N>>> fields;
  std::map<std::string, Term<Written, N>> table;
};
struct Written : Syntax<Var, Literal, WrittenPairs> {};

/// `around` puts a term into a field that every traversal must reach.
template <class Around> void check_reached(Around around) {
  const E<N1> open = around(var<Records>(innermost<Z>));
  CHECK(free_variables(open) == std::vector{innermost<Z>});
  CHECK_FALSE(strengthen(open).has_value());
  CHECK(bool(instantiate(Bind<Records, Z>(open), unit) == around(unit)));
  CHECK(bool(shift(open) == around(var<Records>(innermost<Z>.shifted()))));
  CHECK(bool(open != around(weaken<N1>(unit))));
  const auto to_unit = []<class K>(const E<K>&) -> E<K> { return Unit<K>{}; };
  CHECK(bool(map_children(open, to_unit) == around(weaken<N1>(unit))));
}

}  // namespace

TEST_CASE("traversals go through a struct that is nested in a constructor") {
  check_reached([]<class K>(const E<K>& e) -> E<K> { return Record<K>{{{"a", e}}}; });
  check_reached([]<class K>(const E<K>& e) -> E<K> {
    const typename Rose<K>::Tree inner{{}, typename Rose<K>::Leaf{shift(e)}};
    return Rose<K>{{{inner}, std::nullopt}};
  });
}

TEST_CASE("traversals go through pairs, tuples and maps") {
  check_reached([]<class K>(const E<K>& e) -> E<K> { return Pairs<K>{{{"a", e}}, {1, Unit<K>{}}}; });
  check_reached([]<class K>(const E<K>& e) -> E<K> { return Pairs<K>{{}, {1, e}}; });
  check_reached([]<class K>(const E<K>& e) -> E<K> { return Table<K>{{{"a", e}}}; });
  CHECK(bool(E<Z>(Table<Z>{{{"a", unit}}}) != E<Z>(Table<Z>{{{"b", unit}}})));
}

TEST_CASE("a nested type without terms keeps its own equality") {
  const auto label = [](int number, const char* text) -> E<Z> {
    return Label<Z>{{number}, Label<Z>::Text(text)};
  };
  CHECK(bool(shift(label(1, "a")) == shift(label(3, "a"))));
  CHECK(bool(label(1, "a") != label(2, "a")));
  CHECK(bool(label(1, "a") != label(1, "b")));
}

TEST_CASE("equality ignores a term in a hint, and substitution keeps it in scope") {
  const E<N1> noted = Noted<N1>{weaken<N1>(unit), {var<Records>(innermost<Z>)}};
  CHECK(bool(noted == E<N1>(Noted<N1>{weaken<N1>(unit), {weaken<N1>(unit)}})));
  CHECK(bool(noted != E<N1>(Noted<N1>{noted, {var<Records>(innermost<Z>)}})));
  CHECK(instantiate(Bind<Records, Z>(noted), unit).get<Noted>().source.value.is<Unit>());
}

TEST_CASE("enums, floating-point numbers, pairs and maps are shown, and read back") {
  const std::string text = "(WrittenPairs {(a (Literal 200 -1 0.1 2.5))} {(b (Literal 0 1 -1e+300 0.3))})";
  const auto term = read<Written>(text);
  CHECK(show(term) == text);
  const auto& literal = term.get<WrittenPairs>().fields[0].second.get<Literal>();
  CHECK(literal.width == Width::wide);
  CHECK(literal.value == 0.1);
  CHECK_THROWS_AS(read<Written>("(Literal 256 1 0 0)"), ReadError);
}

TEST_CASE("a vector, an optional, an array or a pair is shifted and substituted as a whole") {
  const std::vector terms{open_term("a"), open_term("(Lam [x] c)")};
  CHECK(shift(terms) == std::vector{shift(terms[0]), shift(terms[1])});
  CHECK(strengthen<Language, N3>(shift(terms, size_of<N2>), size_of<N2>) == terms);
  CHECK(shift<Language>(std::optional(terms[0])) == shift(terms[0]));
  CHECK(shift<Language>(std::array{terms[0]})[0] == shift(terms[0]));
  const std::vector<std::pair<std::string, Exp<N3>>> labelled{{"x", open_term("b")}};
  CHECK(substitute(env_of(number(1), number(2), number(3)), labelled) ==
        std::vector<std::pair<std::string, Exp<Z>>>{{"x", number(2)}});
}

}  // namespace test::fields
