#include "typecheck/safety/strata.hpp"

#include <rebound/children.hpp>

#include "typecheck/modules/entities.hpp"

namespace pi::safety {
namespace {

const Stratum& stratum_of(const Global& copy) {
  if (is_value(copy)) return stratified_definition(copy);
  return stratified_datatype(copy);
}

struct Copying {
  Budget& budget;
  const Strata& strata;
  Levels& levels;
  Universes& universes;
  Scheme& scheme;
  bool is_in_signature = true;
  bool keeps_places = true;

  std::size_t add_slot(Instance instance) const {
    const bool is_universe = instance.scheme == nullptr;
    scheme.slots.push_back({std::move(instance), is_in_signature && is_universe});
    return scheme.slots.size() - 1;
  }

  std::size_t add_universe(Span span, bool is_datatype = false) const {
    return add_slot({nullptr, {universes.fresh({&universes.text(), span, is_datatype})}});
  }
};

/// The variable for the levels of the group. A body that takes none has none, and needs none.
template <class N> using Own = std::optional<rebound::Index<N>>;

template <class N, class P> Own<Plus<P, N>> shifted(const Own<N>& own, rebound::Size<P> by) {
  return own ? std::optional(own->shifted(by)) : std::nullopt;
}

rebound::Index<N> variable_of(const Own<N>& own) {
  if (!own) throw std::logic_error("a body that takes no levels has a use for them");
  return *own;
}

/// The members of a group share their levels, and any other name takes its own.
Argument<N> levels_for(Copying& state, const Own<N>& own, const Stratum& used, Span span) {
  if (used.scheme == &state.scheme) return {Var<N>{variable_of(own)}, Brackets::none};
  state.universes.move_to(span);
  const std::size_t slot = state.add_slot(state.universes.instantiate(*used.scheme));
  return {state.levels.slot(variable_of(own), slot), Brackets::none};
}

Term<N> copied_in(Copying& state, const Own<N>& own, const Term<N>& term, Span around);
constexpr auto copied = rebound::generic<copied_in>;

Term<N> copied_name(Copying& state, const Own<N>& own, const Global& original, Span span) {
  const Entity& copy = state.strata.copy_of(original);
  Term<N> name(Ref<N>{&copy}, span);
  if (!stratum_of(copy).takes_levels) return name;
  return {Apply<N>{std::move(name), {levels_for(state, own, stratum_of(copy), span)}}, span};
}

void add_copies(Copying& state, const Own<N>& own, const Arguments<N>& written, Span span,
                Arguments<N>& copies) {
  copies.reserve(copies.size() + written.size());
  for (const auto& [term, brackets] : written) copies.push_back({copied(state, own, term, span), brackets});
}

Term<N> copied_call(Copying& state, const Own<N>& own, const Apply<N>& written, Span span) {
  Term<N> head = copied(state, own, written.head, span);
  Apply<N> call = head.is<Apply>() ? head.get<Apply>() : Apply<N>{std::move(head), {}};
  add_copies(state, own, written.arguments, span, call.arguments);
  return {std::move(call), span};
}

Term<N> copied_datatype(Copying& state, const Own<N>& own, const Data<N>& written, Span span) {
  const StratifiedDatatype& copy = stratified_datatype(state.strata.copy_of(*written.datatype));
  Data<N> type{&copy, copy.shape, {}, written.name_span};
  if (copy.takes_levels) type.arguments.push_back(levels_for(state, own, copy, span));
  add_copies(state, own, written.arguments, span, type.arguments);
  return {std::move(type), span};
}

Term<N> copied_in(Copying& state, const Own<N>& own, const Term<N>& term, Span around) {
  state.budget.step_or_throw();
  rebound::check_stack();
  const Span span = state.keeps_places && term.note() != Span() ? term.note() : around;
  switch (term.form()) {
    case form<Var>:
    case form<Numeral>: return term;
    case form<Ref>: return copied_name(state, own, *term.get<Ref>().global, span);
    case form<Apply>: return copied_call(state, own, term.get<Apply>(), span);
    case form<Data>: return copied_datatype(state, own, term.get<Data>(), span);
    case form<Meta>: return copied(state, own, solution_of(term.get<Meta>()), span);
    case form<Constant>:
      if (term.get<Constant>().keyword != Keyword::type) return term;
      return state.levels.slot(variable_of(own), state.add_universe(span));
    default:
      return rebound::map_scoped_children(term, [&](auto passed, const auto& child) {
        return copied(state, shifted(own, passed), child, span);
      });
  }
}

Telescope<N> copied_telescope_in(Copying& state, const Own<N>& own, const Telescope<N>& telescope);
constexpr auto copied_telescope = rebound::generic<copied_telescope_in>;

Telescope<N> copied_telescope_in(Copying& state, const Own<N>& own, const Telescope<N>& telescope) {
  rebound::check_stack();
  const Span span = telescope.note();
  if (const auto* entry = telescope.as<TelescopeSyntax::Declare>()) {
    Term<N> type = copied(state, own, entry->type, span);
    auto rest = copied_telescope(state, shifted(own, rebound::size_of<S<Z>>), entry->rest.body());
    return {TelescopeSyntax::Declare<N>{std::move(type), {entry->rest.pattern(), std::move(rest)}}, span};
  }
  const auto* equation = telescope.as<TelescopeSyntax::Equate>();
  if (equation == nullptr) return telescope;
  Term<N> right = copied(state, own, equation->right, span);
  Telescope<N> rest = copied_telescope(state, own, equation->rest);
  return {TelescopeSyntax::Equate<N>{equation->left, std::move(right), std::move(rest)}, span};
}

template <class M>
ConstructorFields<M> copied_fields(Copying& state, const Own<M>& own, const ConstructorFields<M>& written) {
  ConstructorFields<M> copies;
  for (const Telescope<M>& fields : written.telescopes)
    copies.telescopes.push_back(copied_telescope(state, own, fields));
  return copies;
}

const Own<S<Z>> outermost = rebound::innermost<Z>;

void copy_terms(Copying state, const Subject& subject, StratifiedDefinition& copy) {
  const Definition& original = as_definition(*subject.entity);
  state.universes.move_to(copy.heading);
  state.keeps_places = original.signature.has_value();
  const std::size_t slots = state.scheme.slots.size();
  if (subject.signature)
    copy.type_by_levels =
        copied(state, outermost, rebound::weaken<S<Z>>(*subject.signature), original.location.span);
  copy.type_has_levels = state.scheme.slots.size() > slots;
  if (!subject.body) return;
  state.universes.move_to(copy.body_text);
  state.keeps_places = true;
  state.is_in_signature = false;
  if (!copy.takes_levels) {
    copy.body = copied(state, Own<Z>(), *subject.body, original.defined_at);
    return;
  }
  Term<S<Z>> body = copied(state, outermost, rebound::weaken<S<Z>>(*subject.body), original.defined_at);
  copy.body = Lambda<Z>{rebound::PatternBind<Language, Parameters, Z>::bind(
                            {{Binder()}}, rebound::size_of<S<Z>>, std::move(body)),
                        {}};
}

void copy_terms(Copying state, const Subject& subject, StratifiedDatatype& copy) {
  if (!subject.data) return;
  state.universes.move_to(copy.heading);
  copy.own_slot = state.add_universe(subject.entity->location.span, true);
  const DataBody& written = *subject.data;
  const auto body = rebound::shift<Language>(written);
  const Telescope<S<Z>> parameters = copied_telescope(state, outermost, body.pattern().telescope);
  copy.parameters_by_levels = parameters;
  copy.type_has_levels = state.scheme.slots.size() > copy.own_slot + 1;
  state.is_in_signature = false;
  if (!copy.takes_levels) {
    copy.body = written.map_body([&]<class P>(rebound::Size<P>, const ConstructorFields<P>& fields) {
      return copied_fields(state, Own<P>(), fields);
    });
    return;
  }
  DataParameters<Z> with_levels{TelescopeSyntax::Declare<Z>{Gap<Z>{}, {{Binder()}, parameters}},
                                written.pattern().binders};
  with_levels.binders.value.insert(with_levels.binders.value.begin(), Binder());
  copy.body = body.open([&](auto size, const auto& fields) {
    return DataBody::bind(with_levels, size + rebound::size_of<S<Z>>,
                          copied_fields(state, shifted(outermost, size), fields));
  });
}

void begin_copy(const Definition& original, StratifiedDefinition& copy) {
  copy.body_text = {&original, original.defined_in};
  copy.type_building_parameters = original.type_building_parameters;
  copy.value = make<Postulate>(Kind::postulate, &copy);
}

void begin_copy(const Datatype& original, StratifiedDatatype& copy) {
  copy.state = Datatype::State::declared;
  copy.shape = {original.name, &copy, original.shape.brackets};
  if (copy.takes_levels) copy.shape.brackets.insert(copy.shape.brackets.begin(), Brackets::none);
  copy.constructors = original.constructors;
  copy.positions = original.positions;
}

}  // namespace

Strata::~Strata() {
  Sequence<Value> roots;
  for (const StratifiedDefinition& definition : definitions_) {
    if (!definition.function) roots.push_back(definition.value);
  }
  break_cycles(std::move(roots));
}

const Entity& Strata::copy_of(const Global& original) const {
  const auto found = copies_.find(&original);
  if (found == copies_.end()) throw Doubt();
  return *found->second;
}

bool Strata::takes_levels(const Group& group) const {
  const auto needs_levels = [&](const Mention& it) {
    if (!it.is_in_body || it.is_indirect) return false;
    const auto used = copies_.find(it.entity);
    return used != copies_.end() && stratum_of(*used->second).takes_levels;
  };
  return std::ranges::any_of(group, [&](const Subject* member) {
    return member->has_universe_in_body || std::ranges::any_of(member->mentions, needs_levels);
  });
}

Strata::Copies Strata::copy(Budget& budget, const Group& group, Levels& levels, Universes& universes) {
  Copies copies{schemes_.emplace_back()};
  levels.begin(universes, copies.scheme);
  const bool takes = takes_levels(group);
  const auto begin = [&](const auto& original, auto& copy) {
    copy.kind = original.kind;
    copy.name = original.name;
    static_cast<Stratum&>(copy) = {&original, &copies.scheme, takes, {&original, original.location.source}};
    copies_.insert_or_assign(&original, &copy);
    begin_copy(original, copy);
    return &copy;
  };
  for (const Subject* member : group) {
    const Entity& entity = *member->entity;
    if (is_value(entity))
      copies.definitions.push_back(begin(as_definition(entity), definitions_.emplace_back()));
    if (!is_value(entity)) copies.datatypes.push_back(begin(as_datatype(entity), datatypes_.emplace_back()));
  }
  const Copying state{budget, *this, levels, universes, copies.scheme};
  auto definition = copies.definitions.begin();
  auto datatype = copies.datatypes.begin();
  for (const Subject* member : group) {
    if (is_value(*member->entity)) copy_terms(state, *member, **definition++);
    if (!is_value(*member->entity)) copy_terms(state, *member, **datatype++);
  }
  survey(group, copies);
  return copies;
}

void Strata::survey(const Group& group, Copies& copies) const {
  copies.meets_levels = copies.scheme.slots.size() > copies.datatypes.size();
  for (const Subject* member : group) {
    for (const Mention& mention : member->mentions) {
      const Stratum& used = stratum_of(copy_of(*mention.entity));
      copies.is_recursive |= used.scheme == &copies.scheme && is_value(*mention.entity);
      copies.meets_levels |= used.takes_levels || used.type_has_levels;
    }
  }
}

void Strata::define(StratifiedDefinition& definition) {
  if (!definition.body) return;
  definition.state = Definition::State::defined;
  take_value_from_body(definition);
}

}  // namespace pi::safety
