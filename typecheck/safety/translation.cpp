#include "typecheck/safety/translation.hpp"

#include <rebound/curry.hpp>

#include "typecheck/rules/judgements.hpp"

namespace pi::safety {
namespace {

using kernel::Relevance;

kernel::Place place_of(Span span) { return {span.begin, span.end}; }

/// What the translation of one group needs.
struct Translator {
  kernel::Kernel& kernel;
  Checker& checker;
  Translation::Declarations& declarations;
  std::vector<kernel::Declaration*> members;
  boost::unordered_flat_map<const Metavariable*, kernel::Declaration*> abbreviations;
  const Subject* subject = nullptr;

  Relevance relevance(Brackets brackets) const {
    return checker.evaluator.is_irrelevant(brackets) ? Relevance::irrelevant : Relevance::relevant;
  }

  /// A name that has not been translated stays empty, and the kernel refuses its use.
  kernel::Use use_of(const Global* global) const {
    kernel::Declaration*& declaration = declarations[global];
    if (declaration == nullptr) declaration = &kernel.declare();
    return {declaration, nullptr};
  }
};

/// Where a term stands.
struct Position {
  Span span;  ///< for a term that has none of its own
  bool keeps_spans = true;
  bool is_inferred = false;
  /// So many of the binders that it starts with are the parameters of a type builder, which results depend
  /// on.
  std::size_t relevant_binders = 0;

  Position checked() const { return {span, keeps_spans}; }
  Position inferred() const { return {span, keeps_spans, true}; }
  Position under_binder() const {
    return {span, keeps_spans, false, relevant_binders - (relevant_binders > 0 ? 1 : 0)};
  }
};

kernel::Term<N> translated_in(Translator& state, const Term<N>& term, Position position);
constexpr auto translated = rebound::generic<translated_in>;

kernel::Pattern translated_pattern(const Pattern& pattern) {
  rebound::check_stack();
  if (pattern.is_variable()) return kernel::Pattern(name_of(pattern.head.name));
  std::vector<kernel::Pattern> fields;
  fields.reserve(pattern.arguments.size());
  for (const Pattern& field : pattern.arguments) fields.push_back(translated_pattern(field));
  return {name_of(pattern.shape.name), std::move(fields)};
}

/// `\x y. b` as `\x. \y. b`, from the innermost binder outwards.
kernel::Term<N> curried(Translator& state, const Lambda<N>& lambda, Position position) {
  const Sequence<Binder>& binders = lambda.body.pattern().binders;
  return lambda.body.open([&](auto size, const auto& body) {
    const auto parameter = [&](std::uint32_t i) {
      const Relevance relevance =
          i < position.relevant_binders ? Relevance::relevant : state.relevance(binders[i].brackets);
      return kernel::Parameter{name_of(binders[i].name), relevance};
    };
    return rebound::curry<N>(size, translated(state, body, position.checked()),
                             [&](std::uint32_t i, auto inner) {
                               using M = rebound::Outer<rebound::ScopeOf<decltype(inner)>>;
                               return kernel::Term<M>(kernel::Lambda<M>{{parameter(i), std::move(inner)}},
                                                      {place_of(position.span), {}});
                             });
  });
}

/// Translates the parts of one term.
struct Parts {
  Translator& state;
  Position position;

  template <class Form> kernel::Term<N> make(Form form) const {
    return {std::move(form), {place_of(position.span), {}}};
  }
  kernel::Term<N> checked(const Term<N>& term) const { return translated(state, term, position.checked()); }
  kernel::Term<N> inferred(const Term<N>& term) const { return translated(state, term, position.inferred()); }

  kernel::Arguments<N> all(const Arguments<N>& arguments, std::size_t relevant) const {
    kernel::Arguments<N> result;
    result.reserve(arguments.size());
    for (const auto& [term, brackets] : arguments)
      result.push_back(
          {checked(term), result.size() < relevant ? Relevance::relevant : state.relevance(brackets)});
    return result;
  }

  /// The kernel infers no type for a constructor, so it is told the one that was chosen.
  kernel::Term<N> of_datatype(kernel::Term<N> term, const Global* datatype) const {
    if (datatype == nullptr || !as_datatype(*datatype).shape.brackets.empty()) return term;
    kernel::Term<N> type = make(kernel::Data<N>{state.use_of(datatype), {}});
    return make(kernel::Annotation<N>{std::move(term), std::move(type)});
  }

  kernel::Term<N> operator()(const Var<N>& it) const { return make(it); }
  kernel::Term<N> operator()(const Ref<N>& it) const {
    return make(kernel::Global<N>{state.use_of(it.global)});
  }

  kernel::Term<N> operator()(const Constant<N>& it) const {
    if (it.keyword == Keyword::type) return make(kernel::Universe<N>{});
    return it.keyword == Keyword::refl ? make(kernel::Refl<N>{})
                                       : make(kernel::Unproved<N>{it.keyword == Keyword::printme});
  }

  kernel::Term<N> operator()(const Numeral<N>& it) const {
    return of_datatype(make(kernel::Numeral<N>{it.value}),
                       position.is_inferred ? it.only_datatype.value : nullptr);
  }

  kernel::Term<N> operator()(const Construct<N>& it) const {
    return of_datatype(make(kernel::Construct<N>{name_of(it.shape.name), all(it.arguments, 0)}),
                       position.is_inferred ? it.shape.datatype : nullptr);
  }

  kernel::Term<N> operator()(const Data<N>& it) const {
    kernel::Arguments<N> arguments = all(it.arguments, it.arguments.size());
    return make(kernel::Data<N>{state.use_of(it.datatype), std::move(arguments)});
  }

  kernel::Term<N> operator()(const Pi<N>& it) const {
    const Binder& binder = it.codomain.pattern().binder;
    const Relevance relevance =
        position.relevant_binders > 0 ? Relevance::relevant : state.relevance(binder.brackets);
    kernel::Term<N> domain = checked(it.domain);
    kernel::Term<S<N>> codomain = translated(state, it.codomain.body(), position.under_binder());
    return make(kernel::Pi<N>{std::move(domain), {{name_of(binder.name), relevance}, std::move(codomain)}});
  }

  kernel::Term<N> operator()(const Lambda<N>& it) const { return curried(state, it, position); }

  kernel::Term<N> operator()(const Apply<N>& it) const {
    const auto* name = it.head.as<Ref>();
    kernel::Term<N> call = inferred(it.head);
    for (auto& argument :
         all(it.arguments, name == nullptr ? 0 : as_definition(*name->global).type_building_parameters))
      call = make(kernel::Apply<N>{std::move(call), std::move(argument)});
    return call;
  }

  kernel::Term<N> operator()(const Annotation<N>& it) const {
    kernel::Term<N> term = checked(it.term);
    kernel::Term<N> type = checked(it.type);
    return make(kernel::Annotation<N>{std::move(term), std::move(type)});
  }

  kernel::Term<N> operator()(const Equality<N>& it) const {
    const bool from_right = infers_from_right(it);
    kernel::Term<N> left = from_right ? checked(it.left) : inferred(it.left);
    kernel::Term<N> right = from_right ? inferred(it.right) : checked(it.right);
    return make(kernel::Equality<N>{std::move(left), std::move(right),
                                    from_right ? kernel::Side::right : kernel::Side::left});
  }

  kernel::Term<N> operator()(const Let<N>& it) const {
    kernel::Term<N> value = inferred(it.value);
    kernel::Term<S<N>> body =
        translated(state, it.body.body(), position.is_inferred ? position.inferred() : position.checked());
    return make(
        kernel::Let<N>{std::move(value), {{name_of(it.body.pattern().binder.name)}, std::move(body)}});
  }

  kernel::Term<N> operator()(const Case<N>& it) const {
    kernel::Case<N> whole{has_checked_condition(it)
                              ? of_datatype(checked(it.scrutinee), state.subject->condition_type)
                              : inferred(it.scrutinee),
                          {}};
    whole.branches.reserve(it.branches.size());
    for (const Branch<N>& branch : it.branches) {
      const Position inside =
          position.is_inferred && whole.branches.empty() ? position.inferred() : position.checked();
      whole.branches.push_back(branch.open([&](auto size, const auto& body) {
        auto result = translated(state, body, inside);
        return kernel::Branch<N>::bind(translated_pattern(branch.pattern()), size, std::move(result));
      }));
    }
    return make(std::move(whole));
  }

  kernel::Term<N> operator()(const Subst<N>& it) const {
    kernel::Term<N> body = checked(it.body);
    kernel::Term<N> proof = inferred(it.proof);
    return make(kernel::Subst<N>{std::move(body), std::move(proof)});
  }

  kernel::Term<N> operator()(const Contra<N>& it) const {
    return make(kernel::Contra<N>{inferred(it.proof)});
  }

  kernel::Term<N> operator()(const Meta<N>& it) const {
    if (it.variable == nullptr || !it.variable->solution) return ill_formed();
    if (position.is_inferred || state.subject->data) return translated(state, solution_of(it), position);
    const std::vector<bool>& is_mentioned = state_of(*it.variable).is_mentioned;
    kernel::Abbreviated<N> use{{abbreviation_for(*it.variable, *it.variable->solution), nullptr}, {}};
    for (std::size_t i = 0; i < it.arguments.size(); ++i)
      use.arguments.push_back(
          {is_mentioned.empty() || is_mentioned[i] ? checked(it.arguments[i]) : make(kernel::Refl<N>{})});
    return make(std::move(use));
  }

  // Elaboration leaves none of these in what it accepts.
  kernel::Term<N> operator()(const Gap<N>& /*form*/) const { return ill_formed(); }
  kernel::Term<N> operator()(const Labelled<N>& /*form*/) const { return ill_formed(); }
  kernel::Term<N> operator()(const Ascribed<N>& /*form*/) const { return ill_formed(); }
  kernel::Term<N> ill_formed() const { return make(kernel::Global<N>{state.use_of(nullptr)}); }

  const kernel::Declaration* abbreviation_for(const Metavariable& variable,
                                              const Abstraction& solution) const {
    if (const auto known = state.abbreviations.find(&variable); known != state.abbreviations.end())
      return known->second;
    const Entity& user = *state.subject->entity;
    const Span span = state.subject->body ? as_definition(user).defined_at : user.location.span;
    kernel::Declaration& declaration = state.kernel.declare();
    declaration.origin = &user;
    declaration.place = place_of(span);
    declaration.content = solution.open([&](auto size, const auto& body) {
      return kernel::Abbreviation{decltype(kernel::Abbreviation::body)::bind(
          {size.count()}, size, translated(state, body, Position{span, false}))};
    });
    state.members.push_back(&declaration);
    return state.abbreviations[&variable] = &declaration;
  }
};

kernel::Term<N> translated_in(Translator& state, const Term<N>& term, Position position) {
  rebound::check_stack();
  state.checker.budget.step_or_throw();
  if (position.keeps_spans && term.note() != Span()) position.span = term.note();
  return term.match([&](const auto& form) { return Parts{state, position}(form); });
}

kernel::Telescope<N> translated_telescope(Translator& state, const Telescope<N>& telescope,
                                          kernel::Part part) {
  rebound::check_stack();
  using Entries = kernel::TelescopeSyntax;
  const Position position{telescope.note()};
  if (const auto* entry = telescope.as<TelescopeSyntax::Declare>()) {
    const Binder& binder = entry->rest.pattern().name;
    const kernel::Parameter parameter{name_of(binder.name), part == kernel::Part::heading
                                                                ? Relevance::relevant
                                                                : state.relevance(binder.brackets)};
    kernel::Term<N> type = translated(state, entry->type, position);
    auto rest = rebound::generic<translated_telescope>(state, entry->rest.body(), part);
    return {Entries::Declare<N>{std::move(type), {{parameter}, std::move(rest)}}, place_of(position.span)};
  }
  const auto* equation = telescope.as<TelescopeSyntax::Equate>();
  if (equation == nullptr) return Entries::End<N>{};
  kernel::Term<N> left = translated(state, equation->left, position.inferred());
  kernel::Term<N> right = translated(state, equation->right, position);
  auto rest = translated_telescope(state, equation->rest, part);
  return {Entries::Equate<N>{std::move(left), std::move(right), std::move(rest)}, place_of(position.span)};
}

kernel::Datatype translated_datatype(Translator& state, const Datatype& datatype, const DataBody& body) {
  constexpr auto telescope = rebound::generic<translated_telescope>;
  kernel::Datatype result{telescope(state, body.pattern().telescope, kernel::Part::heading), {}};
  body.open([&](auto size, const auto& all) {
    for (std::size_t i = 0; i < all.telescopes.size(); ++i) {
      auto fields = telescope(state, all.telescopes[i], kernel::Part::body);
      result.constructors.push_back(
          {name_of(datatype.constructors[i].shape.name),
           decltype(kernel::Constructor::fields)::bind({size.count()}, size, std::move(fields))});
    }
  });
  return result;
}

kernel::Definition translated_definition(Translator& state, const Subject& subject,
                                         const Term<Z>& signature) {
  const Definition& definition = as_definition(*subject.entity);
  const std::size_t relevant = definition.type_building_parameters;
  const bool is_inferred = !definition.signature && !definition.inherits_signature;
  kernel::Definition result{
      translated(state, signature,
                 Position{definition.location.span, subject.is_signature_written, false, relevant}),
      std::nullopt, is_inferred};
  if (subject.body)
    result.body =
        translated(state, *subject.body, Position{definition.defined_at, true, is_inferred, relevant});
  return result;
}

}  // namespace

std::vector<kernel::Declaration*> Translation::of(const Group& group) {
  Translator state{kernel_, checker_, declarations_};
  for (const Subject* member : group)
    state.members.push_back(declarations_[member->entity] = &kernel_.declare());
  for (std::size_t i = 0; i < group.size(); ++i) {
    const Subject& subject = *(state.subject = group[i]);
    const Entity& entity = *subject.entity;
    kernel::Declaration& declaration = *state.members[i];
    declaration.origin = &entity;
    declaration.place = place_of(entity.location.span);
    declaration.advice = {entity.advice.order, entity.advice.uses_stuck_equations};
    if (subject.data) declaration.content = translated_datatype(state, as_datatype(entity), *subject.data);
    if (subject.signature) declaration.content = translated_definition(state, subject, *subject.signature);
  }
  return std::move(state.members);
}

}  // namespace pi::safety
