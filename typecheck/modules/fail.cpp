// The rule for `fail`.
#include <rebound/stack.hpp>

#include "typecheck/modules/declarations.hpp"
#include "typecheck/modules/guard.hpp"

namespace pi {
namespace {

/// The rules of the setting around it, but nothing is kept.
class TentativeSetting final : public Setting {
 public:
  explicit TentativeSetting(const Setting& outer) : outer_(outer) {}

  bool admits(Checker& checker, const named::Declaration& declaration) const override {
    return outer_.admits(checker, declaration);
  }
  void lend_signature(const Module& module, Definition& definition) const override {
    outer_.lend_signature(module, definition);
  }
  bool keeps(const Savepoint& /*start*/) const override { return false; }

 private:
  const Setting& outer_;
};

}  // namespace

//  d is rejected
//  -------------    and nothing is left of d
//  |- fail d
void check_fail(Checker& checker, const named::Declaration& whole, const Setting& setting) {
  const named::Declaration& inner = *std::get<named::Fail>(whole.form).declaration;
  if (std::holds_alternative<named::Broken>(inner.form)) return;
  const Savepoint start(checker);
  const std::size_t limits = checker.reached_limits;
  const bool was_under_fail = std::exchange(checker.is_under_fail, true);
  within_limits(checker, whole.name.span, whole.name.name, [&] {
    rebound::check_stack();
    check_declaration(checker, inner, TentativeSetting(setting));
  });
  checker.is_under_fail = was_under_fail;
  if (checker.reached_limits != limits) return;
  const bool was_rejected = start.is_rejected();
  start.restore();
  if (was_rejected) return;
  checker.report_fault(
      {.code = Code::unexpected_success,
       .location =
           checker.locate({whole.span.begin, inner.name.span.end > 0 ? inner.name.span.end : inner.span.end}),
       .message = "`fail` expects this declaration to be rejected, but it is accepted"});
}

}  // namespace pi
