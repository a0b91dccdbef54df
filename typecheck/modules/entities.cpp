#include "typecheck/modules/entities.hpp"

#include <fmt/core.h>

#include "typecheck/inference/filling.hpp"
#include "typecheck/report/occurrences.hpp"

namespace pi {
namespace {

void begin_entity(Checker& checker, Entity& entity, Global::Kind kind,
                  const named::Declaration& declaration) {
  static_cast<Global&>(entity) = {kind, declaration.name.name, checker.module->name,
                                  checker.locate(declaration.name.span), declaration.comment};
  entity.home = checker.module;
  checker.declaring = &entity;
}

}  // namespace

void take_value_from_body(Definition& definition) {
  if (!definition.body) return;
  const Closure body(Bindings<Z>(), *definition.body);
  definition.function = definition.body->is<Lambda>() ? make<Function>(Kind::function, body) : Value();
  definition.value = make<Folded>(Kind::folded, body, definition.function, &definition);
}

Definition& new_definition(Checker& checker, const named::Declaration& declaration) {
  Definition& definition = checker.module->definitions.emplace_back();
  begin_entity(checker, definition, Global::Kind::value, declaration);
  definition.value = make<Postulate>(Kind::postulate, &definition);
  return definition;
}

Datatype& new_datatype(Checker& checker, const named::Declaration& declaration) {
  Datatype& datatype = checker.module->datatypes.emplace_back();
  begin_entity(checker, datatype, Global::Kind::datatype, declaration);
  datatype.shape = {declaration.name.name, &datatype};
  datatype.span = declaration.span;
  return datatype;
}

void add_constructor(Checker& checker, Datatype& datatype, const named::Constructor& written) {
  const auto& [name, fields, comment] = written;
  if (const Constructor* earlier = datatype.find(name.name)) {
    report_duplicate(
        checker, name, checker.locate(earlier->name_span),
        fmt::format("`{}` already has a constructor `{}`", datatype.name.text(), name.name.text()));
  } else if (name.name == datatype.name) {
    report_duplicate(checker, name, datatype.location, "a constructor cannot have the name of its datatype");
  }
  Constructor constructor{{name.name, &datatype},
                          name.span,
                          {name.span.begin, fields.empty() ? name.span.end : fields.back().span.end},
                          comment};
  for (const named::TelescopeEntry& entry : fields) {
    constructor.has_equation |= entry.is_equation;
    if (!entry.is_equation) constructor.shape.brackets.push_back(entry.binder.brackets);
  }
  datatype.add(std::move(constructor));
}

const Global* own_global(const Module& module, Symbol name) {
  const Namespace::Meaning* meaning = module.globals.find(name);
  return meaning != nullptr && meaning->global_origin == Origin::own ? meaning->global : nullptr;
}

Definition* awaiting_definition(const Module& module, Symbol name) {
  const Global* global = own_global(module, name);
  if (global == nullptr || global->kind != Global::Kind::value) return nullptr;
  // It is this module's own, and so is ours to complete.
  auto& definition = const_cast<Definition&>(as_definition(*global));
  return definition.state == Definition::State::declared ? &definition : nullptr;
}

void complete(Checker& checker, Definition& definition, const named::Declaration& declaration,
              bool is_sound) {
  definition.defined_at = declaration.name.span;
  definition.defined_in = checker.source;
  if (definition.comment.end == 0 && definition.location.source == checker.source)
    definition.comment = declaration.comment;
  checker.evaluator.forget_resumptions();
  definition.state = Definition::State::failed;
  if (!is_sound || !definition.body) return;
  definition.state = Definition::State::defined;
  take_value_from_body(definition);
}

void fill_in_definition(Checker& checker, const Global& global) {
  if (global.kind != Global::Kind::value || !as_definition(global).awaits_filling) return;
  // Nothing has mentioned it, so nothing can tell the change.
  auto& definition = const_cast<Definition&>(as_definition(global));
  if (definition.state != Definition::State::defined || !definition.body) return;
  definition.body = filled_in(*checker.module, kept(empty_context(checker), *definition.body));
  definition.awaits_filling = false;
  take_value_from_body(definition);
}

void publish(Checker& checker, const Entity& entity, Span name) {
  bring_into_scope(checker.module->globals, entity, Origin::own);
  checker.module->exports.push_back(&entity);
  if (!checker.is_observed) return;
  const Context<Z> context = empty_context(checker);
  observe_global(context, entity, name);
  if (entity.kind != Global::Kind::datatype) return;
  for (const Constructor& constructor : as_datatype(entity).constructors) {
    observe_constructor(context, as_datatype(entity), constructor, constructor.name_span);
  }
}

void report_duplicate(Checker& checker, const Binder& name, const Location& earlier, std::string message) {
  checker.report_fault({.code = Code::duplicate_definition,
                        .location = checker.locate(name.span),
                        .message = std::move(message),
                        .labels = {{earlier, "the earlier one is here"}}});
}

}  // namespace pi
