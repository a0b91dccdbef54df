#include "tests/trust/polymorphic.hpp"

#include <fmt/core.h>

namespace pi::testing {
namespace {

// `<` and `%` enclose a part, and a `#` in it parts what is written from what stands there if it is left out.
std::string omissible(const std::string& argument) { return fmt::format("<[{}]#%", argument); }
std::string blankable(const std::string& type) { return fmt::format("<{}#_%", type); }

}  // namespace

const std::string_view Polymorphic::prelude = R"(module Generated where
data Nat : Type where { Zero; Succ of (Nat) }
data List (A : Type) : Type where { Empty; More of (A) (List A) }
data Vec (A : Type) (n : Nat) : Type where { Nil of [n = Zero]; Cons of [m : Nat] (A) (Vec A m) [n = Succ m] }
id : [A : Type] -> A -> A
id = \[A] x. x
apply : [A : Type] -> [B : Type] -> (A -> B) -> A -> B
apply = \[A] [B] f x. f x
first : [A : Type] -> [B : Type] -> (A * B) -> A
first = \[A] [B] p. let (a, _) = p in a
head : [A : Type] -> [n : Nat] -> Vec A (Succ n) -> A
head = \[A] [n] v. case v of Cons [_] x _ -> x
fold : [A : Type] -> [B : Type] -> (A -> B -> B) -> B -> List A -> B
fold = \[A] [B] f z xs. case xs of { Empty -> z; More x rest -> f x (fold [A] [B] f z rest) }
)";

std::string Polymorphic::Type::text() const {
  switch (form) {
    case Form::boolean: return "Bool";
    case Form::parameter: return "T";
    case Form::list: return fmt::format("(List {})", parts[0].text());
    case Form::vector: return fmt::format("(Vec {} {})", parts[0].text(), length);
    default:
      return fmt::format("({} {} {})", parts[0].text(), form == Form::pair ? "*" : "->", parts[1].text());
  }
}

Polymorphic::Polymorphic(std::uint32_t seed, Tally& tally) : dice_(seed), tally_(tally) {
  const Type result = type(2);
  type_ = "[T : Type] -> T -> " + result.text();
  body_ = "\\[T] t. " + term(result, {{"t", "T"}}, 4);
}

std::string Polymorphic::definition(const std::string& name, std::size_t odds) {
  std::string body;
  for (std::size_t next = 0; next < body_.size(); ++next) {
    if (body_[next] != '<') {
      body += body_[next];
      continue;
    }
    const std::size_t middle = body_.find('#', next);
    const std::size_t end = body_.find('%', middle);
    const bool is_kept = dice_.one_in(odds);
    tally_["left out"] += is_kept ? 0 : 1;
    body += is_kept ? body_.substr(next + 1, middle - next - 1) : body_.substr(middle + 1, end - middle - 1);
    next = end;
  }
  return fmt::format("{0} : {1}\n{0} = {2}\n", name, type_, body);
}

Polymorphic::Type Polymorphic::type(int depth) {
  const auto form = static_cast<Type::Form>(dice_.below(depth == 0 ? 2 : 6));
  Type result{form, {}, dice_.below(3)};
  if (form >= Type::Form::list) result.parts.push_back(type(depth - 1));
  if (form >= Type::Form::pair) result.parts.push_back(type(depth - 1));
  return result;
}

std::string Polymorphic::bind(Scope& scope, const Type& its_type) {
  return scope.emplace_back(Variable{fmt::format("x{}", scope.size()), its_type.text()}).name;
}

std::string Polymorphic::term(const Type& wanted, const Scope& scope, int depth) {
  if (depth > 0 && !dice_.one_in(3)) return elimination(wanted, scope, depth - 1);
  for (const Variable& variable : scope) {
    if (variable.type == wanted.text() && dice_.one_in(2)) return variable.name;
  }
  return introduction(wanted, scope, std::max(depth - 1, 0));
}

std::string Polymorphic::introduction(const Type& wanted, const Scope& scope, int depth) {
  const auto part = [&](const Type& its_type) { return term(its_type, scope, depth); };
  switch (wanted.form) {
    case Type::Form::boolean: return dice_.one_in(2) ? "True" : "False";
    case Type::Form::parameter: return "t";
    case Type::Form::list:
      return dice_.one_in(2) ? "Empty" : join({"(More ", part(wanted.parts[0]), " ", part(wanted), ")"});
    case Type::Form::pair: return join({"(", part(wanted.parts[0]), ", ", part(wanted.parts[1]), ")"});
    case Type::Form::vector:
      if (wanted.length == 0) return "Nil";
      return join({"(Cons ", omissible(std::to_string(wanted.length - 1)), " ", part(wanted.parts[0]), " ",
                   part({wanted.form, wanted.parts, wanted.length - 1}), ")"});
    default: {
      Scope inner = scope;
      const std::string name = bind(inner, wanted.parts[0]);
      return join({"(\\", name, ". ", term(wanted.parts[1], inner, depth), ")"});
    }
  }
}

std::string Polymorphic::elimination(const Type& wanted, const Scope& scope, int depth) {
  using Form = Type::Form;
  const Type other = type(1);
  const auto part = [&](const Type& its_type) { return " " + term(its_type, scope, depth); };
  const auto annotated = [&](const Type& its_type) {
    return join({"(", part(its_type), " : ", blankable(its_type.text()), ")"});
  };
  // A bracketed argument that is written is the next one, so they are left out from the end.
  const auto both = [](const std::string& a, const std::string& b) {
    return fmt::format("<[{}] [{}]#%", a, b);
  };
  Scope inner = scope;
  const std::string name = bind(inner, other);
  switch (dice_.below(7)) {
    case 0: return join({"(id ", omissible(wanted.text()), part(wanted), ")"});
    case 1:
      return join({"(apply ", both(other.text(), wanted.text()), part({Form::function, {other, wanted}}),
                   part(other), ")"});
    case 2:
      return join({"(first ", both(wanted.text(), other.text()), part({Form::pair, {wanted, other}}), ")"});
    case 3:
      return join({"(head [", wanted.text(), "] ", omissible("1"), part({Form::vector, {wanted}, 2}), ")"});
    case 4:
      return join({"(fold ", both(other.text(), wanted.text()),
                   part({Form::function, {other, {Form::function, {wanted, wanted}}}}), part(wanted),
                   part({Form::list, {other}}), ")"});
    case 5: return join({"(let ", name, " = ", annotated(other), " in ", term(wanted, inner, depth), ")"});
    default:
      return join({"(case ", annotated({Form::list, {other}}), " of { Empty ->", part(wanted), "; More ",
                   name, " _ -> ", term(wanted, inner, depth), " })"});
  }
}

}  // namespace pi::testing
