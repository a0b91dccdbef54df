// A checked module.
#pragma once

#include <filesystem>
#include <forward_list>
#include <memory>
#include <rebound/refinement.hpp>
#include <vector>

#include "syntax/diagnostic.hpp"
#include "typecheck/engine/definition.hpp"
#include "typecheck/engine/flexible.hpp"

namespace pi {

struct Module;

/// A variable of the context.
struct Local {
  Binder binder;
  Value type;
  Value value;  ///< a variable, unless it is bound by a let
  rebound::Level level;
  bool is_irrelevant = false;
  /// Its position, from 1, if the lambda that a definition starts with binds it.
  std::uint16_t parameter = 0;
};

/// A PRINTME, with all that is needed to check other terms in its place.
struct Hole {
  Location location;
  Symbol declaration;
  Goal goal;

  const Module* module;
  std::vector<Local> locals;
  std::vector<rebound::Refinement<Value>::Equation> learned;
  Value type;
};

struct Module {
  Symbol name;
  std::shared_ptr<const Source> source;
  std::filesystem::path folder;
  Arena arena;
  named::Module tree;

  std::vector<const Module*> imports;
  std::vector<Symbol> import_names;  ///< for each of `imports`: a link gives a file more than one name
  bool has_failed_import = false;
  bool is_library = false;
  bool infers = false;           ///< whether it is in the `implicit` dialect
  bool keeps_equations = false;  ///< whether one of its branches has had an equation on a stuck term

  Namespace globals;
  std::vector<const Entity*> exports;  ///< its own names, in order
  mutable Exports exports_by_name;     ///< once an importer has asked for them
  std::vector<Hole> holes;

  // Values borrow terms and point to entities, even to those of a declaration that failed.
  Pooled<Definition> definitions;
  Pooled<Datatype> datatypes;
  std::vector<Term<Z>> other_terms;
  Pooled<Abstraction> elaborated_terms;
  std::forward_list<Pattern> elaborated_patterns;
  std::vector<DataBody> other_data;
  Pooled<MetaState> metavariables;
};

/// The module that `import name` found, or null.
const Module* imported_as(const Module& importer, std::string_view name);

/// Puts an entity, and its constructors if it has any, in scope.
void bring_into_scope(Namespace& globals, const Entity& entity, Origin origin);

/// The same for all of a module that is complete.
void bring_into_scope(Namespace& globals, const Module& module, Origin origin);

/// All that the module takes on trust, and all that the imported names which it reaches do.
std::vector<Assumption> assumptions_of(const Module& module);

}  // namespace pi
