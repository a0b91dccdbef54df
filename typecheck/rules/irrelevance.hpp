// What the tutorial dialect adds to the rules: an irrelevant variable stays out of what is computed.
#pragma once

#include "typecheck/rules/context.hpp"
#include "typecheck/savepoint.hpp"

namespace pi {

/// Whether square brackets erase an argument. Those of a datatype or a type builder do not.
enum class Relevance : std::uint8_t { by_brackets, always };

inline bool stage_matters(const Checker& checker) {
  return checker.evaluator.is_irrelevant(Brackets::square);
}

/// The context of something that is gone at run time.
template <class N> Context<N> erased(const Context<N>& context) {
  Locals<N> locals = context.ask();
  locals.stage.erased_before = locals.checker->evaluator.next_level();
  return Context<N>(std::move(locals));
}

template <class N> Context<N> building_type(const Context<N>& context) {
  Locals<N> locals = context.ask();
  locals.stage.builds_type = true;
  return Context<N>(std::move(locals));
}

inline Relevance relevance_of_arguments(const Term<N>& head) {
  const Ref<N>* name = head.as<Ref>();
  return name != nullptr && as_definition(*name->global).builds_type() ? Relevance::always
                                                                       : Relevance::by_brackets;
}

/// Marks the variable of a lambda, which is the last of `so_far`.
inline void mark_parameter(const Checker& checker, const Lambda<N>& lambda, LocalList& so_far) {
  so_far.back().is_irrelevant = checker.evaluator.is_irrelevant(so_far.back().binder.brackets);
  if (lambda.owner.value != nullptr) so_far.back().parameter = static_cast<std::uint16_t>(so_far.size());
}

void check_irrelevant_use(const Context<N>& context, const Local& local, Span span);
inline void check_relevance(const Context<N>& context, const Local& local, Span span) {
  if (local.is_irrelevant) check_irrelevant_use(context, local, span);
}

/// A type builder is always given the arguments that it builds from.
void check_applied(const Context<N>& context, const Definition& builder, Span span, std::size_t arguments);

void report_late_type_builder(Checker& checker, const Definition& definition, Span name);

/// Recursive calls are checked again whenever the body turns out to build a type from another parameter.
template <class CheckBody>
void until_relevance_is_settled(Checker& checker, const Definition& definition, Span name,
                                CheckBody check_body) {
  const bool was_used = definition.is_used_early;
  const Attempt attempt(checker);
  for (std::size_t assumed = 0;; assumed = definition.type_building_parameters) {
    check_body();
    if (definition.type_building_parameters == assumed) return;
    checker.conversion.forget_equal_calls();
    if (!definition.is_used_early) return;
    if (was_used) return report_late_type_builder(checker, definition, name);
    attempt.undo();
  }
}

}  // namespace pi
