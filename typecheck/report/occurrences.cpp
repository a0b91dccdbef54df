#include "typecheck/report/occurrences.hpp"

#include <fmt/core.h>

#include "typecheck/inference/inference.hpp"
#include "typecheck/report/display.hpp"

namespace pi {
namespace {

/// `x : A`. A name is also described after its declaration has reached a limit, when nothing can be read
/// back.
std::string typing(Checker& checker, std::span<const Local> locals, Symbol name, const Value& type) {
  constexpr std::size_t most_nodes = 400;
  try {
    return fmt::format("{} : {}", name.text(),
                       show_value(checker, locals, type, Unfolding::none, most_nodes));
  } catch (const Stopped&) {
    return fmt::format("{} : ...", name.text());
  }
}

void observe(const Context<N>& context, Occurrence occurrence) {
  if (occurrence.location.span.begin == occurrence.location.span.end)
    return;  // notation, with no name in the text
  occurrence.locals = [&] {
    std::vector<Symbol> names;
    for (const Local& local : context->all()) names.push_back(local.binder.name);
    return names;
  };
  context->checker->options.observer->occurrence(occurrence);
}

}  // namespace

std::string describe(Checker& checker, const Global& global) {
  if (global.kind == Global::Kind::datatype)
    return show_source(*global.location.source, as_datatype(global).span);
  return typing(checker, {}, global.name, as_definition(global).type);
}

std::string describe(const Datatype& datatype, const Constructor& constructor) {
  return fmt::format("{}  -- a constructor of {}", show_source(*datatype.location.source, constructor.span),
                     datatype.name.text());
}

void tell_of_local_in(const Context<N>& context, const Local& local, Span span) {
  if (local.binder.name.is_wildcard()) return;
  Checker& checker = *context->checker;
  when_settled(checker, [&checker, context, local, span] {
    const auto describe = [&] { return typing(checker, context->all(), local.binder.name, local.type); };
    const Span binder = local.binder.span;
    observe(context, {Occurrence::Kind::local, checker.locate(span), checker.locate(binder), {}, describe});
  });
}

void tell_of_label(const Context<N>& context, const Term<N>& function, const Labelled<N>& argument,
                   const Binder& parameter) {
  const Checker& checker = *context->checker;
  const Ref<N>* name = function.as<Ref>();
  Location home{name == nullptr ? checker.source : name->global->location.source, parameter.span};
  // The type may come from a synonym in yet another file.
  if (home.span.end > home.source->text().size() || home.source->text(home.span) != argument.label.text())
    home = checker.locate(argument.label_span.value);
  const auto describe = [&] { return fmt::format("[{}]", argument.label.text()); };
  observe(context, {Occurrence::Kind::local, checker.locate(argument.label_span.value), home, {}, describe});
}

void tell_of_global_in(const Context<N>& context, const Global& global, Span span) {
  Checker& checker = *context->checker;
  const auto kind = global.kind == Global::Kind::value ? Occurrence::Kind::value : Occurrence::Kind::datatype;
  observe(context, {kind, checker.locate(span), global.location, global.comment,
                    [&] { return describe(checker, global); }});
}

void tell_of_constructor_in(const Context<N>& context, const Datatype& datatype,
                            const Constructor& constructor, Span span) {
  observe(context, {Occurrence::Kind::constructor,
                    context->checker->locate(span),
                    {datatype.location.source, constructor.name_span},
                    constructor.comment,
                    [&] { return describe(datatype, constructor); }});
}

void observe_unknown(const Context<N>& context, Span span) {
  if (!context->checker->is_observed) return;
  observe(context,
          {Occurrence::Kind::unknown, context->checker->locate(span), {}, {}, [] { return std::string(); }});
}

}  // namespace pi
