// What a module takes on trust.
#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>
#include <rebound/children.hpp>
#include <rebound/stack.hpp>

#include "typecheck/modules/module.hpp"

namespace pi {
namespace {

/// What the elaborated terms of a declaration mention. A solution can copy from a type what nobody wrote
/// there.
struct Mentions {
  std::vector<const Global*> globals;
  bool has_trustme = false;
  bool has_hole = false;
  boost::unordered_flat_set<const Metavariable*> solutions;
};

void note_term_in(Mentions& mentions, const Term<N>& term);
constexpr auto note_term = rebound::generic<note_term_in>;

void note_term_in(Mentions& mentions, const Term<N>& term) {
  rebound::check_stack();
  term.match([&](const Ref<N>& it) { mentions.globals.push_back(it.global); },
             [&](const Data<N>& it) { mentions.globals.push_back(it.datatype); },
             [&](const Construct<N>& it) {
               if (it.shape.datatype != nullptr) mentions.globals.push_back(it.shape.datatype);
             },
             [&](const Constant<N>& it) {
               mentions.has_trustme |= it.keyword == Keyword::trustme;
               mentions.has_hole |= it.keyword == Keyword::printme;
             },
             [&](const Meta<N>& it) {
               if (it.variable == nullptr || !mentions.solutions.insert(it.variable).second) return;
               if (const std::optional<Abstraction>& solution = it.variable->solution)
                 solution->open([&](auto, const auto& body) { note_term(mentions, body); });
             },
             [](const auto&) {});
  rebound::for_each_child(term, [&](const auto& child) { note_term(mentions, child); });
}

void note_telescope_in(Mentions& mentions, const Telescope<N>& telescope);
constexpr auto note_telescope = rebound::generic<note_telescope_in>;

void note_telescope_in(Mentions& mentions, const Telescope<N>& telescope) {
  rebound::check_stack();
  if (const auto* entry = telescope.as<TelescopeSyntax::Declare>()) {
    note_term(mentions, entry->type);
    note_telescope(mentions, entry->rest.body());
  } else if (const auto* equation = telescope.as<TelescopeSyntax::Equate>()) {
    note_term(mentions, equation->left);
    note_term(mentions, equation->right);
    note_telescope(mentions, equation->rest);
  }
}

Mentions mentions_of(const Entity& entity) {
  Mentions mentions;
  if (entity.kind == Global::Kind::value) {
    const Definition& definition = as_definition(entity);
    const Definition& signer = definition.signer == nullptr ? definition : *definition.signer;
    if (signer.signature) note_term(mentions, *signer.signature);
    if (definition.body) note_term(mentions, *definition.body);
  } else if (const std::optional<DataBody>& body = as_datatype(entity).body) {
    note_telescope(mentions, body->pattern().telescope);
    body->open([&](auto, const auto& constructors) {
      for (const auto& fields : constructors.telescopes) note_telescope(mentions, fields);
    });
  }
  return mentions;
}

/// Those that were written have a place of their own. A copy has that of the declaration.
void add_own_assumptions(const Entity& entity, const Mentions& mentions, std::vector<Assumption>& all) {
  const auto add = [&](Assumption::Kind kind) {
    if (std::ranges::count(entity.assumptions, kind, &Assumption::kind) == 0)
      all.push_back({kind, entity.location, entity.name});
  };
  if (entity.kind == Global::Kind::value && as_definition(entity).state == Definition::State::declared)
    add(Assumption::Kind::undefined);
  if (mentions.has_trustme) add(Assumption::Kind::trustme);
  if (mentions.has_hole) add(Assumption::Kind::hole);
  all.insert(all.end(), entity.assumptions.begin(), entity.assumptions.end());
}

}  // namespace

std::vector<Assumption> assumptions_of(const Module& module) {
  std::vector<const Entity*> reached = module.exports;
  boost::unordered_flat_set<const Global*> seen(reached.begin(), reached.end());
  const auto reach = [&](std::span<const Global* const> globals) {
    for (const Global* global : globals) {
      if (seen.insert(global).second) reached.push_back(static_cast<const Entity*>(global));
    }
  };
  std::vector<Assumption> assumptions;
  for (std::size_t next = 0; next < reached.size();) {
    const Entity& entity = *reached[next++];
    const Mentions mentions = mentions_of(entity);
    add_own_assumptions(entity, mentions, assumptions);
    reach(entity.uses);  // an annotation that elaboration has dropped was checked all the same
    reach(mentions.globals);
  }
  return assumptions;
}

}  // namespace pi
