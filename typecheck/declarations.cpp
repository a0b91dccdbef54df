#include "typecheck/declarations.hpp"

#include <fmt/core.h>

#include <rebound/stack.hpp>

#include "typecheck/guard.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/occurrences.hpp"
#include "typecheck/slips/causes.hpp"

namespace pi {
namespace {

/// Checks one declaration. Under `fail`, `is_tentative` keeps it from changing the module.
class DeclarationCheck {
 public:
  DeclarationCheck(Checker& checker, const named::Declaration& declaration, Setting setting,
                   bool is_tentative)
      : checker_(checker),
        module_(*checker.module),
        declaration_(declaration),
        name_(declaration.name),
        setting_(setting),
        is_tentative_(is_tentative),
        start_(checker) {}

  void run() {
    std::visit([this](const auto& form) { check_form(form); }, declaration_.form);
    checker_.declaring = nullptr;
    if (!is_tentative_ && !start_.reported().empty()) reduce_to_causes(checker_, start_, declaration_.span);
  }

 private:
  //  |- A <= Type
  //  ------------    f can be used from here on, and is opaque until it is defined
  //  |- f : A
  void check_form(const named::Signature& signature) {
    const bool is_new = check_is_new(name_);
    Definition& definition = new_definition();
    guarded([&] {
      ScopeCheck scope = begin_scope_check(checker_, nullptr);
      definition.signature = resolve(scope, checker_.local_names.empty(), *signature.type);
      if (!end_scope_check(checker_, scope)) return;
      definition.type = checked_value(empty_context(checker_), *definition.signature, checker_.universe);
    });
    if (!definition.type) definition.type = checker_.unknown;
    if (is_new && may_commit()) publish(definition);
  }

  //  f : A    |- a <= A        |- a => A
  //  ------------------        ---------
  //  |- f = a                  |- f = a
  void check_form(const named::Definition& written) {
    Definition* declared = awaiting_definition();
    const bool is_new = declared != nullptr || check_is_new(name_);
    Definition& definition = declared != nullptr ? *declared : new_definition();
    if (declared == nullptr) inherit_signature(definition);
    const Definition before = is_tentative_ || setting_ == Setting::repl ? definition : Definition();
    checker_.declaring = &definition;
    if (is_new) guarded([&] { check_body(definition, *written.body); });
    if (!definition.type) definition.type = checker_.unknown;
    if (!is_new || !may_commit()) {
      if (definition.body) module_.other_terms.push_back(*definition.body);
      if (declared != nullptr) definition = before;
      return;
    }
    define(definition);
    if (declared == nullptr) publish(definition);
    if (declared != nullptr && checker_.is_observed)
      observe_global(empty_context(checker_), definition, name_.span);
  }

  void check_body(Definition& definition, const named::Expr& body) {
    // In the REPL a definition can hide an older one of its name, and then calls itself and not that one.
    ScopeCheck scope = begin_scope_check(checker_, &definition);
    scope.declaring_is_visible = static_cast<bool>(definition.type);
    definition.body = resolve_definition(scope, body);
    if (!end_scope_check(checker_, scope)) return;
    const Context<Z> context = empty_context(checker_);
    if (!definition.type) {
      definition.type = inferred_value(context, *definition.body).type;
      return;
    }
    const bool was_used = definition.is_used_early;
    const Savepoint attempt(checker_);
    const std::size_t assumptions = definition.assumptions.size();
    // Recursive calls are checked again whenever the body turns out to build a type from another parameter.
    for (std::size_t assumed = 0;; assumed = definition.type_building_parameters) {
      check(context, *definition.body, definition.type);
      if (definition.type_building_parameters == assumed || !definition.is_used_early) return;
      if (was_used) return report_late_type_builder();
      attempt.restore();
      definition.assumptions.resize(assumptions);
    }
  }

  void define(Definition& definition) {
    definition.defined_at = name_.span;
    if (definition.comment.end == 0 && definition.location.source == checker_.source)
      definition.comment = declaration_.comment;
    definition.state =
        start_.has_fault() || !definition.body ? Definition::State::failed : Definition::State::defined;
    checker_.evaluator.forget_resumptions();
    if (definition.state == Definition::State::failed) return;
    const Closure body(Env<Z>(), *definition.body);
    if (definition.body->is<Lambda>()) definition.function = make<Function>(Kind::function, body);
    definition.value = make<Folded>(Kind::folded, body, definition.function, &definition);
  }

  void check_form(const named::Data& data) {
    Datatype& datatype = new_datatype();
    for (const named::TelescopeEntry& entry : data.parameters) {
      if (!entry.is_equation) datatype.shape.brackets.push_back(entry.binder.brackets);
    }
    const bool is_new = check_is_new_datatype();
    for (const named::Constructor& constructor : data.constructors) {
      add_constructor(datatype, constructor.name, constructor.fields, constructor.comment);
    }
    guarded([&] {
      ScopeCheck scope = begin_scope_check(checker_, &datatype);
      scope.declaring_is_visible = true;
      datatype.body = resolve_data(scope, data);
      if (end_scope_check(checker_, scope)) check_data_body(empty_context(checker_), *datatype.body);
    });
    datatype.state = start_.has_fault() ? Datatype::State::failed : Datatype::State::declared;
    if (is_new && may_commit()) publish(datatype);
  }

  //  d is rejected
  //  -------------    and nothing is left of d
  //  |- fail d
  void check_form(const named::Fail& fail) {
    if (std::holds_alternative<named::Broken>(fail.declaration->form)) return;
    const std::size_t limits = checker_.reached_limits;
    checker_.is_under_fail = true;
    guarded([&] {
      rebound::check_stack();
      DeclarationCheck(checker_, *fail.declaration, setting_, true).run();
    });
    checker_.is_under_fail = is_tentative_;
    if (checker_.reached_limits != limits) return;
    const bool was_rejected = start_.is_rejected();
    start_.restore();
    if (was_rejected) return;
    checker_.report_fault(
        {.code = Code::unexpected_success,
         .location = checker_.locate({declaration_.span.begin, fail.declaration->name.span.end > 0
                                                                   ? fail.declaration->name.span.end
                                                                   : fail.declaration->span.end}),
         .message = "`fail` expects this declaration to be rejected, but it is accepted"});
  }

  /// The parser has reported it. Its names stay in scope, so that their uses are not blamed.
  void check_form(const named::Broken& broken) {
    using Kind = named::Broken::Kind;
    if (setting_ == Setting::repl || name_.name.is_wildcard()) return;
    ++checker_.faults;
    if (broken.kind == Kind::data) {
      Datatype& datatype = new_datatype();
      for (const Binder& constructor : broken.constructors) {
        if (datatype.find(constructor.name) == nullptr && constructor.name != name_.name)
          add_constructor(datatype, constructor, {}, {});
      }
      datatype.state = Datatype::State::failed;
      publish(datatype);
    } else if (Definition* declared = awaiting_definition()) {
      if (broken.kind != Kind::signature) define(*declared);
    } else if (own(name_.name) == nullptr) {
      Definition& definition = new_definition();
      definition.type = checker_.unknown;
      if (broken.kind == Kind::definition) define(definition);
      publish(definition);
    }
  }

  template <class Work> void guarded(Work work) {
    within_limits(checker_, name_.span, name_.name, std::ref(work));
  }

  bool may_commit() const {
    return !is_tentative_ && (setting_ == Setting::file || (!start_.has_fault() && !start_.has_hole()));
  }

  const Global* own(Symbol name) const {
    const Namespace::Meaning* meaning = module_.globals.find(name);
    return meaning != nullptr && meaning->global_origin == Origin::own ? meaning->global : nullptr;
  }

  Definition* awaiting_definition() const {
    const Global* global = own(name_.name);
    if (global == nullptr || global->kind != Global::Kind::value) return nullptr;
    // It is this module's own, and so is ours to complete.
    auto& definition = const_cast<Definition&>(as_definition(*global));
    return definition.state == Definition::State::declared ? &definition : nullptr;
  }

  /// In the REPL, a name that is defined again keeps the signature that was written for it.
  void inherit_signature(Definition& definition) const {
    const Namespace::Meaning* meaning = module_.globals.find(name_.name);
    if (setting_ != Setting::repl || meaning == nullptr || meaning->global == nullptr) return;
    if (meaning->global->kind != Global::Kind::value || meaning->global_origin < Origin::loaded) return;
    const Definition& older = as_definition(*meaning->global);
    if (!(older.signature || older.inherits_signature) || older.type == checker_.unknown) return;
    definition.type = older.type;
    definition.inherits_signature = true;
  }

  void report_duplicate(const Binder& name, const Location& earlier, std::string message) {
    checker_.report_fault({.code = Code::duplicate_definition,
                           .location = checker_.locate(name.span),
                           .message = std::move(message),
                           .labels = {{earlier, "the earlier one is here"}}});
  }

  bool check_is_new(const Binder& name) {
    const Namespace::Meaning* meaning = module_.globals.find(name.name);
    if (setting_ == Setting::repl || meaning == nullptr) return true;
    if (meaning->global_origin == Origin::own) {
      Location earlier = meaning->global->location;
      const bool is_defined = meaning->global->kind == Global::Kind::datatype ||
                              as_definition(*meaning->global).state != Definition::State::declared;
      if (is_defined && meaning->global->kind == Global::Kind::value)
        earlier.span = as_definition(*meaning->global).defined_at;
      report_duplicate(
          name, earlier,
          fmt::format("`{}` is already {}", name.name.text(), is_defined ? "defined" : "declared"));
      return false;
    }
    if (meaning->constructor_origin != Origin::own) return true;
    const Datatype& datatype = as_datatype(*meaning->datatypes.back());
    report_duplicate(
        name, {datatype.location.source, datatype.find(name.name)->name_span},
        fmt::format("`{}` is already a constructor of `{}`", name.name.text(), datatype.name.text()));
    return false;
  }

  /// A second datatype of one name is allowed, and is another type.
  bool check_is_new_datatype() {
    const Global* earlier = own(name_.name);
    if (earlier == nullptr || earlier->kind != Global::Kind::datatype || setting_ == Setting::repl)
      return check_is_new(name_);
    checker_.report(
        {.code = Code::duplicate_definition,
         .severity = Severity::warning,
         .location = checker_.locate(name_.span),
         .message = fmt::format("this `{}` hides an earlier one, and is another type", name_.name.text()),
         .labels = {{earlier->location, "the earlier one is here"}}});
    return true;
  }

  void add_constructor(Datatype& datatype, const Binder& name, std::span<const named::TelescopeEntry> fields,
                       Span comment) {
    if (const Constructor* earlier = datatype.find(name.name)) {
      report_duplicate(
          name, checker_.locate(earlier->name_span),
          fmt::format("`{}` already has a constructor `{}`", datatype.name.text(), name.name.text()));
    } else if (name.name == datatype.name) {
      report_duplicate(name, datatype.location, "a constructor cannot have the name of its datatype");
    }
    Constructor constructor{{name.name, &datatype},
                            name.span,
                            {name.span.begin, fields.empty() ? name.span.end : fields.back().span.end},
                            comment};
    for (const named::TelescopeEntry& entry : fields) {
      if (!entry.is_equation) constructor.shape.brackets.push_back(entry.binder.brackets);
    }
    datatype.positions.emplace(name.name, datatype.constructors.size());
    datatype.constructors.push_back(std::move(constructor));
  }

  void report_late_type_builder() {
    checker_.report_fault(
        {.code = Code::irrelevant_use,
         .location = checker_.locate(name_.span),
         .message = fmt::format(
             "`{}` builds a type from a bracketed argument, so it must be defined before it is used",
             name_.name.text()),
         .hints = {"or take the square brackets off its parameters"}});
  }

  void begin(Entity& entity, Global::Kind kind) {
    static_cast<Global&>(entity) = {kind, name_.name, module_.name, checker_.locate(name_.span),
                                    declaration_.comment};
    checker_.declaring = &entity;
  }

  Definition& new_definition() {
    Definition& definition = *module_.definitions.emplace_back(std::make_unique<Definition>());
    begin(definition, Global::Kind::value);
    definition.value = make<Postulate>(Kind::postulate, &definition);
    return definition;
  }

  Datatype& new_datatype() {
    Datatype& datatype = *module_.datatypes.emplace_back(std::make_unique<Datatype>());
    begin(datatype, Global::Kind::datatype);
    datatype.shape = {name_.name, &datatype};
    datatype.span = declaration_.span;
    return datatype;
  }

  void publish(const Entity& entity) {
    bring_into_scope(module_.globals, entity, Origin::own);
    module_.exports.push_back(&entity);
    if (!checker_.is_observed) return;
    const Context<Z> context = empty_context(checker_);
    observe_global(context, entity, name_.span);
    if (entity.kind != Global::Kind::datatype) return;
    for (const Constructor& constructor : as_datatype(entity).constructors) {
      observe_constructor(context, as_datatype(entity), constructor, constructor.name_span);
    }
  }

  Checker& checker_;
  Module& module_;
  const named::Declaration& declaration_;
  const Binder& name_;
  Setting setting_;
  bool is_tentative_;
  Savepoint start_;
};

void warn_undefined(Checker& checker) {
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

}  // namespace

bool has_given_up(const Checker& checker) {
  return checker.reached_limits >= checker.options.limits.stopped_declarations ||
         checker.budget.stopped() == Stop::interrupted;
}

void check_declarations(Checker& checker, std::span<const named::Declaration> declarations, Setting setting) {
  Observer* observer = checker.options.observer;
  for (const named::Declaration& declaration : declarations) {
    if (has_given_up(checker)) return;
    const Span name = declaration.name.name.is_wildcard()
                          ? Span{declaration.span.begin, declaration.span.begin}
                          : declaration.name.span;
    if (observer != nullptr && !observer->should_go_on()) {
      within_limits(checker, name, {}, [&] {
        checker.budget.stop(Stop::interrupted);
        throw Stopped();
      });
      return;
    }
    if (observer != nullptr) observer->begin_declaration(checker.locate(name));
    DeclarationCheck(checker, declaration, setting, false).run();
    if (observer != nullptr) observer->end_declaration(checker.budget.steps());
  }
  if (setting == Setting::file && !has_given_up(checker)) warn_undefined(checker);
}

}  // namespace pi
