// Top-level names, and what each one means in a module.
#pragma once

#include <boost/container/small_vector.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <unordered_map>
#include <vector>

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

/// What one module declares, by name and in order.
struct Exports {
  struct Entry {
    const Global* global;
    bool is_constructor;  ///< of that datatype
  };
  boost::unordered_flat_map<Symbol, boost::container::small_vector<Entry, 1>> entries;
};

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

  using Meanings = boost::unordered_flat_map<Symbol, Meaning, Symbol::QuickHash>;

  void make_room_for(std::size_t names) { meanings_.reserve(meanings_.size() + names); }
  void add(const Global& global, Origin origin);
  void add_constructor(Symbol name, const Global& datatype, Origin origin);
  /// Each name is taken over only when it is asked for, so `exports` must last and stay as it is.
  void add_lazily(const Exports& exports, Origin origin);
  /// Whether that is cheaper than adding so many names one by one. Each use of it slows every new name.
  bool is_worth_waiting_for(std::size_t names) const {
    constexpr std::size_t fewest_names = 128;
    constexpr std::size_t most_layers = 16;
    return names >= std::max(fewest_names, meanings_.size()) && layers_.size() < most_layers;
  }

  /// Null for an unknown name. The pointer lasts until the next addition.
  [[gnu::always_inline]] const Meaning* find(Symbol name) const {
    const auto found = meanings_.find(name);
    if (found != meanings_.end()) return &found->second;
    return layers_.empty() ? nullptr : look_up(name);
  }

  /// The datatype of a constructor, if only one in scope has a constructor of that name.
  const Global* only_datatype(Symbol constructor) const;
  const Global* only_datatype(const Meaning& constructor) const {
    return constructor.datatypes.size() == 1 ? constructor.datatypes.front()
                                             : only_visible_datatype(constructor);
  }

  /// This counts as an addition.
  const Meanings& all() const;

 private:
  struct Layer {
    const Exports* exports;
    Origin origin;

    void add_to(Meaning& meaning, Symbol name) const;
  };

  const Global* only_visible_datatype(const Meaning& constructor) const;
  const Meaning* look_up(Symbol name) const;
  Meaning& entry_for(Symbol name) const;

  mutable Meanings meanings_;
  mutable std::vector<Layer> layers_;
  /// The names that only the layers have. Its entries stay where they are.
  mutable std::unordered_map<Symbol, Meaning, boost::hash<Symbol>> looked_up_;
};

}  // namespace pi
