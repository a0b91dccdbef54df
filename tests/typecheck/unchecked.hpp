// Hands a program to the kernel as it was written, so that no error is caught before the kernel sees it.
#pragma once

#include "tests/typecheck/checking.hpp"
#include "typecheck/engine/suspend.hpp"
#include "typecheck/modules/entities.hpp"
#include "typecheck/modules/guard.hpp"
#include "typecheck/safety/safety.hpp"

namespace pi::testing {

/// Scope checks one declaration, and takes it to be right. Null for a definition without a signature.
inline Entity* declare_unchecked(Checker& checker, const named::Declaration& declaration) {
  if (const auto* signature = std::get_if<named::Signature>(&declaration.form)) {
    Definition& definition = new_definition(checker, declaration);
    ScopeCheck scope = begin_scope_check(checker, nullptr);
    definition.type =
        fold<Z>(Bindings<Z>(),
                definition.signature.emplace(resolve(scope, checker.local_names.empty(), *signature->type)));
    end_scope_check(checker, scope);
    publish(checker, definition, declaration.name.span);
    return &definition;
  }
  if (const auto* data = std::get_if<named::Data>(&declaration.form)) {
    Datatype& datatype = new_datatype(checker, declaration);
    for (const named::TelescopeEntry& entry : data->parameters) {
      if (!entry.is_equation) datatype.shape.brackets.push_back(entry.binder.brackets);
    }
    for (const named::Constructor& constructor : data->constructors)
      add_constructor(checker, datatype, constructor);
    ScopeCheck scope = begin_scope_check(checker, &datatype);
    scope.declaring_is_visible = true;
    datatype.body = resolve_data(scope, *data);
    end_scope_check(checker, scope);
    datatype.state = Datatype::State::declared;
    publish(checker, datatype, declaration.name.span);
    return &datatype;
  }
  const auto* written = std::get_if<named::Definition>(&declaration.form);
  Definition* definition = awaiting_definition(*checker.module, declaration.name.name);
  if (written == nullptr || definition == nullptr) return nullptr;
  ScopeCheck scope = begin_scope_check(checker, definition);
  scope.declaring_is_visible = true;
  definition->body = resolve_definition(scope, *written->body);
  end_scope_check(checker, scope);
  complete(checker, *definition, declaration, true);
  return definition;
}

/// The imports are checked as usual. Nothing if the text has an error of grammar or scope.
inline std::optional<std::vector<Diagnostic>> ask_kernel_alone(const std::shared_ptr<const Source>& source,
                                                               Options options) {
  options.recheck = true;  // which also keeps the machine from running what may be ill typed
  if (source->text().starts_with("{-# SAFE #-}")) options.safe = Options::Safe::always;
  Workspace workspace(options);
  Loader& loader = workspace.loader();
  Checker& checker = loader.checker();
  Module& module = loader.new_module_inside(source, nullptr);
  module.tree = parse_module({source, checker.symbols, module.arena, checker.diagnostics});
  if (!checker.diagnostics.empty()) return std::nullopt;
  loader.import(module, module.tree.imports);
  loader.enter(module, source);
  for (const named::Declaration& declaration : module.tree.declarations) {
    Entity* entity = declare_unchecked(checker, declaration);
    if (entity == nullptr) return std::nullopt;
    entity->advice = {.order = ++checker.finished_declarations,
                      .condition_type = module.globals.find(checker.symbols.intern("Bool"))->global};
  }
  checker.declaring = nullptr;
  if (verdict_of(workspace.take_diagnostics()) != Verdict::accepted) return std::nullopt;
  loader.safety()->examine_file(module);
  return workspace.take_diagnostics();
}

}  // namespace pi::testing
