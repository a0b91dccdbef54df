// The rules for declaring a datatype, forming it, and building its values.
#include "typecheck/kernel/conversion.hpp"
#include "typecheck/kernel/datatypes.hpp"

#include "typecheck/kernel/typing.hpp"
#include "typecheck/kernel/unification.hpp"

namespace pi::kernel {
namespace {

using Reason = IllTyped::Reason;

//  G |- a <= A    G |- as <= D {a/x}        m == n    G |- as <= D
//  ---------------------------------        ----------------------
//  G |- a as <= (x : A) D                   G |- as <= [m = n] D
void check_arguments(const Context<N>& context, const Arguments<N>& arguments, Telescope<Z> telescope) {
  const Place whole = context.engine.site.place;
  auto next = arguments.begin();
  const auto field = [&](Parameter parameter, const Value& type) {
    if (next == arguments.end()) context.checker.refuse(Reason::wrong_arguments);
    check_argument(context, *next, parameter, type);
    return context.lazily(next++->term);
  };
  walk(std::move(telescope), field, [&](const Value& left, const Value& right) {
    context.engine.site.place = whole;
    require_equal(context.checker, left, right);
  });
  if (next != arguments.end()) context.checker.refuse(Reason::wrong_arguments);
}

//  G |- A <= Type i    G, x : A |- D        G |- m => A    G |- n <= A    G, m ~ n |- D
//  ---------------------------------        -------------------------------------------
//  G |- (x : A) D                           G |- [m = n] D
/// Without a `universe`, each entry may be in any. Its variables are added to `declared`.
void check_telescope(const Context<N>& context, const Telescope<N>& telescope,
                     const std::optional<Value>& universe, Values& declared) {
  rebound::check_stack();
  Engine& engine = context.engine;
  if (const auto* entry = telescope.as<TelescopeSyntax::Declare>()) {
    check(context, entry->type, universe ? *universe : some_universe(engine));
    declared.push_back(engine.new_variable({entry->rest.pattern().name.name}, context.value_of(entry->type)));
    rebound::generic<check_telescope>(context.with(declared.back()), entry->rest.body(), universe, declared);
  } else if (const auto* equation = telescope.as<TelescopeSyntax::Equate>()) {
    check(context, equation->right, infer(context, equation->left));
    Unifier(engine).assume(context.value_of(equation->left), context.value_of(equation->right));
    check_telescope(context, equation->rest, universe, declared);
  }
}

const Constructor& constructor_of(const Checker& checker, const Value& datatype, Name name) {
  const Constructor* constructor = find_constructor(datatype.get<Data>(), name);
  if (constructor == nullptr) checker.refuse(Reason::wrong_constructor, {datatype});
  return *constructor;
}

}  // namespace

//  |- D    each field of each Di is in Type i, even one that is irrelevant or fixed by an equation
//  -----------------------------------------------------------------------------------------------
//  |- data T D : Type i where C1 of D1; ...
void check_declaration(Checker& checker, const Declaration& declaration, const Datatype& datatype) {
  const Context<Z> empty = empty_context(checker);
  const Equations::Extent of_parameters(checker.engine.equations);
  Values parameters;
  rebound::generic<check_telescope>(empty, datatype.parameters, std::nullopt, parameters);
  checker.engine.site.part = Part::body;
  const Value universe = Universe<Z>{declaration.found.universe};
  for (const Constructor& constructor : datatype.constructors) {
    if (constructor.fields.pattern().size() != parameters.size()) checker.refuse(Reason::malformed);
    const Equations::Extent of_fields(checker.engine.equations);
    constructor.fields.open([&](auto size, const auto& fields) {
      Values declared;
      rebound::generic<check_telescope>(empty.with(size, parameters), fields, universe, declared);
    });
  }
}

//  data T D : Type i    G |- as <= D
//  ---------------------------------    at the levels of this use
//  G |- T as => Type i
Value infer_datatype(const Context<N>& context, const Data<N>& type) {
  const Declaration& declaration = *type.use.declaration;
  const auto levels = levels_for(context.engine, type.use);
  check_arguments(context, type.arguments,
                  at_levels(levels, std::get<Datatype>(declaration.content).parameters));
  return Universe<Z>{levels == nullptr ? declaration.found.universe : (*levels)[declaration.found.universe]};
}

//  data T D where C of E    G |- as <= E {ps/D}
//  --------------------------------------------
//  G |- C as <= T ps
void check_constructor(const Context<N>& context, const Construct<N>& value, const Value& type) {
  const Value datatype = require_form<Data>(context.checker, type);
  const Constructor& constructor = constructor_of(context.checker, datatype, value.name);
  check_arguments(context, value.arguments, fields_of(datatype.get<Data>(), constructor));
}

//  G |- Zero <= A        G |- Succ n <= A
//  --------------        ----------------
//  G |- 0 <= A           G |- n+1 <= A
void check_numeral(const Checker& checker, std::uint64_t number, Value type) {
  for (;;) {
    checker.engine.meter.step();
    const Value datatype = require_form<Data>(checker, type);
    std::size_t fields = 0;
    bool has_equation = false;
    const auto predecessor = [&](Parameter parameter, const Value& field) {
      if (++fields > 1 || number == 0 || parameter.relevance != Relevance::relevant)
        checker.refuse(Reason::wrong_arguments, {datatype});
      type = field;
      return Value(Numeral<Z>{number - 1});
    };
    const auto equation = [&](const Value& left, const Value& right) {
      has_equation = true;
      require_equal(checker, left, right);
    };
    const Constructor& constructor = constructor_of(checker, datatype, number == 0 ? Name::zero : Name::succ);
    walk(fields_of(datatype.get<Data>(), constructor), predecessor, equation);
    if (number == 0) return;
    if (fields == 0) checker.refuse(Reason::wrong_arguments, {datatype});
    // Where `Succ` keeps the type, every one of them checks as the first did.
    const auto keeps_type = [&] { return are_convertible(checker.engine, type, datatype); };
    number = !has_equation && checker.engine.spending(Engine::first_allowance, keeps_type) ? 0 : number - 1;
  }
}

}  // namespace pi::kernel
