#include "typecheck/modules/module.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>

namespace pi {

const Module* imported_as(const Module& importer, std::string_view name) {
  const auto found = std::ranges::find(importer.import_names, name, &Symbol::text);
  if (found == importer.import_names.end()) return nullptr;
  return importer.imports[static_cast<std::size_t>(found - importer.import_names.begin())];
}

void bring_into_scope(Namespace& globals, const Entity& entity, Origin origin) {
  globals.add(entity, origin);
  if (entity.kind != Global::Kind::datatype) return;
  for (const Constructor& constructor : as_datatype(entity).constructors) {
    globals.add_constructor(constructor.shape.name, entity, origin);
  }
}

void bring_into_scope(Namespace& globals, const Module& module, Origin origin) {
  if (!globals.is_worth_waiting_for(module.exports.size())) {
    for (const Entity* entity : module.exports) bring_into_scope(globals, *entity, origin);
    return;
  }
  if (auto& entries = module.exports_by_name.entries; entries.empty()) {
    for (const Entity* entity : module.exports) {
      entries[entity->name].push_back({entity, false});
      if (entity->kind != Global::Kind::datatype) continue;
      for (const Constructor& it : as_datatype(*entity).constructors)
        entries[it.shape.name].push_back({entity, true});
    }
  }
  globals.add_lazily(module.exports_by_name, origin);
}

std::vector<Assumption> assumptions_of(const Module& module) {
  std::vector<const Entity*> reached = module.exports;
  boost::unordered_flat_set<const Global*> seen(reached.begin(), reached.end());
  std::vector<Assumption> assumptions;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const Entity& entity = *reached[next];
    if (entity.kind == Global::Kind::value && as_definition(entity).state == Definition::State::declared) {
      assumptions.push_back({Assumption::Kind::undefined, entity.location, entity.name});
    }
    assumptions.insert(assumptions.end(), entity.assumptions.begin(), entity.assumptions.end());
    for (const Global* used : entity.uses) {
      if (seen.insert(used).second) reached.push_back(static_cast<const Entity*>(used));
    }
  }
  return assumptions;
}

}  // namespace pi
