// Walking the parameters of a datatype and the fields of a constructor.
#pragma once

#include <stdexcept>

#include "typecheck/engine/suspend.hpp"
#include "typecheck/engine/unify.hpp"

namespace pi {

using TelescopeClosure = rebound::Closure<TelescopeSyntax, Value>;

inline const DataBody& body_of(const Datatype& datatype) {
  if (!datatype.body) throw std::logic_error("a datatype that failed has no telescopes");
  return *datatype.body;
}

inline TelescopeClosure parameters_of(const Datatype& datatype) {
  return {Bindings<Z>(), body_of(datatype).pattern().telescope};
}

/// Null if there is none of that name, or if the datatype is not complete.
inline const Constructor* declared_constructor(const Datatype& datatype, Symbol name) {
  return datatype.state == Datatype::State::declared ? datatype.find(name) : nullptr;
}

inline std::vector<Binder> field_names(const Datatype& datatype, const Constructor& constructor) {
  const auto position = static_cast<std::size_t>(&constructor - datatype.constructors.data());
  return body_of(datatype).open(
      [&](auto, const auto& all) { return rebound::declared_names(all.telescopes[position]); });
}

/// The fields of one of the constructors of `type`, a value of the kind `datatype`, at its parameters.
[[gnu::always_inline]] inline TelescopeClosure fields_of(const Value& type, const Constructor& constructor) {
  const Datatype& datatype = datatype_of(type);
  return body_of(datatype).open([&](auto size, const auto& all) __attribute__((always_inline)) {
    const std::span parameters = type->as<Compound>().fields();
    return TelescopeClosure(
        Bindings<Z>().append(size, [&](std::uint32_t i) { return parameters[i]; }),
        all.telescopes[static_cast<std::size_t>(&constructor - datatype.constructors.data())]);
  });
}

inline bool is_end(const TelescopeClosure& telescope) {
  return telescope.form() == rebound::form_of<TelescopeSyntax, TelescopeSyntax::End>;
}

/// Goes through a telescope in order. `field(binder, type)` gives the value of each declaration, and
/// `equation(left, right)` is told of each equation.
template <class Field, class Equation> void walk(TelescopeClosure rest, Field field, Equation equation) {
  const auto step = [&]<class M>(const Bindings<M>& env, rebound::TermView<TelescopeSyntax, M> telescope) {
    if (const auto* entry = telescope.template as<TelescopeSyntax::Equate>()) {
      equation(fold<M>(env, entry->left), fold<M>(env, entry->right));
      rest = TelescopeClosure(env, entry->rest);
      return !is_end(rest);
    }
    const auto& entry = telescope.template get<TelescopeSyntax::Declare>();
    Value value = field(entry.rest.pattern().name, fold<M>(env, entry.type));
    if (entry.rest.body().template is<TelescopeSyntax::End>()) return false;
    rest = rebound::close(entry.rest, env, std::move(value));
    return true;
  };
  for (bool has_more = !is_end(rest); has_more;) has_more = rest.open(step);
}

/// A field of a constructor, about which nothing is known.
struct Field {
  Value value, type;
};

/// Assumes that `subject`, of the datatype `type`, is built by `constructor`, and adds its fields to
/// `fields`. False if it cannot be.
inline bool assume_constructor(Evaluator& evaluator, Unifier& unifier, const Value& subject,
                               const Value& type, const Constructor& constructor, Sequence<Field>& fields,
                               Effort effort) {
  Values values;
  bool is_possible = true;
  const auto field = [&](const Binder& binder, Value field_type) {
    fields.push_back({values.emplace_back(evaluator.fresh_variable(binder.name)), std::move(field_type)});
    return values.back();
  };
  walk(fields_of(type, constructor), field, [&](const Value& left, const Value& right) {
    is_possible = is_possible && unifier.assume(left, right) != Unified::impossible;
  });
  return is_possible &&
         unifier.assume(subject, make_constructor(constructor.shape, values), effort) != Unified::impossible;
}

inline bool assume_constructor(Evaluator& evaluator, const Value& subject, const Value& type,
                               const Constructor& constructor, Sequence<Field>& fields) {
  Unifier unifier(evaluator);
  return assume_constructor(evaluator, unifier, subject, type, constructor, fields, Effort::full);
}

}  // namespace pi
