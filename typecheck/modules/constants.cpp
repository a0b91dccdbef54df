// A constant whose signature is completed by its value.
#include <algorithm>

#include "typecheck/modules/declarations.hpp"
#include "typecheck/modules/setting.hpp"

namespace pi {
namespace {

/// A declaration that fails leaves nothing behind.
class Tentative final : public Setting {
 public:
  explicit Tentative(const Setting& setting) : setting_(setting) {}

  bool admits(Checker& checker, const named::Declaration& declaration) const override {
    return setting_.admits(checker, declaration);
  }
  bool keeps(const Savepoint& start) const override { return !start.has_fault() && setting_.keeps(start); }

 private:
  const Setting& setting_;
};

bool is_other_than_unsolved(const Diagnostic& it) { return is_fault(it) && it.code != Code::unsolved; }

}  // namespace

std::size_t check_constant(Checker& checker, std::span<const named::Declaration> declarations,
                           const Setting& setting) {
  if (declarations.size() < 2 || declarations[0].name.name != declarations[1].name.name) return 0;
  const auto* signature = std::get_if<named::Signature>(&declarations[0].form);
  const auto* definition = std::get_if<named::Definition>(&declarations[1].form);
  if (signature == nullptr || definition == nullptr ||
      std::holds_alternative<named::Pi>(signature->type->form))
    return 0;

  const Savepoint start(checker);
  const std::size_t limits = checker.reached_limits;
  check_declaration(checker, declarations[0], Tentative(setting));
  if (!start.has_fault()) return 1;
  const bool lacks_only_solutions =
      checker.reached_limits == limits && std::ranges::none_of(start.reported(), is_other_than_unsolved);
  start.restore();
  checker.reached_limits = limits;
  if (!lacks_only_solutions) return 0;

  named::Declaration joined = declarations[1];
  joined.comment = declarations[0].comment;
  joined.form = named::Definition{checker.module->arena.make(
      named::Expr{definition->body->span, named::Annotation{definition->body, signature->type}})};
  check_declaration(checker, joined, Tentative(setting));
  if (!start.has_fault() || checker.reached_limits != limits) return 2;
  start.restore();
  return 0;
}

}  // namespace pi
