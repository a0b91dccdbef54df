#include "tests/trust/program.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <utility>

namespace pi::testing {
namespace {

std::string claim_mark(std::size_t number) { return fmt::format("{{- claim {} -}}", number); }

/// Makes one definition of type `... -> Unit`, which states claims before, inside and after cases and substs.
/// It matches only on variables about which nothing is known, so it knows what the checker should learn.
class ClaimMaker {
  using Kind = Binding::Kind;
  using Known = Binding::Known;

 public:
  ClaimMaker(TermMaker& maker, std::vector<Claim>& claims)
      : maker_(maker), dice_(maker.dice), scope_(maker.scope), claims_(claims) {}

  std::string closed(const std::string& name) {
    return join({name, " = seq ", claim(), " (seq ", claim(), " ", claim(), ")\n"});
  }

  std::string open(const std::string& name, Style style) {
    const std::size_t outer = scope_.size();
    for (int i = 0; i < 3; ++i) {
      add_parameters();
      if (style == Style::padded) signature_ += "(u : Nat) -> ", lambda_ += " u";
    }
    const std::string body = statement(3);
    scope_.resize(outer);
    return fmt::format("{0} : {1}Unit\n{0} = \\{2}. {3}\n", name, signature_, lambda_, body);
  }

 private:
  /// Below the number of errors that the checker reports for one declaration.
  static constexpr std::size_t most_claims = 18;

  struct Question {
    const SimpleType* type;
    std::string left, right;
  };

  std::size_t add_parameter(Binding x, const std::string& type) {
    signature_ += fmt::format("({} : {}) -> ", x.name, type);
    lambda_ += " " + x.name;
    scope_.push_back(std::move(x));
    return scope_.size() - 1;
  }

  /// A value; or a length and a vector; or a value and a proof of what it is.
  void add_parameters() {
    const std::size_t choice = lambda_.empty() ? 0 : dice_.below(3);
    const SimpleType* type = choice == 1 ? maker_.universe.natural : maker_.any_type();
    const std::string value = choice == 2 ? maker_.term(type, 2) : "";
    constexpr std::array kinds{Kind::value, Kind::length, Kind::equated};
    const std::size_t x = add_parameter(maker_.fresh(type, kinds.at(choice)), type->text);
    if (choice == 0) return;
    Binding second = maker_.fresh(nullptr, choice == 1 ? Kind::vector : Kind::proof);
    second.partner = x;
    scope_[x].value = value;
    add_parameter(second, choice == 1 ? "Vec " + scope_[x].name : scope_[x].name + " = " + value);
  }

  std::string statement(int depth) {
    if (depth == 0 || asked_ >= most_claims) return claim();
    const std::size_t inherited = questions_.size();
    std::string text =
        dice_.one_in(2) ? join({"(seq ", claim(), " ", step(depth - 1), ")"}) : step(depth - 1);
    if (dice_.one_in(3)) text = join({"(seq ", text, " ", claim(), ")"});
    questions_.resize(inherited);
    return text;
  }

  std::string step(int depth) {
    const auto x = dice_.one_in(4) ? std::nullopt : maker_.any_variable([](const Binding& it) {
      const bool is_data = it.kind == Kind::value && it.type->domain == nullptr;
      return it.known == Known::nothing && (is_data || it.kind == Kind::vector || it.kind == Kind::proof);
    });
    if (!x) return let(depth);
    if (scope_[*x].kind == Kind::proof) return subst(*x, depth);
    return scope_[*x].kind == Kind::vector ? split_vector(*x, depth) : split(*x, depth);
  }

  /// A statement under whatever `learn` adds to the scope.
  template <class Learn> std::string knowing(int depth, Learn learn) {
    return maker_.locally([&] {
      const std::size_t inherited = questions_.size();
      learn();
      std::string text = statement(depth);
      questions_.resize(inherited);
      return text;
    });
  }

  void solve(std::size_t x, std::string pattern) {
    scope_[x].known = Known::by_pattern;
    scope_[x].value = std::move(pattern);
  }

  /// Its value is shared by all the branches below it, and each of them may ask what it is.
  std::string let(int depth) {
    Binding x = maker_.fresh(maker_.any_datatype());
    x.known = Known::by_let;
    x.value = maker_.term(x.type, 2);
    const auto learn = [&] {
      scope_.push_back(x);
      questions_.push_back({x.type, x.name, x.type->constant(dice_)});
    };
    return join({"(let ", x.name, " = (", x.value, " : ", x.type->text, ") in ", knowing(depth, learn), ")"});
  }

  std::string subst(std::size_t proof, int depth) {
    ++maker_.tally["refining subst"];
    const auto learn = [&] {
      scope_[scope_[proof].partner].known = Known::by_subst;
      solve(proof, "Refl");
    };
    return join({"(subst ", knowing(depth, learn), " by ", scope_[proof].name, ")"});
  }

  std::string split(std::size_t x, int depth) {
    ++maker_.tally["refining case"];
    std::string branches;
    for (const Clause& clause : maker_.clauses(scope_[x].type, 2)) {
      const auto learn = [&] {
        solve(x, clause.pattern);
        scope_.insert(scope_.end(), clause.bound.begin(), clause.bound.end());
      };
      branches += join({branches.empty() ? "" : "; ", clause.pattern, " -> ", knowing(depth, learn)});
    }
    return join({"(case ", scope_[x].name, " of { ", branches, " })"});
  }

  /// Either the constructor decides the length, or the length is matched first and leaves one constructor.
  std::string split_vector(std::size_t vector, int depth) {
    ++maker_.tally["refining index"];
    const std::size_t length = scope_[vector].partner;
    const Binding k = maker_.fresh(maker_.universe.natural, Kind::length);
    const Binding m = maker_.fresh(maker_.universe.natural, Kind::length);
    const Binding head = maker_.fresh(maker_.universe.boolean);
    const Binding tail = maker_.fresh(nullptr, Kind::vector);
    const std::string cons = fmt::format("(Cons {} {} {})", m.name, head.name, tail.name);
    const bool is_length_first = dice_.one_in(2);
    const std::string if_empty = knowing(depth, [&] {
      solve(length, "Zero");
      solve(vector, "Nil");
    });
    const std::string otherwise = knowing(depth, [&] {
      solve(length, "(Succ " + m.name + ")");
      solve(vector, cons);
      if (is_length_first) {
        scope_.push_back(k);
        solve(scope_.size() - 1, m.name);
      }
      scope_.insert(scope_.end(), {m, head, tail});
      scope_.back().partner = scope_.size() - 3;
    });
    const std::string& v = scope_[vector].name;
    if (!is_length_first)
      return fmt::format("(case {} of {{ Nil -> {}; {} -> {} }})", v, if_empty, cons, otherwise);
    return fmt::format(
        "(case {0} of {{ Zero -> case {1} of {{ Nil -> {2} }}; Succ {3} -> case {1} of {{ {4} -> {5} }} }})",
        scope_[length].name, v, if_empty, k.name, cons, otherwise);
  }

  Question new_question() {
    if (dice_.one_in(4)) {
      const SimpleType* type = maker_.universe.boolean;
      return {type, maker_.term(type, 2), type->constant(dice_)};
    }
    const SimpleType* type = maker_.any_type();
    auto [left, right] = maker_.twins(type, 1 + static_cast<int>(dice_.below(3)));
    return {type, std::move(left), std::move(right)};
  }

  /// Asks something new, or something that was asked further out, where less was known.
  std::string claim() {
    if (asked_ == most_claims) return "()";
    ++asked_;
    const bool is_new = questions_.empty() || dice_.one_in(2);
    const Question it = is_new ? new_question() : dice_.pick(questions_);
    if (is_new && !lambda_.empty()) questions_.push_back(it);
    const std::string refined = closure({Known::by_pattern, Known::by_subst, Known::by_let});
    const std::string unrefined = closure({Known::by_let});
    claims_.push_back({{refined + it.left, refined + it.right},
                       {unrefined + it.left, unrefined + it.right},
                       lambda_.empty()});
    return fmt::format("\n  {} (let c = (Refl : ({} : {}) = {}) in ())\n  ", claim_mark(claims_.size() - 1),
                       it.left, it.type->text, it.right);
  }

  /// `\x ... . let y = a in ... `, with a let for each variable that is known in one of these ways.
  std::string closure(std::initializer_list<Known> ways) const {
    std::string lambda = "\\_";
    std::string patterns;
    std::string others;
    for (const Binding& it : scope_) {
      const std::string let = fmt::format("let {} = {} in ", it.name, it.value);
      if (std::ranges::count(ways, it.known) == 0) {
        lambda += " " + it.name;
      } else if (it.known == Known::by_pattern) {
        patterns.insert(0, let);
      } else {
        others += let;
      }
    }
    return lambda + ". " + patterns + others;
  }

  TermMaker& maker_;
  Dice& dice_;
  std::vector<Binding>& scope_;
  std::vector<Claim>& claims_;
  std::vector<Question> questions_;  ///< those whose variables are in scope
  std::size_t asked_ = 0;
  std::string signature_;
  std::string lambda_;
};

}  // namespace

Program::Program(std::uint32_t seed, Style style, Tally& tally)
    : dice_(seed), universe_(dice_), text(universe_.declarations) {
  TermMaker maker(dice_, universe_, style, tally);
  for (const char* name : {"f", "g", "h"}) define_function(maker, name);
  for (const char* name : {"value1", "value2", "value3"}) define_value(maker, name);
  text += ClaimMaker(maker, claims).closed("closed") + "\n";
  for (const char* name : {"open1", "open2"}) text += ClaimMaker(maker, claims).open(name, style) + "\n";
  for (const char* name : {"match1", "match2"}) define_matcher(maker, name);
}

void Program::define_function(TermMaker& maker, const std::string& name) {
  const Binding x = maker.fresh(maker.any_type());
  const Binding y = maker.fresh(maker.any_datatype());
  const SimpleType* result = maker.any_datatype();
  const std::string body = maker.locally([&] {
    maker.scope.insert(maker.scope.end(), {x, y});
    return maker.term(result, 3);
  });
  text += fmt::format("{0} : {1} -> {2} -> {3}\n{0} = \\{4} {5}. {6}\n", name, x.type->text, y.type->text,
                      result->text, x.name, y.name, body);
  universe_.callables.push_back({name, {x.type, y.type}, result});
}

void Program::define_value(TermMaker& maker, const std::string& name) {
  const SimpleType* type = maker.any_datatype();
  text += fmt::format("{0} : {1}\n{0} = {2}\n", name, type->text, maker.term(type, 4));
  values.push_back({name, type});
  universe_.callables.push_back({name, {}, type});
}

/// Takes some of the patterns of two covers, so that they overlap and may leave gaps.
void Program::define_matcher(TermMaker& maker, const std::string& name) {
  Matcher matcher{name, dice_.pick(universe_.datatypes)};
  int number = 0;
  for (int cover = 0; cover < 2; ++cover) {
    for (const Clause& clause : maker.clauses(matcher.type, 2)) {
      if (dice_.one_in(3)) continue;
      matcher.branches += fmt::format("{}{} -> {}", number == 0 ? "" : "; ", clause.pattern, number);
      ++number;
    }
  }
  text += fmt::format("{0} : {1} -> Nat\n{0} = \\v. case v of {{ {2} }}\n", name, matcher.type->text,
                      matcher.branches);
  matchers.push_back(std::move(matcher));
}

std::uint32_t Program::line_with(const std::string& mark) const {
  return static_cast<std::uint32_t>(1 + std::ranges::count(text.substr(0, text.find(mark)), '\n'));
}

std::uint32_t Program::line_of(const Claim& claim) const {
  return line_with(claim_mark(static_cast<std::size_t>(&claim - claims.data())));
}

std::uint32_t Program::line_of(const Matcher& matcher) const { return line_with(matcher.name + " = "); }

}  // namespace pi::testing
