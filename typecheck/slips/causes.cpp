#include "typecheck/slips/causes.hpp"

#include <algorithm>

#include "syntax/slips.hpp"

namespace pi {
namespace {

std::optional<std::size_t> constructor_arity(const Namespace& globals, Symbol name) {
  const Namespace::Meaning* meaning = globals.find(name);
  if (meaning == nullptr || meaning->datatypes.empty()) return std::nullopt;
  return as_datatype(*meaning->datatypes.back()).find(name)->shape.brackets.size();
}

/// A misspelt constructor matches everything, so the branches after it are never taken. The warning of the
/// first of those stands for them all, and for the misspelling.
void merge_shadowed_branches(const Savepoint& start) {
  boost::unordered_flat_map<std::uint32_t, const Diagnostic*> misspelt;
  for (const Diagnostic& warning : start.reported()) {
    if (warning.code == Code::misspelt_constructor) misspelt.emplace(warning.location.span.begin, &warning);
  }
  if (misspelt.empty()) return;
  std::vector<Diagnostic> kept;
  boost::unordered_flat_set<std::uint32_t> merged;
  for (const Diagnostic& it : start.reported()) {
    const bool has_catch_all = it.code == Code::unreachable_branch && !it.labels.empty();
    const auto cause = has_catch_all ? misspelt.find(it.labels.front().location.span.begin) : misspelt.end();
    if (cause == misspelt.end()) {
      kept.push_back(it);
    } else if (merged.insert(cause->first).second) {
      kept.emplace_back(it).hints = cause->second->hints;
    }
  }
  std::erase_if(kept, [&](const Diagnostic& it) {
    return it.code == Code::misspelt_constructor && merged.contains(it.location.span.begin);
  });
  start.revise(std::move(kept));
}

/// Where a lambda or a pattern is missing `[A]`, a later `A` is not in scope.
void drop_uses_of_omitted(Checker& checker, const Savepoint& start) {
  std::vector<Binder> omitted = std::exchange(checker.omitted_binders, {});
  if (omitted.empty()) return;
  std::vector<Diagnostic> kept(start.reported().begin(), start.reported().end());
  std::erase_if(omitted, [&](const Binder& binder) {
    return std::ranges::none_of(
        kept, [&](const Diagnostic& it) { return is_fault(it) && it.location.span == binder.span; });
  });
  std::erase_if(kept, [&](const Diagnostic& error) {
    return error.code == Code::unknown_name && std::ranges::any_of(omitted, [&](const Binder& binder) {
             return binder.span.end <= error.location.span.begin &&
                    checker.source->text(error.location.span) == binder.name.text();
           });
  });
  start.revise(std::move(kept));
}

}  // namespace

void reduce_to_causes(Checker& checker, const Savepoint& start, Span span) {
  constexpr std::size_t most_errors = 1000;  // far more than anyone reads
  if (std::ranges::find(start.reported(), Severity::limit, &Diagnostic::severity) != start.reported().end())
    return;
  merge_shadowed_branches(start);
  drop_uses_of_omitted(checker, start);
  if (std::ranges::none_of(start.reported(), is_fault) || checker.reported_errors > most_errors) return;
  const auto arity_of = [&](Symbol name) { return constructor_arity(checker.module->globals, name); };
  start.revise(reduce_to_slips({checker.locate(span), start.reported(), arity_of, checker.module->infers},
                               checker.symbols));
}

}  // namespace pi
