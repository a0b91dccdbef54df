#include "typecheck/safety/annotating.hpp"

#include "typecheck/engine/unify.hpp"
#include "typecheck/inference/elaborating.hpp"

namespace pi::safety {
namespace {

using LocalVector = std::vector<Local>;

/// `locals` are the variables of the scope, and get those that the telescope declares.
Telescope<N> annotated_telescope_in(Checker& checker, rebound::Size<N> size, LocalVector& locals,
                                    const Telescope<N>& telescope);
constexpr auto annotated_telescope = rebound::generic<annotated_telescope_in>;

Telescope<N> annotated_telescope_in(Checker& checker, rebound::Size<N> size, LocalVector& locals,
                                    const Telescope<N>& telescope) {
  rebound::check_stack();
  const auto values = Bindings<Z>().append(size, [&](std::uint32_t i) { return locals[i].value; });
  const auto annotate = [&](const Term<N>& term, const Value& type) {
    return with_annotations(checker, size, locals.data(), term, type).value_or(term);
  };
  if (const auto* entry = telescope.as<TelescopeSyntax::Declare>()) {
    Term<N> type = annotate(entry->type, checker.universe);
    locals.push_back(assume(checker, entry->rest.pattern().name, fold<N>(values, entry->type)));
    auto rest = annotated_telescope(checker, size.next(), locals, entry->rest.body());
    return {TelescopeSyntax::Declare<N>{std::move(type), {entry->rest.pattern(), std::move(rest)}},
            telescope.note()};
  }
  const auto* equation = telescope.as<TelescopeSyntax::Equate>();
  if (equation == nullptr) return telescope;
  const Local left = locals[rebound::position_of(size, equation->left.get<Var>().index)];
  Term<N> right = annotate(equation->right, left.type);
  Unifier(checker.evaluator).assume(left.value, fold<N>(values, equation->right));
  Telescope<N> rest = annotated_telescope(checker, size, locals, equation->rest);
  return {TelescopeSyntax::Equate<N>{equation->left, std::move(right), std::move(rest)}, telescope.note()};
}

DataBody annotated_data(Checker& checker, const DataBody& body) {
  const Refinement::Extent of_parameters(checker.evaluator.refinement());
  LocalVector parameters;
  Telescope<Z> heading =
      annotated_telescope(checker, rebound::size_of<Z>, parameters, body.pattern().telescope);
  const DataBody result = body.map_body([&](auto size, auto constructors) {
    for (auto& fields : constructors.telescopes) {
      const Refinement::Extent of_fields(checker.evaluator.refinement());
      LocalVector locals = parameters;
      fields = annotated_telescope(checker, size, locals, fields);
    }
    return constructors;
  });
  return result.with_pattern({std::move(heading), body.pattern().binders});
}

}  // namespace

Subject annotated(Checker& checker, Subject subject) {
  const auto annotate = [&](std::optional<Term<Z>>& term, const Value& type) {
    if (term) term = with_annotations(checker, rebound::size_of<Z>, nullptr, *term, type).value_or(*term);
  };
  if (subject.data) subject.data = annotated_data(checker, *subject.data);
  annotate(subject.signature, checker.universe);
  if (subject.body) annotate(subject.body, as_definition(*subject.entity).type);
  search_terms(subject);
  return subject;
}

}  // namespace pi::safety
