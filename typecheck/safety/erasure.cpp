#include "typecheck/safety/erasure.hpp"

#include <rebound/children.hpp>

#include "typecheck/modules/entities.hpp"

namespace pi::safety {
namespace {

/// The first `relevant` are those that a type builder builds from.
template <class Form> Form without_irrelevant(Form form, std::size_t relevant) {
  for (std::size_t i = relevant; i < form.arguments.size(); ++i) {
    if (form.arguments[i].brackets == Brackets::square)
      form.arguments[i].term = Constant<N>{Keyword::trustme};
  }
  return form;
}

}  // namespace

Term<Z> Erasure::of(const Term<Z>& term) {
  if (checker_.evaluator.dialect() != Dialect::tutorial) return term;
  Term<Z> result = rebound::generic<erased>(*this, term);
  while (!unfinished_.empty()) {
    const Definition& original = *unfinished_.back();
    unfinished_.pop_back();
    Definition& copy = *copies_.at(&original);
    if (original.state != Definition::State::defined || !original.body) continue;
    copy.body = rebound::generic<erased>(*this, *original.body);
    copy.state = Definition::State::defined;
    take_value_from_body(copy);
  }
  return result;
}

Term<N> Erasure::erased(Erasure& self, const Term<N>& term) {
  if (const auto* name = term.as<Ref>()) return Ref<N>{&self.copy_of(as_definition(*name->global))};
  Term<N> outermost = term;
  if (const auto* value = term.as<Construct>()) outermost = without_irrelevant(*value, 0);
  if (const auto* call = term.as<Apply>()) {
    const auto* name = call->head.as<Ref>();
    outermost = without_irrelevant(
        *call, name == nullptr ? 0 : as_definition(*name->global).type_building_parameters);
  }
  return rebound::map_children(outermost,
                               [&](const auto& child) { return rebound::generic<erased>(self, child); });
}

const Definition& Erasure::copy_of(const Definition& original) {
  if (const auto known = copies_.find(&original); known != copies_.end()) return *known->second;
  Definition& copy = checker_.module->definitions.emplace_back();
  static_cast<Global&>(copy) = original;
  copy.value = make<Postulate>(Kind::postulate, &copy);
  unfinished_.push_back(&original);
  copies_.emplace(&original, &copy);
  return copy;
}

}  // namespace pi::safety
