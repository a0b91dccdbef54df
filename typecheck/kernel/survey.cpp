#include "typecheck/kernel/survey.hpp"

#include <rebound/children.hpp>

namespace pi::kernel {
namespace {

bool are_relevant(const auto& marked) {
  return std::ranges::all_of(marked, [](const auto& it) { return it.relevance == Relevance::relevant; });
}

struct Surveyor {
  Engine& engine;
  Survey found;

  void require(bool is_well_formed) const {
    if (!is_well_formed) throw IllTyped{engine.site, IllTyped::Reason::malformed, {}};
  }

  void note_mention(const Use& use) {
    const Group* group = use.declaration->found.group;
    require(group != nullptr && use.levels == nullptr);
    if (group != engine.group) {
      require(group->standing != Group::Standing::unchecked);
      if (group->standing != Group::Standing::safe) found.on_trust.emplace_back(UnsafeUse{engine.site});
      found.needs_levels |= group->has_universe_in_value;
      return;
    }
    found.is_recursive |= !std::holds_alternative<Abbreviation>(use.declaration->content);
    const Declaration* user = engine.site.declaration;
    if (std::holds_alternative<Datatype>(user->content) && use.declaration != user &&
        !found.member_in_datatype)
      found.member_in_datatype = engine.site;
  }
};

bool fits_its_declaration(const Engine& engine, const Term<N>& term, const Declaration& declaration) {
  if (term.is<Global>()) return std::holds_alternative<Definition>(declaration.content);
  if (const auto* type = term.as<Data>()) {
    const auto* datatype = std::get_if<Datatype>(&declaration.content);
    return datatype != nullptr && are_relevant(type->arguments) &&
           type->arguments.size() == rebound::bound_count(datatype->parameters);
  }
  const auto* abbreviation = std::get_if<Abbreviation>(&declaration.content);
  const Arguments<N>& arguments = term.get<Abbreviated>().arguments;
  return abbreviation != nullptr && declaration.found.group == engine.group && are_relevant(arguments) &&
         arguments.size() == abbreviation->body.pattern().size();
}

void survey_term(Surveyor& state, const Term<N>& term) {
  Site& site = state.engine.site;
  site.place = term.note().place;
  state.engine.meter.step();
  state.require(!term.is<Local>());
  state.found.needs_levels |= term.is<Universe>();
  if (const auto* it = term.as<Unproved>())
    state.found.on_trust.emplace_back(
        TakenOnTrust{site, it->is_hole ? TakenOnTrust::Kind::hole : TakenOnTrust::Kind::trustme});
  if (const Use* use = use_in(term)) {
    state.require(fits_its_declaration(state.engine, term, *use->declaration));
    state.note_mention(*use);
  }
  rebound::for_each_child(term, [&](const auto& child) { rebound::generic<survey_term>(state, child); });
}

void survey_telescope(Surveyor& state, const Telescope<N>& telescope) {
  rebound::check_stack();
  if (const auto* entry = telescope.as<TelescopeSyntax::Declare>()) {
    survey_term(state, entry->type);
    rebound::generic<survey_telescope>(state, entry->rest.body());
  } else if (const auto* equation = telescope.as<TelescopeSyntax::Equate>()) {
    survey_term(state, equation->left);
    survey_term(state, equation->right);
    survey_telescope(state, equation->rest);
  }
}

void survey_content(Surveyor& state, const Definition& definition) {
  Site& site = state.engine.site;
  if (!definition.body) state.found.on_trust.emplace_back(TakenOnTrust{site, TakenOnTrust::Kind::undefined});
  state.require(definition.body || !definition.is_type_inferred);
  rebound::generic<survey_term>(state, definition.type);
  site.part = Part::body;
  if (definition.body) rebound::generic<survey_term>(state, *definition.body);
}

void survey_content(Surveyor& state, const Datatype& datatype) {
  // An equation can tell `T [True]` from `T [False]`, so comparison must not skip a parameter.
  state.require(are_relevant(rebound::declared_names(datatype.parameters)));
  rebound::generic<survey_telescope>(state, datatype.parameters);
  state.engine.site.part = Part::body;
  for (const Constructor& constructor : datatype.constructors)
    constructor.fields.open(
        [&](auto /*size*/, const auto& fields) { rebound::generic<survey_telescope>(state, fields); });
}

void survey_content(Surveyor& state, const Abbreviation& abbreviation) {
  state.engine.site.part = Part::body;
  abbreviation.body.open(
      [&](auto /*size*/, const auto& body) { rebound::generic<survey_term>(state, body); });
}

void survey_content(Surveyor& state, std::monostate /*nothing*/) { state.require(false); }

}  // namespace

Survey survey(Engine& engine, std::span<Declaration* const> members) {
  Surveyor state{engine, {}};
  for (const Declaration* member : members) {
    engine.site = {member, Part::heading, member->place};
    std::visit([&](const auto& content) { survey_content(state, content); }, member->content);
  }
  return std::move(state.found);
}

bool mentions_group(const Term<N>& term, const Group& group) {
  const Use* use = use_in(term);
  bool is_found = use != nullptr && use->declaration->found.group == &group;
  rebound::for_each_child(term, [&](const auto& child) {
    is_found = is_found || rebound::generic<mentions_group>(child, group);
  });
  return is_found;
}

}  // namespace pi::kernel
