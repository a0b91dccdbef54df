#include "typecheck/inference/insertion.hpp"

#include <rebound/instantiate.hpp>

#include "typecheck/inference/preparing.hpp"
#include "typecheck/report/errors.hpp"
#include "typecheck/report/occurrences.hpp"

namespace pi {
namespace {

bool is_bracketed(Brackets brackets) { return brackets != Brackets::none; }

/// An inserted variable has the name of its parameter and no place, so the body cannot have named it.
Binder inserted(const Binder& parameter) { return {parameter.name, {}, Brackets::square}; }
bool is_inserted(const Binder& binder) { return binder.span == Span(); }

bool takes_bracketed(const Value& unfolded) {
  return unfolded->kind == Kind::pi && is_bracketed(FunctionType(unfolded).binder().brackets);
}

/// Whether the first of `written` bracketed binders in a row, called `name`, passes over the first of
/// `declared`. It does if a later one has its name, and the others still find a place.
bool passes_over(Symbol name, std::size_t written, std::span<const Binder> declared) {
  const auto row = declared.first(static_cast<std::size_t>(
      std::ranges::find(declared, Brackets::none, &Binder::brackets) - declared.begin()));
  const auto namesake = std::ranges::find(row, name, &Binder::name);
  return !name.is_wildcard() && namesake != row.begin() &&
         static_cast<std::size_t>(row.end() - namesake) >= written;
}

template <class Item, class BinderOf>
std::size_t bracketed_in_a_row(std::span<const Item> items, BinderOf binder_of) {
  const auto is_plain = [&](const Item& item) {
    return !is_bracketed(std::invoke(binder_of, item).brackets);
  };
  return static_cast<std::size_t>(std::ranges::find_if(items, is_plain) - items.begin());
}

/// Whether the first of a lambda's remaining binders is not for the bracketed parameter that `type` takes.
bool omits_parameter(const Context<N>& context, std::span<const Binder> written, Value type) {
  if (written.empty() || !is_bracketed(written.front().brackets)) return true;
  if (written.front().name == FunctionType(type).binder().name) return false;
  Sequence<Binder> declared;
  while (takes_bracketed(type)) {
    context->checker->budget.step_or_throw();
    declared.push_back(FunctionType(type).binder());
    type = unfold_type(context, FunctionType(type).codomain(context->checker->evaluator.fresh_variable({})));
  }
  return passes_over(written.front().name, bracketed_in_a_row(written, std::identity()), declared);
}

/// Whether a written argument is for a parameter, and not for a later one.
bool is_for(const Argument<N>& argument, const Binder& parameter) {
  if (!is_bracketed(parameter.brackets)) return true;
  const auto* labelled = argument.term.as<Labelled>();
  return is_bracketed(argument.brackets) && (labelled == nullptr || labelled->label == parameter.name);
}

/// For the parameter that `is_for` has found. `skipped` are the bracketed ones just before it.
void check_brackets(const Context<N>& context, const Argument<N>& argument, const Binder* parameter,
                    std::span<const Symbol> skipped) {
  const bool is_plain = parameter == nullptr || !is_bracketed(parameter->brackets);
  if (const auto* labelled = argument.term.as<Labelled>(); labelled != nullptr && is_plain)
    reject::unknown_label(context, *labelled, skipped);
  if (parameter != nullptr && is_plain && is_bracketed(argument.brackets))
    reject::bracket_mismatch(context, argument.term.note(), Brackets::none);
}

Fresh<N> unknown_argument(const Context<N>& context, const FunctionType& pi, Span head,
                          std::uint32_t position) {
  return context->checker->inference->fresh(context, pi.domain(),
                                            {Purpose::Kind::argument, head, pi.binder().name, position});
}

/// The body of `binder` under `binders`, which are its own and some inserted ones.
template <class Bound, class Q>
Term<Plus<Q, N>> moved(const rebound::PatternBind<Language, Bound, N>& binder, rebound::Size<Q> wider,
                       std::span<const Binder> binders) {
  using Inner = Plus<Q, N>;
  std::vector<Term<Inner>> own;
  own.reserve(wider.count());
  // In a term that has been elaborated, some of its own were inserted once.
  const bool are_all_own = wider.count() == binder.pattern().size();
  for (std::uint32_t i = 0; i < wider.count(); ++i) {
    if (are_all_own || !is_inserted(binders[i]))
      own.emplace_back(Var<Inner>{rebound::bound_variable<N>(wider, i)});
  }
  return rebound::instantiate(rebound::shift<Language>(binder, wider), own);
}

/// A case that is a definition's result is shown, when stuck, as a call. Under another lambda it is not that.
Term<N> disowned_in(const Term<N>& term);
constexpr auto disowned = rebound::generic<disowned_in>;

Term<N> disowned_in(const Term<N>& term) {
  rebound::check_stack();
  if (const auto* let = term.as<Let>())
    return {Let<N>{let->value, {let->body.pattern(), disowned(let->body.body())}}, term.note()};
  const auto* it = term.as<Case>();
  if (it == nullptr || it->owner.value == nullptr) return term;
  Case<N> result{it->scrutinee, {}, it->notation, {}};
  for (const Branch<N>& branch : it->branches)
    result.branches.push_back(branch.map_body([](auto, const auto& body) { return disowned(body); }));
  return {std::move(result), term.note()};
}

using LambdaBinder = rebound::PatternBind<Language, Parameters, N>;

/// The lambda of the first `outer` of `binders`, and inside it that of the others, if there are any.
Term<N> regrouped(const Term<N>& term, const Sequence<Binder>& binders, std::size_t outer) {
  const Lambda<N>& lambda = term.get<Lambda>();
  const auto middle = binders.begin() + static_cast<std::ptrdiff_t>(outer);
  const auto body = [&]<class P>(rebound::Size<P> first) -> Term<Plus<P, N>> {
    if (middle == binders.end()) return moved(lambda.body, first, binders);
    const auto rest = [&](auto second) { return moved(lambda.body, second + first, binders); };
    return {Lambda<Plus<P, N>>{
                rebound::PatternBind<Language, Parameters, Plus<P, N>>::bind({{middle, binders.end()}}, rest),
                {}},
            term.note()};
  };
  return {Lambda<N>{LambdaBinder::bind({{binders.begin(), middle}}, body), lambda.owner}, term.note()};
}

/// Whether a type of this form takes no bracketed argument, whatever its variables are.
template <class M> bool is_plain_result(TermView<M> type) {
  const auto* pi = type.template as<Pi>();
  return pi != nullptr ? !is_bracketed(pi->codomain.pattern().binder.brackets)
                       : type.template is<Data>() || type.template is<Equality>();
}

bool is_plain_call(const Definition& function, std::size_t arguments) {
  const auto* lambda = function.function && function.body ? function.body->as<Lambda>() : nullptr;
  return lambda != nullptr && lambda->body.pattern().size() == arguments &&
         lambda->body.open(
             []<class P>(rebound::Size<P>, const Term<P>& body) { return is_plain_result<P>(body); });
}

std::size_t plain_arguments(const Shape& shape) {
  return static_cast<std::size_t>(std::ranges::count(shape.brackets, Brackets::none));
}

}  // namespace

bool may_compute_to_bracketed(const Context<N>& context, Value type) {
  if (put_in_solutions(type)) return false;
  const bool is_run = type->kind == Kind::folded && type->as<Folded>().result;
  const Value& known = is_run ? type->as<Folded>().result : type;
  const bool knows_nothing = context->checker->evaluator.refinement().empty();
  if (known->kind == Kind::variable) return !knows_nothing;
  if (known->kind != Kind::folded)
    return known->is_suspended() || known->is_neutral() || takes_bracketed(known);
  return !known->as<Folded>().closure.open([&]<class M>(const Bindings<M>& env, TermView<M> term) {
    const auto* call = term.template as<Apply>();
    if (call == nullptr) return is_plain_result<M>(term);
    if (const auto* name = call->head.template as<Ref>())
      return is_plain_call(as_definition(*name->global), call->arguments.size());
    const auto* head = call->head.template as<Var>();
    return head != nullptr && knows_nothing && env[head->index]->kind == Kind::variable;
  });
}

void insert_before_in(const Context<N>& context, const Apply<N>& call, const Argument<N>& argument,
                      Value& type, ArgumentList<N>& arguments) {
  const bool inserts = context->checker->inference->inserts();
  const Argument<N>* previous = &argument == call.arguments.data() ? nullptr : &argument - 1;
  const std::uint32_t position = (previous == nullptr ? call.head : previous->term).note().end;
  const auto* labelled = argument.term.as<Labelled>();
  const Binder wanted{labelled == nullptr ? Symbol() : labelled->label, {}, argument.brackets};
  boost::container::small_vector<Symbol, 8> skipped;
  for (;;) {
    const Value unfolded = function_type_of(context, type, call.head.note(), wanted);
    const std::optional<Binder> parameter =
        unfolded->kind == Kind::pi ? std::optional(FunctionType(unfolded).binder()) : std::nullopt;
    if (!inserts || !parameter || is_for(argument, *parameter)) {
      if (inserts)
        check_brackets(context, argument, parameter ? &*parameter : nullptr,
                       {skipped.data(), skipped.size()});
      if (!parameter) return;
      observe_label(context, call.head, argument.term, *parameter);
      arguments.rebracket_next(!is_bracketed(parameter->brackets) ? Brackets::none
                               : inserts                          ? Brackets::given
                                                                  : Brackets::square);
      type = unfolded;
      return;
    }
    Fresh<N> omitted = unknown_argument(context, FunctionType(unfolded), call.head.note(), position);
    skipped.push_back(parameter->name);
    arguments.insert(std::move(omitted.term));
    type = FunctionType(unfolded).codomain(std::move(omitted.value));
  }
}

void insert_arguments_after(const Context<N>& context, const Term<N>& written, Inferred<N>& inferred) {
  const Inference* inference = context->checker->inference;
  if (inference == nullptr || !inference->inserts() || !may_take_bracketed(context, inferred.type)) return;
  Value unfolded = unfold_type(context, inferred.type);
  if (!takes_bracketed(unfolded)) return;
  const Term<N>& term = latest(inferred.term, written);
  Apply<N> call = term.is<Apply>() ? term.get<Apply>() : Apply<N>{term, {}};
  do {
    Fresh<N> omitted =
        unknown_argument(context, FunctionType(unfolded), call.head.note(), written.note().end);
    call.arguments.push_back({std::move(omitted.term), Brackets::square});
    inferred.type = FunctionType(unfolded).codomain(std::move(omitted.value));
    unfolded =
        may_take_bracketed(context, inferred.type) ? unfold_type(context, inferred.type) : inferred.type;
  } while (takes_bracketed(unfolded));
  inferred.term = Term<N>(std::move(call), written.note());
}

std::optional<Arguments<N>> with_omitted_arguments(const Context<N>& context, const Arguments<N>& written,
                                                   std::span<const Binder> declared, Span name) {
  const bool inserts = context->checker->inference->inserts();
  Arguments<N> all;
  auto next = written.begin();
  std::vector<Symbol> skipped;
  for (const Binder& parameter : declared) {
    if (next != written.end() && (!inserts || is_for(*next, parameter))) {
      if (inserts) check_brackets(context, *next, &parameter, std::exchange(skipped, {}));
      all.push_back({next++->term, !is_bracketed(parameter.brackets) ? Brackets::none
                                   : inserts                         ? Brackets::given
                                                                     : Brackets::square});
    } else if (inserts && is_bracketed(parameter.brackets)) {
      const std::uint32_t position = next == written.begin() ? name.end : next[-1].term.note().end;
      all.push_back(
          {{Labelled<N>{parameter.name, {{position, position}}, Meta<N>{}}, name}, Brackets::square});
      skipped.push_back(parameter.name);
    } else {
      return std::nullopt;
    }
  }
  if (next == written.end()) return all;
  check_brackets(context, *next, nullptr, skipped);
  return std::nullopt;
}

void add_omitted_fields(const Context<N>& context, Pattern& pattern, std::span<const Binder> declared) {
  Sequence<Pattern> all;
  auto next = pattern.arguments.begin();
  for (const Binder& field : declared) {
    const bool is_written = next != pattern.arguments.end();
    if (is_written && is_bracketed(next->head.brackets) && !is_bracketed(field.brackets))
      reject::bracket_mismatch(context, next->span, Brackets::none);
    if (!is_written && !is_bracketed(field.brackets)) return;
    const bool is_omitted =
        is_bracketed(field.brackets) &&
        (!is_written || !is_bracketed(next->head.brackets) ||
         (next->is_variable() &&
          passes_over(next->head.name,
                      bracketed_in_a_row<Pattern>({next, pattern.arguments.end()}, &Pattern::head),
                      declared.subspan(all.size()))));
    all.push_back(is_omitted ? Pattern{.head = inserted(field)} : *next++);
  }
  if (next != pattern.arguments.end()) return;
  pattern.arguments = std::move(all);
  pattern.shape.brackets.clear();
  for (const Binder& field : declared) pattern.shape.brackets.push_back(field.brackets);
}

void recount(Pattern& pattern) {
  rebound::check_stack();
  if (pattern.is_variable()) return;
  pattern.kind = Pattern::Kind::flat;
  pattern.variables = 0;
  for (Pattern& argument : pattern.arguments) {
    recount(argument);
    pattern.variables += argument.variables;
    if (!argument.is_variable()) pattern.kind = Pattern::Kind::nested;
  }
}

Branch<N> with_wider_pattern(const Branch<N>& written, const Pattern& wider) {
  if (wider.size() == written.pattern().size()) return written.with_pattern(wider);
  const Sequence<Binder> binders = wider.binders();
  return Branch<N>::bind(wider, [&](auto size) { return moved(written, size, binders); });
}

Elaborated<N> with_omitted_lambdas(const Context<N>& context, const Term<N>& term, const Value& type) {
  const Lambda<N>* lambda = term.as<Lambda>();
  const std::span<const Binder> written =
      lambda == nullptr ? std::span<const Binder>() : lambda->body.pattern().binders;
  const bool inserts = context->checker->inference->inserts();
  Sequence<Binder> binders;
  auto next = written.begin();
  Value rest = unfold_type(context, type);
  while (rest->kind == Kind::pi) {
    const Binder parameter = FunctionType(rest).binder();
    const bool is_omitted =
        inserts && is_bracketed(parameter.brackets) && omits_parameter(context, {next, written.end()}, rest);
    if (!is_omitted && next == written.end()) break;
    if (!is_omitted && inserts && is_bracketed(next->brackets) && !is_bracketed(parameter.brackets))
      reject::bracket_mismatch(context, next->span, Brackets::none);
    context->checker->budget.step_or_throw();
    binders.push_back(is_omitted ? inserted(parameter) : *next++);
    rest = FunctionType(rest).codomain(context->checker->evaluator.fresh_variable(parameter.name));
    if (next != written.end() || may_take_bracketed(context, rest)) rest = unfold_type(context, rest);
  }
  const std::size_t known = binders.size();
  const bool is_split = next != written.end() && known > 0 && is_undecided(rest);
  binders.insert(binders.end(), next, written.end());
  if (binders.size() == written.size() && !is_split) return std::nullopt;
  if (lambda != nullptr) return regrouped(term, binders, is_split ? known : binders.size());
  const auto body = [&](auto size) { return rebound::shift(disowned(term), size); };
  return Term<N>(Lambda<N>{LambdaBinder::bind({std::move(binders)}, body), {}}, term.note());
}

bool lacks_arguments(const Context<N>& context, const Term<N>& term) {
  if (const auto* type = term.as<Data>())
    return plain_arguments(type->shape) < plain_arguments(as_datatype(*type->datatype).shape);
  const auto* value = term.as<Construct>();
  const Namespace::Meaning* meaning =
      value == nullptr ? nullptr : context->checker->module->globals.find(value->shape.name);
  return meaning != nullptr && std::ranges::any_of(meaning->datatypes, [&](const Global* datatype) {
           return plain_arguments(value->shape) <
                  plain_arguments(as_datatype(*datatype).find(value->shape.name)->shape);
         });
}

Term<N> with_another_argument(const Context<N>& context, const Term<N>& term) {
  const Span end{term.note().end, term.note().end};
  const auto body = [&]<class P>(rebound::Size<P> size) -> Term<Plus<P, N>> {
    using Inner = Plus<P, N>;
    const auto longer = [&](auto form) {
      form.shape.brackets.push_back(Brackets::none);
      form.arguments.push_back({{Var<Inner>{rebound::bound_variable<N>(size, 0)}, end}, Brackets::none});
      return Term<Inner>(std::move(form), term.note());
    };
    const Term<Inner> shifted = rebound::shift(term, size);
    return term.is<Data>() ? longer(shifted.template get<Data>()) : longer(shifted.template get<Construct>());
  };
  return {Lambda<N>{LambdaBinder::bind({{Binder{context->checker->symbols.intern("x"), end}}}, body), {}},
          term.note()};
}

}  // namespace pi
