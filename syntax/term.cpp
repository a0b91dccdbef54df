#include "syntax/term.hpp"

#include <algorithm>
#include <rebound/stack.hpp>

namespace pi {
namespace {

void collect_binders(const Pattern& pattern, std::vector<Binder>& binders) {
  rebound::check_stack();
  if (pattern.is_variable()) binders.push_back(pattern.head);
  for (const Pattern& argument : pattern.arguments) collect_binders(argument, binders);
}

}  // namespace

std::vector<Binder> Pattern::binders() const {
  std::vector<Binder> found;
  found.reserve(variables);
  collect_binders(*this, found);
  return found;
}

bool operator==(const Pattern& a, const Pattern& b) {
  rebound::check_stack();
  return a.kind == b.kind && a.shape.name == b.shape.name && a.arguments == b.arguments;
}

bool operator==(const Parameters& a, const Parameters& b) {
  return std::ranges::equal(a.binders, b.binders, {}, &Binder::brackets, &Binder::brackets);
}

}  // namespace pi
