#include "typecheck/kernel/levels.hpp"

namespace pi::kernel {
namespace {

Term<N> with_use(const Term<N>& term, Use use) {
  if (const auto* type = term.as<Data>()) return {Data<N>{std::move(use), type->arguments}, term.note()};
  if (const auto* it = term.as<Abbreviated>())
    return {Abbreviated<N>{std::move(use), it->arguments}, term.note()};
  return {Global<N>{std::move(use)}, term.note()};
}

struct Assignment {
  Engine& engine;
  Group& group;
  Universes::Visible visible;
  bool is_in_annotation = false;  ///< whose type is dropped by reduction, so that no user meets its levels

  void show(Levels levels, bool is_written) {
    if (is_in_annotation) return;
    const bool is_in_heading = engine.site.part == Part::heading;
    auto& shown = is_in_heading && is_written ? visible.in_headings : visible.elsewhere;
    shown.insert(shown.end(), levels.begin(), levels.end());
    group.has_universe_in_value |= !is_in_heading && !levels.empty();
  }
};

Term<N> assigned(Assignment& state, const Term<N>& term) {
  Engine& engine = state.engine;
  engine.site.place = term.note().place;
  if (term.is<Universe>()) {
    const UniverseLevel level = engine.universes.fresh({engine.site});
    state.show({&level, 1}, true);
    return {Universe<N>{level}, term.note()};
  }
  if (const auto* annotation = term.as<Annotation>()) {
    Term<N> inner = assigned(state, annotation->term);
    const Temporarily dropped(state.is_in_annotation, true);
    return {Annotation<N>{std::move(inner), assigned(state, annotation->type)}, term.note()};
  }
  std::shared_ptr<const Instance> levels;
  const Use* use = use_in(term);
  if (const Group* used = use == nullptr ? nullptr : use->declaration->found.group;
      used != nullptr && used != &state.group && used->has_universe_in_value) {
    levels = engine.universes.instantiate(*used);
    state.show(levels->levels, false);
  }
  Term<N> whole = rebound::map_children(
      term, [&](const auto& child) { return rebound::generic<assigned>(state, child); });
  return levels == nullptr ? whole : with_use(whole, {use->declaration, std::move(levels)});
}

}  // namespace

Universes::Visible assign_levels(Engine& engine, Group& group, std::span<Declaration* const> members) {
  Assignment state{engine, group};
  for (Declaration* member : members) change_terms<assigned>(state, engine.site, *member);
  return std::move(state.visible);
}

Term<N> relevelled(const std::shared_ptr<const Instance>& levels, const Term<N>& term) {
  if (const auto* universe = term.as<Universe>()) return Universe<N>{(*levels)[universe->level]};
  if (const auto* annotation = term.as<Annotation>()) return relevelled(levels, annotation->term);
  Term<N> whole = rebound::map_children(
      term, [&](const auto& child) { return rebound::generic<relevelled>(levels, child); });
  const Use* use = use_in(term);
  if (use == nullptr || !use->declaration->found.group->has_universe_in_value) return whole;
  if (use->declaration->found.group == levels->group) return with_use(whole, {use->declaration, levels});
  Instance inner = *use->levels;
  for (UniverseLevel& level : inner.levels) level = (*levels)[level];
  return with_use(whole, {use->declaration, std::make_shared<const Instance>(std::move(inner))});
}

std::shared_ptr<const Instance> levels_for(Engine& engine, const Use& use) {
  const Group& group = *use.declaration->found.group;
  if (use.levels != nullptr || &group == engine.group || group.scheme.origins.empty()) return use.levels;
  return engine.universes.instantiate(group);
}

}  // namespace pi::kernel
