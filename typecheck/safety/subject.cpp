#include "typecheck/safety/subject.hpp"

#include <rebound/children.hpp>

#include "typecheck/engine/read_back.hpp"
#include "typecheck/safety/components.hpp"

namespace pi::safety {
namespace {

struct Search {
  Subject& subject;
  bool is_in_body = false;
  boost::unordered_flat_set<const Metavariable*> solutions_seen;

  void note(const Global* global, Span span, bool is_indirect = false) const {
    if (global != nullptr)
      subject.mentions.push_back({static_cast<const Entity*>(global), span, is_in_body, is_indirect});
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
    case form<Numeral>: return state.note(term.get<Numeral>().only_datatype.value, span, true);
    case form<Constant>:
      state.subject.has_universe_in_body |= state.is_in_body && term.get<Constant>().keyword == Keyword::type;
      return;
    case form<Data>: state.note(term.get<Data>().datatype, span); break;
    case form<Construct>: state.note(term.get<Construct>().shape.datatype, span, true); break;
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
  if (!definition.signature) {
    for (Mention& mention : subject.mentions) mention.span = definition.location.span;
  }
  Search of_body{subject, true};
  if (subject.body) search(of_body, *subject.body, definition.defined_at);
}

void read_definition(Checker& checker, Subject& subject, const Definition& definition) {
  subject.has_error = definition.state == Definition::State::failed || definition.type->kind == Kind::unknown;
  if (subject.has_error) return;
  subject.signature = definition.signature;
  if (!subject.signature) {
    ReadBack state{checker.evaluator};
    rebound::NameTable<const Cell*> nothing_known;
    subject.signature = read_back(state, nothing_known.empty(), definition.type, Unfolding::none);
  }
  if (definition.state == Definition::State::defined) subject.body = definition.body;
}

std::uint32_t place_of_definition(const Subject* subject) {
  const Entity& entity = *subject->entity;
  return is_value(entity) ? as_definition(entity).defined_at.begin : entity.location.span.begin;
}

}  // namespace

Location Subject::location_of(const Mention& mention) const {
  const bool is_in_definition = mention.is_in_body && is_value(*entity);
  return {is_in_definition ? as_definition(*entity).defined_in : entity->location.source, mention.span};
}

Subject subject_of(Checker& checker, const Entity& entity) {
  Subject subject{&entity};
  if (is_value(entity)) {
    read_definition(checker, subject, as_definition(entity));
  } else {
    subject.has_error = as_datatype(entity).state != Datatype::State::declared;
    subject.data = as_datatype(entity).body;
  }
  if (!subject.has_error) search_terms(subject);
  return subject;
}

void search_terms(Subject& subject) {
  subject.mentions.clear();
  const Entity& entity = *subject.entity;
  if (subject.data) search_data(subject, *subject.data);
  if (!subject.data) search_definition(subject, as_definition(entity));
  if (!entity.home->infers) return;
  // A solution can hold a TRUSTME out of a name that stood only in the type of a lambda's variable.
  const Search dropped{subject};
  for (const Global* used : entity.uses) dropped.note(used, entity.location.span, true);
}

std::vector<Group> groups_of(const std::vector<Subject>& subjects) {
  boost::unordered_flat_map<const Entity*, std::uint32_t> numbers;
  numbers.reserve(subjects.size());
  for (const Subject& subject : subjects) numbers.emplace(subject.entity, numbers.size());
  std::vector<Arrow> arrows;
  std::vector<std::uint32_t> last_user(subjects.size(), UINT32_MAX);
  for (std::uint32_t user = 0; user < subjects.size(); ++user) {
    for (const Mention& mention : subjects[user].mentions) {
      const auto used = numbers.find(mention.entity);
      if (used != numbers.end() && std::exchange(last_user[used->second], user) != user)
        arrows.emplace_back(user, used->second);
    }
  }
  const Components components = components_of(subjects.size(), arrows);
  std::vector<Group> groups(components.count);
  for (std::size_t i = 0; i < subjects.size(); ++i) groups[components.number[i]].push_back(&subjects[i]);
  for (Group& group : groups) std::ranges::sort(group, {}, place_of_definition);
  return groups;
}

}  // namespace pi::safety
