#include "typecheck/engine/equal_calls.hpp"

#include <rebound/free_variables.hpp>

#include "typecheck/engine/congruence.hpp"
#include "typecheck/engine/definition.hpp"

namespace pi {
namespace {

const Global* head_of(const EqualCalls::Text& text) {
  if (text.whole != nullptr) return text.whole;
  return text.closure.open([](const auto&, auto term) -> const Global* {
    const auto* name = term.template get<Apply>().head.template as<Ref>();
    return name == nullptr ? nullptr : name->global;
  });
}

bool are_same(const EqualCalls::Text& a, const EqualCalls::Text& b) {
  return a.whole == b.whole && (a.whole != nullptr || same_closure(a.closure, b.closure));
}

}  // namespace

bool EqualCalls::contains(const Text& a, const Text& b) const {
  const auto found = pairs_.find({head_of(a), head_of(b)});
  const auto is_it = [&](const auto& pair) { return are_same(pair.first, a) && are_same(pair.second, b); };
  return found != pairs_.end() && std::ranges::any_of(found->second, is_it);
}

void EqualCalls::add(const Text& a, const Text& b) {
  constexpr std::size_t most_kept = 8;
  const Heads heads{head_of(a), head_of(b)};
  if (heads.first == nullptr || heads.second == nullptr) return;
  auto& pairs = pairs_[heads];
  if (pairs.size() == most_kept) pairs.erase(pairs.begin());
  pairs.emplace_back(a, b);
}

bool EqualCalls::is_closed(const Text& text) {
  return text.whole != nullptr || text.closure.open([](const auto&, auto term) {
    return !rebound::any_free(term, [](auto) { return true; });
  });
}

}  // namespace pi
