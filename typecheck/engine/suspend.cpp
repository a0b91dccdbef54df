#include "typecheck/engine/suspend.hpp"

namespace pi {

Value fold(Closure closure) {
  if (closure.form() == form<Pi>) return make<Closed>(Kind::pi, std::move(closure));
  if (closure.form() != form<Apply>) {
    Value at_hand = closure.open([](const auto& env, auto term) -> Value {
      if (term.template is<Var>() || term.template is<Ref>()) return delay(env, term);
      if (const Value* type = bare_type(term)) return *type;
      const auto* constant = term.template as<Constant>();
      return constant != nullptr && constant->keyword == Keyword::type ? make_atom(Kind::universe) : Value();
    });
    if (at_hand) return at_hand;
  }
  return make<Folded>(Kind::folded, std::move(closure), Value(), nullptr);
}

}  // namespace pi
