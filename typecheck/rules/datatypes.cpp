// The rules for declaring a datatype, forming it, and building its values.
#include <rebound/stack.hpp>

#include "typecheck/inference/insertion.hpp"
#include "typecheck/inference/preparing.hpp"
#include "typecheck/report/errors.hpp"
#include "typecheck/report/occurrences.hpp"
#include "typecheck/rules/demands.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/telescopes.hpp"

namespace pi {
namespace {

Data<N> with_arguments(const Data<N>& type, Arguments<N> arguments) {
  return {type.datatype, type.shape, std::move(arguments), type.name_span};
}

Construct<N> with_arguments(const Construct<N>& value, Arguments<N> arguments) {
  return {value.shape, std::move(arguments), value.name_span};
}

//  G |- a <= A    G |- as <= D {a/x}        m == n    G |- as <= D
//  ---------------------------------        ----------------------
//  G |- a as <= (x : A) D                   G |- as <= [m = n] D
template <class Form>
[[gnu::always_inline]] inline Elaborated<N> check_arguments(const Context<N>& context, const Term<N>& term,
                                                            const Form& form, TelescopeClosure telescope,
                                                            Relevance relevance) {
  if (is_end(telescope)) return std::nullopt;
  ArgumentList<N> arguments(form.arguments);
  const Argument<N>* next = form.arguments.data();
  walk(
      std::move(telescope),
      [&](const Binder& binder, const Value& type) {
        Checked<N> checked = checked_argument(context, *next++, binder, type, relevance);
        arguments.add(std::move(checked.term));
        return std::move(checked.value);
      },
      [&](const Value& left, const Value& right) {
        require_equal(context, {Demand::Kind::equation, term.note(), &form.shape}, left, right);
      });
  return rebuilt(term, [&] { return with_arguments(form, arguments.take()); }, arguments);
}

/// With inference, the term with all its arguments, and with the datatype that has been chosen for it.
template <class Form>
Elaborated<N> with_all_arguments(const Context<N>& context, const Term<N>& term, const Form& form,
                                 const Datatype& datatype, std::span<const Binder> declared) {
  if (declared.empty() && form.shape.datatype == &datatype) return std::nullopt;
  const Span name = form.name_span.value == Span() ? term.note() : form.name_span.value;
  std::optional<Arguments<N>> arguments = with_omitted_arguments(context, form.arguments, declared, name);
  if (!arguments) return std::nullopt;
  Form whole = with_arguments(form, std::move(*arguments));
  whole.shape.datatype = &datatype;
  whole.shape.brackets.clear();
  for (const Argument<N>& argument : whole.arguments) whole.shape.brackets.push_back(argument.brackets);
  return kept(context, Term<N>(std::move(whole), term.note()));
}

std::optional<Telescope<N>> check_telescope_in(const Context<N>& context, const Telescope<N>& telescope,
                                               LocalList* declared);
constexpr auto check_telescope = rebound::generic<check_telescope_in>;

//  G |- A <= Type    G, x : A |- D        G |- x => A    G |- a <= A    G, x ~ a |- D
//  -------------------------------        -------------------------------------------
//  G |- (x : A) D                         G |- [x = a] D
std::optional<Telescope<N>> check_telescope_in(const Context<N>& context, const Telescope<N>& telescope,
                                               LocalList* declared) {
  rebound::check_stack();
  Checker& checker = *context->checker;
  if (const auto* entry = telescope.as<TelescopeSyntax::Declare>()) {
    const Checked<N> type = checked_value(context, entry->type, checker.universe);
    const Local x = assume(checker, entry->rest.pattern().name, type.value);
    if (declared != nullptr) declared->push_back(x);
    const auto rest = extended(
        context, x, [&](const auto& inner) { return check_telescope(inner, entry->rest.body(), declared); });
    if (!type.term && !rest) return std::nullopt;
    return Telescope<N>(
        TelescopeSyntax::Declare<N>{latest(type.term, entry->type),
                                    {entry->rest.pattern(), rest.value_or(entry->rest.body())}},
        telescope.note());
  }
  const auto* equation = telescope.as<TelescopeSyntax::Equate>();
  if (equation == nullptr) return std::nullopt;
  const auto* variable = equation->left.as<Var>();
  const Value type = variable == nullptr ? inferred_value(context, equation->left).typed.type
                                         : infer_by_form(context, equation->left).type;
  const Checked<N> right = checked_value(context, equation->right, type);
  Unifier(checker.evaluator)
      .assume(variable == nullptr ? checker.unknown : context->values[variable->index], right.value);
  const auto rest = check_telescope(context, equation->rest, declared);
  if (!right.term && !rest) return std::nullopt;
  return Telescope<N>(TelescopeSyntax::Equate<N>{equation->left, latest(right.term, equation->right),
                                                 rest.value_or(equation->rest)},
                      telescope.note());
}

[[gnu::always_inline]] inline const Constructor& constructor_for(const Context<N>& context,
                                                                 const Shape& written, Span span,
                                                                 Span name_span, const Value& type,
                                                                 reject::Use use) {
  const Datatype& datatype = datatype_of(type);
  if (datatype.state != Datatype::State::declared) reject::unfinished_datatype(context, span, datatype);
  const Constructor* constructor = datatype.find(written.name);
  if (constructor == nullptr) reject::wrong_constructor(context, span, written, type);
  if (written.notation == Notation::plain) observe_constructor(context, datatype, *constructor, name_span);
  if (written.brackets.size() != constructor->shape.brackets.size()) {
    reject::argument_count(context, span, written, datatype, *constructor, use);
  }
  return *constructor;
}

/// Values borrow the telescopes of a body that is replaced.
void replace_body(Module& module, Datatype& datatype, DataBody body) {
  module.other_data.push_back(body_of(datatype));
  datatype.body = std::move(body);
}

/// With inference, the parameters as they are written cannot be evaluated, and neither can faulty ones.
void check_header(const Context<Z>& context, Datatype& datatype, LocalList& parameters) {
  Checker& checker = *context->checker;
  const std::size_t faults = checker.faults;
  if (checker.inference != nullptr) checker.inference->unfinished_header = &datatype;
  if (auto telescope = check_telescope(context, body_of(datatype).pattern().telescope, &parameters))
    replace_body(
        *checker.module, datatype,
        body_of(datatype).with_pattern({std::move(*telescope), body_of(datatype).pattern().binders}));
  if (checker.inference == nullptr) return;
  checker.inference->unfinished_header = nullptr;
  if (checker.faults != faults) datatype.state = Datatype::State::failed;
}

/// For a use of a datatype among its own parameters.
Term<N> after_header(const Context<N>& context, const Term<N>& use) {
  Inference& inference = *context->checker->inference;
  return inference.postpone_term(
      context, use.note(), context->checker->universe,
      [&inference](Problem::Mode) { return inference.unfinished_header == nullptr; },
      [=] { return infer_datatype(context, use).term.value_or(use); });
}

}  // namespace

//  |- D    D |- Di for each i
//  ---------------------------------------
//  |- data T D : Type where C1 of D1; ...
void check_data_body(const Context<Z>& context, Datatype& datatype) {
  Checker& checker = *context->checker;
  const Refinement::Extent of_parameters(checker.evaluator.refinement());
  LocalList parameters;
  check_header(context, datatype, parameters);
  const DataBody& body = body_of(datatype);
  std::optional<DataBody> elaborated =
      body.open([&]<class P>(rebound::Size<P> size, const ConstructorFields<P>& written) {
        std::optional<ConstructorFields<P>> constructors;
        extended(context, size, parameters.data(), [&](const auto& inner) {
          for (std::size_t i = 0; i < written.telescopes.size(); ++i) {
            const Refinement::Extent of_fields(checker.evaluator.refinement());
            if (auto fields = check_telescope(inner, written.telescopes[i], nullptr))
              (constructors ? *constructors : constructors.emplace(written)).telescopes[i] =
                  std::move(*fields);
          }
        });
        return constructors ? std::optional(DataBody::bind(body.pattern(), size, std::move(*constructors)))
                            : std::nullopt;
      });
  if (elaborated) replace_body(*checker.module, datatype, std::move(*elaborated));
}

//  data T D    G |- as <= D
//  ------------------------
//  G |- T as => Type
Inferred<N> infer_datatype(const Context<N>& context, const Term<N>& written) {
  const Datatype& datatype = as_datatype(*written.get<Data>().datatype);
  observe_global(context, datatype, written.get<Data>().name_span.value);
  if (datatype.state == Datatype::State::failed) reject::after_earlier_error(context, written.note());
  Elaborated<N> whole;
  if (const Inference* inference = context->checker->inference) {
    if (inference->unfinished_header == &datatype)
      return {context->checker->universe, after_header(context, written)};
    whole = with_all_arguments(context, written, written.get<Data>(), datatype,
                               body_of(datatype).pattern().binders.value);
  }
  const Term<N>& term = latest(whole, written);
  const Data<N>& type = term.get<Data>();
  if (type.arguments.size() != datatype.shape.brackets.size())
    reject::argument_count(context, term.note(), type.shape, datatype);
  Elaborated<N> checked = check_arguments(context, term, type, parameters_of(datatype), Relevance::always);
  return {context->checker->universe, checked ? std::move(checked) : std::move(whole)};
}

const Constructor& find_constructor(const Context<N>& context, const Shape& written, Span span,
                                    Span name_span, const Value& type) {
  return constructor_for(context, written, span, name_span, type, reject::Use::pattern);
}

//  data T D where C of E    G |- as <= E {ps/D}
//  --------------------------------------------
//  G |- C as <= T ps
Elaborated<N> check_constructor(const Context<N>& context, const Term<N>& written, const Value& type) {
  const Shape& shape = written.get<Construct>().shape;
  const Value datatype = unfold_type(context, type);
  if (datatype->kind != Kind::datatype) reject::unexpected_constructor(context, written.note(), shape, type);
  Elaborated<N> whole;
  if (const Constructor* named = context->checker->inference == nullptr
                                     ? nullptr
                                     : declared_constructor(datatype_of(datatype), shape.name))
    whole = with_all_arguments(context, written, written.get<Construct>(), datatype_of(datatype),
                               field_names(datatype_of(datatype), *named));
  const Term<N>& term = latest(whole, written);
  const Construct<N>& value = term.get<Construct>();
  const Constructor& constructor =
      constructor_for(context, value.shape, term.note(), value.name_span.value, datatype, reject::Use::term);
  if (constructor.is_constant()) return whole;
  Elaborated<N> checked =
      check_arguments(context, term, value, fields_of(datatype, constructor), Relevance::by_brackets);
  return checked ? std::move(checked) : std::move(whole);
}

//  C is only in T    T has no parameters    G |- C as <= T
//  -------------------------------------------------------
//  G |- C as => T
Inferred<N> infer_constructor(const Context<N>& context, const Term<N>& term, const Global* only_datatype) {
  if (only_datatype == nullptr) reject::cannot_infer(context, term);
  const Datatype& datatype = as_datatype(*only_datatype);
  if (datatype.state == Datatype::State::failed) reject::after_earlier_error(context, term.note());
  if (!datatype.shape.brackets.empty()) reject::cannot_infer(context, term);
  if (Entity* declaring = context->checker->declaring) declaring->uses.push_back(&datatype);
  const Value& type = datatype.bare();
  return {type, check(context, term, type)};
}

//  G |- Zero <= A        G |- Succ n <= A
//  --------------        ----------------
//  G |- 0 <= A           G |- n+1 <= A
void check_numeral(const Context<N>& context, const Numeral<N>& term, Span span, const Value& type) {
  Checker& checker = *context->checker;
  Value expected = type;
  for (std::uint64_t n = term.value;;) {
    checker.budget.step_or_throw();
    const Value datatype = unfold_type(context, expected);
    if (datatype->kind != Kind::datatype) reject::not_a_number(context, span, expected);
    const Datatype& declared = datatype_of(datatype);
    if (declared.state != Datatype::State::declared) reject::unfinished_datatype(context, span, declared);
    const Constructor* constructor = declared.find(n == 0 ? known::zero : known::succ);
    if (constructor == nullptr || constructor->shape.brackets.size() != (n == 0 ? 0 : 1) ||
        (n > 0 && checker.evaluator.is_irrelevant(constructor->shape.brackets.front()))) {
      reject::not_a_number(context, span, expected);
    }
    bool has_equation = false;
    const auto predecessor = [&](const Binder&, Value field) {
      expected = std::move(field);
      return make<Number>(Kind::numeral, n - 1);
    };
    walk(fields_of(datatype, *constructor), predecessor, [&](const Value& left, const Value& right) {
      has_equation = true;
      require_equal(context, {Demand::Kind::equation, span, &constructor->shape}, left, right);
    });
    if (n == 0) return;
    // Where `Succ` keeps the type, every one of them checks as the first did.
    n = !has_equation && !checker.conversion.difference(expected, datatype) ? 0 : n - 1;
  }
}

}  // namespace pi
