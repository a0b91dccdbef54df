#include "typecheck/safety/subject.hpp"

#include <rebound/children.hpp>

#include "typecheck/engine/read_back.hpp"
#include "typecheck/engine/suspend.hpp"
#include "typecheck/kernel/components.hpp"
#include "typecheck/modules/entities.hpp"
#include "typecheck/rules/judgements.hpp"

namespace pi::safety {
namespace {

struct Search {
  Subject& subject;
  bool is_in_body = false;
  boost::unordered_flat_set<const Metavariable*> solutions_seen;

  void note(const Global* global, Span span) const {
    if (global != nullptr) subject.mentions.push_back({static_cast<const Entity*>(global), span, is_in_body});
  }
};

/// What inference has supplied has no place of its own, and takes that of the term `around` it.
void search_in(Search& state, const Term<N>& term, Span around);
constexpr auto search = rebound::generic<search_in>;

void search_in(Search& state, const Term<N>& term, Span around) {
  const Span span = term.note() == Span() ? around : term.note();
  switch (term.form()) {
    case form<Var>: return;
    case form<Ref>: return state.note(term.get<Ref>().global, span);
    case form<Numeral>: return state.note(term.get<Numeral>().only_datatype.value, span);
    case form<Data>: state.note(term.get<Data>().datatype, span); break;
    case form<Construct>: state.note(term.get<Construct>().shape.datatype, span); break;
    case form<Case>:
      if (has_checked_condition(term.get<Case>())) state.note(state.subject.condition_type, span);
      break;
    case form<Meta>:
      if (const Metavariable* it = term.get<Meta>().variable;
          it != nullptr && it->solution && state.solutions_seen.insert(it).second)
        it->solution->open([&](auto, const auto& solution) { search(state, solution, span); });
      break;
    default: break;
  }
  rebound::for_each_child(term, [&](const auto& child) { search(state, child, span); });
}

void search_telescope_in(Search& state, const Telescope<N>& telescope) {
  rebound::check_stack();
  if (const auto* entry = telescope.as<TelescopeSyntax::Declare>()) {
    search(state, entry->type, telescope.note());
    rebound::generic<search_telescope_in>(state, entry->rest.body());
  } else if (const auto* equation = telescope.as<TelescopeSyntax::Equate>()) {
    search(state, equation->right, telescope.note());
    search_telescope_in(state, equation->rest);
  }
}
constexpr auto search_telescope = rebound::generic<search_telescope_in>;

void search_data(Subject& subject, const DataBody& body) {
  Search of_parameters{subject};
  search_telescope(of_parameters, body.pattern().telescope);
  body.open([&](auto, const auto& constructors) {
    Search of_fields{subject, true};
    for (const auto& fields : constructors.telescopes) search_telescope(of_fields, fields);
  });
}

void search_definition(Subject& subject, const Definition& definition) {
  Search of_signature{subject};
  if (subject.signature) search(of_signature, *subject.signature, definition.location.span);
  // A type that is read back has the places of other files.
  if (!subject.is_signature_written) {
    for (Mention& mention : subject.mentions) mention.span = definition.location.span;
  }
  Search of_body{subject, true};
  if (subject.body) search(of_body, *subject.body, definition.defined_at);
}

/// A type as a term that shows its first `arrows` arrows.
Term<N> spelt_type(ReadBack& state, Known<N> known, const Value& type, std::size_t arrows) {
  if (arrows == 0) return read_back(state, known, type, Unfolding::none);
  const Value unfolded = state.evaluator.force(type);
  const FunctionType pi(unfolded);
  const Value x = state.evaluator.fresh_variable(pi.binder().name);
  Term<N> domain = read_back(state, known, pi.domain(), Unfolding::none);
  Term<S<N>> codomain = known.with(x.get(), [&](Known<S<N>> inner) {
    return rebound::generic<spelt_type>(state, inner, pi.codomain(x), arrows - 1);
  });
  return Pi<N>{std::move(domain), {Parameter{pi.binder()}, std::move(codomain)}};
}

bool shows_arrows(const Term<N>& type, std::size_t arrows) {
  return arrows == 0 ||
         (type.is<Pi>() && rebound::generic<shows_arrows>(type.get<Pi>().codomain.body(), arrows - 1));
}

void read_definition(Checker& checker, Subject& subject, const Definition& definition) {
  subject.has_error = definition.state == Definition::State::failed || definition.type->kind == Kind::unknown;
  if (subject.has_error) return;
  // The kernel is told that the parameters of a type builder are relevant, so it must be shown them.
  const std::size_t arrows = definition.type_building_parameters;
  subject.signature = definition.signature;
  if (!subject.signature || !rebound::generic<shows_arrows>(*subject.signature, arrows)) {
    ReadBack state{checker.evaluator};
    rebound::NameTable<const Cell*> nothing_known;
    subject.signature = rebound::generic<spelt_type>(state, nothing_known.empty(), definition.type, arrows);
    subject.is_signature_written = false;
  }
  fill_in_definition(checker, definition);
  if (definition.state == Definition::State::defined) subject.body = definition.body;
}

const Global* condition_type_of(Checker& checker, const Entity& entity) {
  if (entity.advice.condition_type != nullptr) return entity.advice.condition_type;
  // A solution can be an `if` of another declaration.
  const Namespace::Meaning* boolean =
      entity.home->infers ? entity.home->globals.find(checker.symbols.intern("Bool")) : nullptr;
  return boolean != nullptr && boolean->global != nullptr && !is_value(*boolean->global) ? boolean->global
                                                                                         : nullptr;
}

}  // namespace

Location Subject::location_of(const Mention& mention) const {
  const bool is_in_definition = mention.is_in_body && is_value(*entity);
  return {is_in_definition ? as_definition(*entity).defined_in : entity->location.source, mention.span};
}

Subject subject_of(Checker& checker, const Entity& entity) {
  Subject subject{.entity = &entity, .condition_type = condition_type_of(checker, entity)};
  if (is_value(entity)) {
    read_definition(checker, subject, as_definition(entity));
  } else {
    subject.has_error = as_datatype(entity).state != Datatype::State::declared;
    subject.data = as_datatype(entity).body;
  }
  if (!subject.has_error) search_terms(subject);
  return subject;
}

bool has_checked_condition(const Case<N>& term) {
  return term.notation.value == Notation::conditional &&
         (term.scrutinee.is<Case>() || !can_infer(term.scrutinee));
}

void search_terms(Subject& subject) {
  subject.mentions.clear();
  const Entity& entity = *subject.entity;
  if (subject.data) search_data(subject, *subject.data);
  if (!subject.data) search_definition(subject, as_definition(entity));
  if (!entity.home->infers) return;
  // Elaboration drops the type of a lambda's variable, and what stood only there is reached all the same.
  const Search dropped{subject};
  for (const Global* used : entity.uses) dropped.note(used, entity.location.span);
}

std::vector<Group> groups_of(const std::vector<Subject>& subjects) {
  boost::unordered_flat_map<const Entity*, std::uint32_t> numbers;
  numbers.reserve(subjects.size());
  for (const Subject& subject : subjects) numbers.emplace(subject.entity, numbers.size());
  std::vector<kernel::Arrow> arrows;
  std::vector<std::uint32_t> last_user(subjects.size(), UINT32_MAX);
  for (std::uint32_t user = 0; user < subjects.size(); ++user) {
    for (const Mention& mention : subjects[user].mentions) {
      const auto used = numbers.find(mention.entity);
      if (used != numbers.end() && std::exchange(last_user[used->second], user) != user)
        arrows.emplace_back(user, used->second);
    }
  }
  const kernel::Components components = kernel::components_of(subjects.size(), arrows);
  std::vector<Group> groups(components.count);
  for (std::size_t i = 0; i < subjects.size(); ++i) groups[components.number[i]].push_back(&subjects[i]);
  for (Group& group : groups)
    std::ranges::sort(group, {}, [](const Subject* it) { return it->entity->advice.order; });
  return groups;
}

}  // namespace pi::safety
