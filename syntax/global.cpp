#include "syntax/global.hpp"

#include <algorithm>

namespace pi {
namespace {

using Meaning = Namespace::Meaning;

void add_global(Meaning& meaning, const Global& global, Origin origin) {
  if (meaning.global == &global || origin < meaning.global_origin) return;
  meaning.rival = origin == meaning.global_origin && origin <= Origin::imported ? meaning.global : nullptr;
  meaning.global = &global;
  meaning.global_origin = origin;
}

void add_datatype(Meaning& meaning, const Global& datatype, Origin origin) {
  if (meaning.constructor_origin == Origin::built_in) meaning.datatypes.clear();
  if (std::ranges::find(meaning.datatypes, &datatype) == meaning.datatypes.end()) {
    meaning.datatypes.push_back(&datatype);
  }
  meaning.constructor_origin = std::max(meaning.constructor_origin, origin);
}

}  // namespace

void Namespace::Layer::add_to(Meaning& meaning, Symbol name) const {
  const auto found = exports->entries.find(name);
  if (found == exports->entries.end()) return;
  for (const auto& [global, is_constructor] : found->second)
    (is_constructor ? add_datatype : add_global)(meaning, *global, origin);
}

Meaning& Namespace::entry_for(Symbol name) const {
  const auto [entry, is_new] = meanings_.try_emplace(name);
  if (is_new) {
    for (const Layer& layer : layers_) layer.add_to(entry->second, name);
  }
  return entry->second;
}

void Namespace::add(const Global& global, Origin origin) {
  add_global(entry_for(global.name), global, origin);
}

void Namespace::add_constructor(Symbol name, const Global& datatype, Origin origin) {
  add_datatype(entry_for(name), datatype, origin);
}

void Namespace::add_lazily(const Exports& exports, Origin origin) {
  looked_up_.clear();
  const Layer& layer = layers_.emplace_back(Layer{&exports, origin});
  for (auto& [name, meaning] : meanings_) layer.add_to(meaning, name);
}

const Meaning* Namespace::look_up(Symbol name) const {
  const auto [entry, is_new] = looked_up_.try_emplace(name);
  Meaning& meaning = entry->second;
  if (is_new) {
    for (const Layer& layer : layers_) layer.add_to(meaning, name);
  }
  return meaning.global == nullptr && meaning.datatypes.empty() ? nullptr : &meaning;
}

const Namespace::Meanings& Namespace::all() const {
  for (const Layer& layer : layers_) {
    for (const auto& [name, entries] : layer.exports->entries) entry_for(name);
  }
  layers_.clear();
  return meanings_;
}

const Global* Namespace::only_datatype(Symbol constructor) const {
  const Meaning* meaning = find(constructor);
  return meaning == nullptr ? nullptr : only_datatype(*meaning);
}

const Global* Namespace::only_visible_datatype(const Meaning& constructor) const {
  const Global* only = nullptr;
  for (const Global* datatype : constructor.datatypes) {
    const bool is_hidden = find(datatype->name)->global != datatype;
    if (is_hidden) continue;
    if (only != nullptr) return nullptr;
    only = datatype;
  }
  return only;
}

}  // namespace pi
