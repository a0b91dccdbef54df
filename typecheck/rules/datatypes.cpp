// The rules for declaring a datatype, forming it, and building its values.
#include <rebound/stack.hpp>

#include "typecheck/report/errors.hpp"
#include "typecheck/report/occurrences.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/rules/telescopes.hpp"

namespace pi {
namespace {

void prove(const Context<N>& context, Span span, const Shape& owner, const Value& left, const Value& right) {
  context->checker->evaluator.met_earlier_error();
  if (const auto difference = context->checker->conversion.difference(left, right)) {
    reject::unproved_equation(context, span, owner, left, right, *difference);
  }
}

//  G |- a <= A    G |- as <= D {a/x}        m == n    G |- as <= D
//  ---------------------------------        ----------------------
//  G |- a as <= (x : A) D                   G |- as <= [m = n] D
void check_arguments(const Context<N>& context, const Shape& owner, const Arguments<N>& arguments, Span span,
                     TelescopeClosure telescope, Relevance relevance) {
  const Argument<N>* next = arguments.data();
  walk(
      std::move(telescope),
      [&](const Binder& binder, const Value& type) {
        return checked_argument(context, *next++, binder, type, relevance);
      },
      [&](const Value& left, const Value& right) { prove(context, span, owner, left, right); });
}

void check_telescope_in(const Context<N>& context, const Telescope<N>& telescope, LocalList* declared);
constexpr auto check_telescope = rebound::generic<check_telescope_in>;

//  G |- A <= Type    G, x : A |- D        G |- x => A    G |- a <= A    G, x ~ a |- D
//  -------------------------------        -------------------------------------------
//  G |- (x : A) D                         G |- [x = a] D
void check_telescope_in(const Context<N>& context, const Telescope<N>& telescope, LocalList* declared) {
  rebound::check_stack();
  Checker& checker = *context->checker;
  if (const auto* entry = telescope.as<TelescopeSyntax::Declare>()) {
    const Local x =
        assume(checker, entry->rest.pattern().name, checked_value(context, entry->type, checker.universe));
    if (declared != nullptr) declared->push_back(x);
    extended(context, x, [&](const auto& inner) { check_telescope(inner, entry->rest.body(), declared); });
  } else if (const auto* equation = telescope.as<TelescopeSyntax::Equate>()) {
    const Typed left = inferred_value(context, equation->left);
    Unifier(checker.evaluator).assume(left.value, checked_value(context, equation->right, left.type));
    check_telescope(context, equation->rest, declared);
  }
}

const Constructor& constructor_for(const Context<N>& context, const Shape& written, Span span, Span name_span,
                                   const Value& type, reject::Use use) {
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

}  // namespace

//  |- D    D |- Di for each i
//  ---------------------------------------
//  |- data T D : Type where C1 of D1; ...
void check_data_body(const Context<Z>& context, const DataBody& body) {
  Refinement& refinement = context->checker->evaluator.refinement();
  const Refinement::Extent of_parameters(refinement);
  LocalList parameters;
  check_telescope(context, body.pattern().telescope, &parameters);
  body.open([&](auto size, const auto& constructors) {
    extended(context, size, parameters.data(), [&](const auto& inner) {
      for (const auto& fields : constructors.telescopes) {
        const Refinement::Extent of_fields(refinement);
        check_telescope(inner, fields, nullptr);
      }
    });
  });
}

//  data T D    G |- as <= D
//  ------------------------
//  G |- T as => Type
Value infer_datatype(const Context<N>& context, const Data<N>& term, Span span) {
  const Datatype& datatype = as_datatype(*term.datatype);
  observe_global(context, datatype, term.name_span.value);
  if (datatype.state == Datatype::State::failed) reject::after_earlier_error(context, span);
  if (term.arguments.size() != datatype.shape.brackets.size()) {
    reject::argument_count(context, span, term.shape, datatype);
  }
  check_arguments(context, term.shape, term.arguments, span, parameters_of(datatype), Relevance::always);
  return context->checker->universe;
}

const Constructor& find_constructor(const Context<N>& context, const Shape& written, Span span,
                                    Span name_span, const Value& type) {
  return constructor_for(context, written, span, name_span, type, reject::Use::pattern);
}

//  data T D where C of E    G |- as <= E {ps/D}
//  --------------------------------------------
//  G |- C as <= T ps
void check_constructor(const Context<N>& context, const Construct<N>& term, Span span, const Value& type) {
  const Value datatype = unfold_type(context, type);
  if (datatype->kind != Kind::datatype) reject::unexpected_constructor(context, span, term.shape, type);
  const Constructor& constructor =
      constructor_for(context, term.shape, span, term.name_span.value, datatype, reject::Use::term);
  check_arguments(context, term.shape, term.arguments, span, fields_of(datatype, constructor),
                  Relevance::by_brackets);
}

//  C is only in T    T has no parameters    G |- C as <= T
//  -------------------------------------------------------
//  G |- C as => T
Value infer_constructor(const Context<N>& context, const Term<N>& term, const Global* only_datatype) {
  if (only_datatype == nullptr) reject::cannot_infer(context, term);
  const Datatype& datatype = as_datatype(*only_datatype);
  if (datatype.state == Datatype::State::failed) reject::after_earlier_error(context, term.note());
  if (!datatype.shape.brackets.empty()) reject::cannot_infer(context, term);
  if (Entity* declaring = context->checker->declaring) declaring->uses.push_back(&datatype);
  Value type = make<Compound>(Kind::datatype, &datatype.shape);
  check(context, term, type);
  return type;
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
      prove(context, span, constructor->shape, left, right);
    });
    if (n == 0) return;
    // Where `Succ` keeps the type, every one of them checks as the first did.
    n = !has_equation && !checker.conversion.difference(expected, datatype) ? 0 : n - 1;
  }
}

}  // namespace pi
