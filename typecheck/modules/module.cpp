#include "typecheck/modules/module.hpp"

#include <algorithm>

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

}  // namespace pi
