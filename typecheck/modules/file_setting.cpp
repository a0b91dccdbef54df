#include <fmt/core.h>

#include "typecheck/modules/entities.hpp"
#include "typecheck/modules/setting.hpp"

namespace pi {
namespace {

void report_second_use(Checker& checker, const Binder& name, const Global& first) {
  Location earlier = first.location;
  const bool is_defined =
      first.kind == Global::Kind::datatype || as_definition(first).state != Definition::State::declared;
  if (is_defined && first.kind == Global::Kind::value) earlier.span = as_definition(first).defined_at;
  report_duplicate(checker, name, earlier,
                   fmt::format("`{}` is already {}", name.name.text(), is_defined ? "defined" : "declared"));
}

/// A second datatype of one name is allowed, and is another type.
void warn_of_second_datatype(Checker& checker, const Binder& name, const Global& first) {
  checker.report(
      {.code = Code::duplicate_definition,
       .severity = Severity::warning,
       .location = checker.locate(name.span),
       .message = fmt::format("this `{}` hides an earlier one, and is another type", name.name.text()),
       .labels = {{first.location, "the earlier one is here"}}});
}

}  // namespace

bool FileSetting::admits(Checker& checker, const named::Declaration& declaration) const {
  const Binder& name = declaration.name;
  const Namespace::Meaning* meaning = checker.module->globals.find(name.name);
  if (meaning == nullptr) return true;
  if (meaning->global_origin == Origin::own) {
    const bool are_datatypes = meaning->global->kind == Global::Kind::datatype &&
                               std::holds_alternative<named::Data>(declaration.form);
    (are_datatypes ? warn_of_second_datatype : report_second_use)(checker, name, *meaning->global);
    return are_datatypes;
  }
  if (meaning->constructor_origin != Origin::own) return true;
  const Datatype& datatype = as_datatype(*meaning->datatypes.back());
  report_duplicate(
      checker, name, {datatype.location.source, datatype.find(name.name)->name_span},
      fmt::format("`{}` is already a constructor of `{}`", name.name.text(), datatype.name.text()));
  return false;
}

/// Its names stay in scope, so that their uses are not blamed.
void FileSetting::salvage(Checker& checker, const named::Declaration& broken) const {
  using Kind = named::Broken::Kind;
  const auto& [kind, constructors] = std::get<named::Broken>(broken.form);
  const Symbol name = broken.name.name;
  if (name.is_wildcard()) return;
  ++checker.faults;
  if (kind == Kind::data) {
    Datatype& datatype = new_datatype(checker, broken);
    for (const Binder& constructor : constructors) {
      if (datatype.find(constructor.name) == nullptr && constructor.name != name)
        add_constructor(checker, datatype, {constructor});
    }
    datatype.state = Datatype::State::failed;
    publish(checker, datatype, broken.name.span);
  } else if (Definition* declared = awaiting_definition(*checker.module, name)) {
    if (kind != Kind::signature) complete(checker, *declared, broken, false);
  } else if (own_global(*checker.module, name) == nullptr) {
    Definition& definition = new_definition(checker, broken);
    definition.type = checker.unknown;
    if (kind == Kind::definition) complete(checker, definition, broken, false);
    publish(checker, definition, broken.name.span);
  }
}

void FileSetting::finish(Checker& checker) const {
  for (const Entity* entity : checker.module->exports) {
    if (entity->kind != Global::Kind::value) continue;
    const Definition& definition = as_definition(*entity);
    if (definition.state != Definition::State::declared || definition.type == checker.unknown) continue;
    checker.report({.code = Code::missing_definition,
                    .severity = Severity::warning,
                    .location = definition.location,
                    .message = fmt::format("`{}` is declared but never defined, so it is taken on trust",
                                           definition.name.text())});
  }
}

}  // namespace pi
