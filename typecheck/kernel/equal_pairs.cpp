#include "typecheck/kernel/parts.hpp"

namespace pi::kernel {
namespace {

/// The declarations that two terms call, if both are calls.
std::optional<std::pair<const void*, const void*>> callees_of(const Value& a, const Value& b) {
  const Use* left = a.is<Data>() ? nullptr : use_in(head_of(a));
  const Use* right = left == nullptr || b.is<Data>() ? nullptr : use_in(head_of(b));
  if (right == nullptr) return std::nullopt;
  return std::pair(left->declaration, right->declaration);
}

}  // namespace

bool EqualPairs::contains(Engine& engine, const Value& a, const Value& b) const {
  if (calls_.empty() && terms_.empty()) return false;
  const std::optional<Key> callees = callees_of(a, b);
  const Table& table = callees ? calls_ : terms_;
  const auto found = table.find(callees.value_or(Key(a.identity(), b.identity())));
  return found != table.end() && std::ranges::any_of(found->second, [&](const Proved& it) {
           const bool is_it = engine.equations.holds(it.stamp) && are_identical(engine, a, it.left) &&
                              are_identical(engine, b, it.right);
           if (is_it) engine.equations.rest_on(it.stamp.depth);
           return is_it;
         });
}

void EqualPairs::add(const Value& a, const Value& b, Equations::Stamp stamp) {
  constexpr std::size_t most_for_one_key = 8;
  const std::optional<Key> callees = callees_of(a, b);
  Sequence<Proved>& latest = callees ? calls_[*callees] : terms_[{a.identity(), b.identity()}];
  if (latest.size() == most_for_one_key) latest.erase(latest.begin());
  latest.push_back({a, b, stamp});
}

}  // namespace pi::kernel
