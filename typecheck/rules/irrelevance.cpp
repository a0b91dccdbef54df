#include "typecheck/rules/irrelevance.hpp"

#include <fmt/core.h>

#include "typecheck/report/errors.hpp"

namespace pi {

void check_irrelevant_use(const Context<N>& context, const Local& local, Span span) {
  if (local.level < context->stage.erased_before) return;
  if (!context->stage.builds_type || local.parameter == 0) reject::irrelevant_use(context, span, local);
  std::size_t& parameters = static_cast<Definition*>(context->checker->declaring)->type_building_parameters;
  parameters = std::max<std::size_t>(parameters, local.parameter);
}

void check_applied(const Context<N>& context, const Definition& builder, Span span, std::size_t arguments) {
  if (arguments < builder.type_building_parameters)
    reject::unapplied_type_builder(context, span, builder, builder.type_building_parameters);
}

void report_late_type_builder(Checker& checker, const Definition& definition, Span name) {
  checker.report_fault(
      {.code = Code::irrelevant_use,
       .location = checker.locate(name),
       .message = fmt::format(
           "`{}` builds a type from a bracketed argument, so it must be defined before it is used",
           definition.name.text()),
       .hints = {"or take the square brackets off its parameters"}});
}

}  // namespace pi
