#include <variant>

#include "tests/lib/language.hpp"

namespace test {

TEST_CASE("a term shows its constructor") {
  const Exp<Z> e = App<Z>{number(1), number(2)};
  CHECK(e.form() == form_of<Language, App>);
  CHECK(e.as<Lam>() == nullptr);
  CHECK(e.as<App>()->argument.as<Number>()->value == 2);
  CHECK(e.match([](const App<Z>&) { return 1; }, [](const auto&) { return 2; }) == 1);
}

TEST_CASE("weakening a closed term copies nothing") {
  const Exp<Z> closed = parse("(Lam [x] x)");
  CHECK(weaken<N3>(closed).identity() == closed.identity());
}

TEST_CASE("a term can be replaced by its own child") {
  Exp<Z> e = App<Z>{number(1), number(2)};
  e = e.as<App>()->argument;
  CHECK(e == number(2));
}

TEST_CASE("what is taken from a temporary term outlives it") {
  const auto app = parse("(App (Number 1) (Number 2))").as<App>();
  const auto& fields = parse("(App (Number 3) (Number 4))").get<App>();
  const auto& body = parse("(Lam [x] (Number 5))").get<Lam>().binder.body();
  const auto& weakened = weaken<N1>(number(6));
  const Exp<Z> reuses_freed_nodes = parse("(App (App (Number 0) (Number 0)) (Lam [x] (App (Number 0) x)))");
  CHECK(app->function == number(1));
  CHECK(fields.argument == number(4));
  CHECK(body == number<N1>(5));
  CHECK(weakened == number<N1>(6));
}

TEST_CASE("as on a temporary serves as a pointer within its expression") {
  const auto value_of = [](const Number<Z>* literal) { return literal->value; };
  CHECK(value_of(number(1).as<Number>()) == 1);
  CHECK((*number(2).as<Number>()).value == 2);
  CHECK(number(3).as<App>() == nullptr);
  CHECK_FALSE(number(4).as<App>());
  const bool wanted = GENERATE(false, true);
  const auto chosen = wanted ? number(5).as<Number>() : nullptr;
  CHECK((chosen != nullptr) == wanted);
}

TEST_CASE("a view is assigned, and a term is read through a reference to one") {
  const Exp<Z> e = parse("(App (App (Number 1) (Number 2)) (Number 3))");
  const auto to_head = [](TermView<Language, Z>& cursor) {
    while (const auto* app = cursor.as<App>()) cursor = app->function;
  };
  const auto form_through = [](const TermView<Language, Z>& view) { return view.form(); };
  CHECK(form_through(e) == form_of<Language, App>);

  // A term in the place of a view that has ended is not taken for that view.
  std::variant<TermView<Language, Z>, Exp<Z>> place(std::in_place_index<0>, e);
  to_head(std::get<0>(place));
  const Exp<Z> head(std::get<0>(place));
  CHECK(place.emplace<1>(head) == number(1));
}

TEST_CASE("the result of match holds that of every case") {
  const Exp<Z> e = parse("(App (Number 1) (Number 2))");
  const auto either = [&](auto for_app, auto otherwise) {
    return e.match([&](const App<Z>&) { return for_app; }, [&](const auto&) { return otherwise; });
  };
  CHECK(either(2.5, 0) == 2.5);
  CHECK(either(42, false) == 42);
  CHECK(either(std::int64_t{1} << 40, 0) == std::int64_t{1} << 40);
  CHECK(either(std::optional(2.5), std::optional(0)) == 2.5);
  CHECK(either(std::optional(1), std::nullopt) == 1);
  CHECK(either(std::string(40, 'x'), "") == std::string(40, 'x'));
  CHECK(either(Number<Z>{7}, e) == number(7));
  CHECK(number(0).match([](const App<Z>&) { return std::size_t{1}; }, [](const auto&) { return -1; }) < 0);
}

TEST_CASE("match gives a reference only if every case does") {
  const Exp<Z> e = parse("(App (Number 1) (Number 2))");
  const auto itself = [&](const auto&) -> const Exp<Z>& { return e; };
  CHECK(&e.match([](const App<Z>& app) -> const Exp<Z>& { return app.function; }, itself) ==
        &e.get<App>().function);
  const auto& made = e.match([](const App<Z>&) { return number(9); }, itself);
  const Exp<Z> reuses_freed_nodes = number(0);
  CHECK(made == number(9));
}

TEST_CASE("a closed term needs no result for a variable") {
  const auto value = [](const Exp<Z>& e) {
    return e.match([](const Var<Z>& variable) { return absurd<int>(variable); },
                   [](const Number<Z>& it) { return it.value; }, [](const auto&) { return 0; });
  };
  CHECK(value(number(4)) == 4);
  CHECK_FALSE(any_free(parse("(Lam [x] x)"), [](Index<Z> index) { return absurd<bool>(index); }));
}

}  // namespace test
