// A type of one universe is in all larger ones. Without levels, subtyping is equality.
#include "typecheck/kernel/conversion.hpp"
#include "typecheck/kernel/parts.hpp"
#include "typecheck/kernel/typing.hpp"

namespace pi::kernel {
namespace {

bool call_one_name(const Value& a, const Value& b) {
  return head_of(a).is<Global>() && have_one_shape(head_of(a), head_of(b));
}

//  i <= j                  A' <: A    B <: B'                A == B
//  ----------------        ------------------------------    ------
//  Type i <: Type j        (x : A) -> B <: (x : A') -> B'    A <: B
void require_subtype(const Checker& checker, const Value& found, const Value& expected, int& arrows_left) {
  Engine& engine = checker.engine;
  if (are_identical(engine, found, expected)) return;
  const Value large = glance_at(engine, expected);
  if (const auto* upper = large.as<Universe>())
    return engine.universes.require(
        {require_form<Universe>(checker, found).get<Universe>().level, upper->level, false});
  const Value small = large.is<Pi>() && arrows_left > 0 ? glance_at(engine, found) : found;
  if (!large.is<Pi>() || arrows_left <= 0 || !have_one_shape(small, large))
    return require_equal(checker, found, expected);
  // Two calls of one name are soon equal by their arguments, however far they would unfold.
  arrows_left -= call_one_name(found, expected) ? 16 : 1;
  const Pi<Z>& from = small.get<Pi>();
  const Pi<Z>& to = large.get<Pi>();
  require_subtype(checker, to.domain, from.domain, arrows_left);
  const Value x = engine.new_variable(to.codomain.pattern().name);
  require_subtype(checker, instantiate(from.codomain, x), instantiate(to.codomain, x), arrows_left);
}

}  // namespace

void require_equal(const Checker& checker, const Value& a, const Value& b) {
  if (!are_equal(checker.engine, a, b)) checker.refuse(IllTyped::Reason::not_equal, {a, b});
}

void require_subtype(const Checker& checker, const Value& found, const Value& expected) {
  if (!checker.engine.universes.is_on()) return require_equal(checker, found, expected);
  int arrows_left = 256;  // a type that shares its parts can have exponentially many
  require_subtype(checker, found, expected, arrows_left);
}

Value widened(Engine& engine, const Value& type) {
  const Value head = engine.universes.is_on() ? glance_at(engine, type) : type;
  if (!head.is<Universe>()) return type;
  const UniverseLevel larger = engine.universes.fresh();
  engine.universes.require({head.get<Universe>().level, larger, false});
  return Universe<Z>{larger};
}

}  // namespace pi::kernel
