#include "typecheck/rules/occurrences.hpp"

#include <fmt/core.h>

#include "typecheck/display.hpp"

namespace pi {
namespace {

constexpr std::size_t described_nodes = 400;

void observe(const Context<N>& context, Occurrence occurrence) {
  if (occurrence.location.span.begin == occurrence.location.span.end)
    return;  // notation, with no name in the text
  occurrence.locals = [&] {
    std::vector<Symbol> names;
    for (const Local& local : context->entries.to_vector()) names.push_back(local.binder.name);
    return names;
  };
  context->checker->options.observer->occurrence(occurrence);
}

}  // namespace

std::string describe(Checker& checker, const Global& global) {
  if (global.kind == Global::Kind::datatype)
    return show_source(*global.location.source, as_datatype(global).span);
  return fmt::format("{} : {}", global.name.text(),
                     show_value(checker, {}, as_definition(global).type, Unfolding::none, described_nodes));
}

std::string describe(const Datatype& datatype, const Constructor& constructor) {
  return fmt::format("{}  -- a constructor of {}", show_source(*datatype.location.source, constructor.span),
                     datatype.name.text());
}

void observe_local_in(const Context<N>& context, const Local& local, Span span) {
  if (local.binder.name.is_wildcard()) return;
  Checker& checker = *context->checker;
  const auto typing = [&] {
    return fmt::format(
        "{} : {}", local.binder.name.text(),
        show_value(checker, context->entries.to_vector(), local.type, Unfolding::none, described_nodes));
  };
  observe(context,
          {Occurrence::Kind::local, checker.locate(span), checker.locate(local.binder.span), {}, typing});
}

void observe_global_in(const Context<N>& context, const Global& global, Span span) {
  Checker& checker = *context->checker;
  const auto kind = global.kind == Global::Kind::value ? Occurrence::Kind::value : Occurrence::Kind::datatype;
  observe(context, {kind, checker.locate(span), global.location, global.comment,
                    [&] { return describe(checker, global); }});
}

void observe_constructor_in(const Context<N>& context, const Datatype& datatype,
                            const Constructor& constructor, Span span) {
  observe(context, {Occurrence::Kind::constructor,
                    context->checker->locate(span),
                    {datatype.location.source, constructor.name_span},
                    constructor.comment,
                    [&] { return describe(datatype, constructor); }});
}

void observe_unknown(const Context<N>& context, Span span) {
  observe(context,
          {Occurrence::Kind::unknown, context->checker->locate(span), {}, {}, [] { return std::string(); }});
}

}  // namespace pi
