// Top-level names, and what each one means in a module.
#pragma once

#include <boost/container/small_vector.hpp>
#include <boost/unordered/unordered_flat_map.hpp>

#include "syntax/source.hpp"
#include "syntax/symbol.hpp"

namespace pi {

/// One top-level value or datatype. Terms point to it, so two of one name are never confused.
struct Global {
  enum class Kind : std::uint8_t { value, datatype };

  Kind kind;
  Symbol name;
  Symbol module;
  Location location;  ///< of its name, where that first stands
  Span comment;
};

/// Where a name comes from. A later origin hides an earlier one. `loaded` is the file that the REPL is in.
enum class Origin : std::uint8_t { nowhere, built_in, library, imported, loaded, own };

/// The top-level names that a module can see.
class Namespace {
 public:
  struct Meaning {
    const Global* global = nullptr;
    const Global* rival = nullptr;  ///< one of the same origin that `global` hides
    boost::container::small_vector<const Global*, 1> datatypes;  ///< those with a constructor of this name
    Origin global_origin = Origin::nowhere;
    Origin constructor_origin = Origin::nowhere;

    /// Whether the name stands for a constructor in a term. In a pattern, any constructor will do.
    bool is_constructor() const { return !datatypes.empty() && constructor_origin >= global_origin; }
  };

  void add(const Global& global, Origin origin);
  void add_constructor(Symbol name, const Global& datatype, Origin origin);

  /// Null for an unknown name. The pointer lasts until the next addition.
  [[gnu::always_inline]] const Meaning* find(Symbol name) const {
    const auto found = meanings_.find(name);
    return found == meanings_.end() ? nullptr : &found->second;
  }

  /// The datatype of a constructor, if only one in scope has a constructor of that name.
  const Global* only_datatype(Symbol constructor) const;

  const auto& all() const { return meanings_; }

 private:
  boost::unordered_flat_map<Symbol, Meaning> meanings_;
};

}  // namespace pi
