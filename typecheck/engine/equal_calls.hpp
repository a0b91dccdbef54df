// Calls of definitions that have taken long to prove equal, by how they are written.
//
// Each mention of a call makes a value of its own, so remembering values would miss that `F X` is compared
// with `G X` twice in `F X -> F X`, or once in each of many declarations.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>

#include "typecheck/engine/value.hpp"

namespace pi {

class EqualCalls {
 public:
  /// Whether the value still shows that it is a definition, or a call of something.
  static bool may_be_call(const Cell& cell) {
    if (cell.kind != Kind::folded) return false;
    return cell.as<Folded>().definition != nullptr || cell.as<Folded>().closure.form() == form<Apply>;
  }

  /// Such a value, without what it has been evaluated to.
  struct Text {
    explicit Text(const Cell& call)
        : closure(call.as<Folded>().closure), whole(call.as<Folded>().definition) {}

    Closure closure;
    const Definition* whole;
  };

  bool empty() const { return pairs_.empty(); }
  bool contains(const Text& a, const Text& b) const;
  void add(const Text& a, const Text& b);

  static bool is_closed(const Text& text);

 private:
  using Heads = std::pair<const Global*, const Global*>;

  /// The latest few for each two definitions.
  boost::unordered_flat_map<Heads, std::vector<std::pair<Text, Text>>> pairs_;
};

}  // namespace pi
