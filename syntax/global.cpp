#include "syntax/global.hpp"

#include <algorithm>

namespace pi {

void Namespace::add(const Global& global, Origin origin) {
  Meaning& meaning = meanings_[global.name];
  if (meaning.global == &global || origin < meaning.global_origin) return;
  meaning.rival = origin == meaning.global_origin && origin <= Origin::imported ? meaning.global : nullptr;
  meaning.global = &global;
  meaning.global_origin = origin;
}

void Namespace::add_constructor(Symbol name, const Global& datatype, Origin origin) {
  Meaning& meaning = meanings_[name];
  if (meaning.constructor_origin == Origin::built_in) meaning.datatypes.clear();
  if (std::ranges::find(meaning.datatypes, &datatype) == meaning.datatypes.end()) {
    meaning.datatypes.push_back(&datatype);
  }
  meaning.constructor_origin = std::max(meaning.constructor_origin, origin);
}

const Global* Namespace::only_datatype(Symbol constructor) const {
  const Meaning* meaning = find(constructor);
  if (meaning == nullptr) return nullptr;
  if (meaning->datatypes.size() == 1) return meaning->datatypes.front();
  const Global* only = nullptr;
  for (const Global* datatype : meaning->datatypes) {
    const bool is_hidden = find(datatype->name)->global != datatype;
    if (is_hidden) continue;
    if (only != nullptr) return nullptr;
    only = datatype;
  }
  return only;
}

}  // namespace pi
