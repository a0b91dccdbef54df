#include "typecheck/modules/pragma_hint.hpp"

#include <algorithm>

#include "typecheck/safety/safety.hpp"
#include "typecheck/savepoint.hpp"

namespace pi {
namespace {

/// Finding out takes a second check, so the faults that inference cannot mend are told apart first.
bool may_be_mended(const Checker& checker, const Module& root, const Diagnostic& fault) {
  if (is_about_safety(fault.code)) return false;
  if (fault.location.source != root.source) return fault.code == Code::mixed_dialects;
  if (fault.code == Code::not_equal) return checker.has_failed_unlearned;
  return fault.code != Code::type_mismatch || checker.has_failed_unlearned || checker.saw_brackets;
}

}  // namespace

bool suggest_inference(Workspace& workspace, const Module& root, Options options, Findings& diagnostics) {
  const auto first = std::ranges::find_if(diagnostics, is_fault);
  if (root.infers || first == diagnostics.end() || verdict_of(diagnostics) != Verdict::rejected ||
      !may_be_mended(workspace.loader().checker(), root, *first))
    return false;
  const bool is_chosen_by_flag = options.dialect.has_value();
  options.dialect = Dialect::implicit;
  Workspace inferring(std::move(options));
  inferring.check(root.source);
  const std::vector<Diagnostic> left = inferring.take_diagnostics();
  if (verdict_of(left) == Verdict::limit_reached || std::ranges::any_of(left, is_fault)) return false;
  diagnostics.add_hint(first,
                       is_chosen_by_flag
                           ? "the file has no error with inference: use --dialect implicit"
                           : "the file has no error with inference: start it with {-# DIALECT implicit #-}");
  return true;
}

}  // namespace pi
