#include "typecheck/report/mismatch.hpp"

#include "typecheck/report/display.hpp"

namespace pi {
namespace {

struct Texts {
  std::string left, right;

  bool differ() const { return left != right; }
  friend bool operator==(const Texts&, const Texts&) = default;
};

}  // namespace

void show_mismatch(Checker& checker, std::span<const Local> locals, const ValuePair& sides,
                   const Conversion::Difference& difference, Diagnostic& diagnostic) {
  const auto show = [&](const ValuePair& values) {
    if (!values.first) return Texts();
    return Texts{show_value(checker, locals, values.first), show_value(checker, locals, values.second)};
  };
  Texts whole = show(sides);
  Texts parts = show({difference.left, difference.right});
  if (!parts.differ()) parts = show(difference.innermost);
  Texts reduced{show_reduced(checker, locals, sides.first), show_reduced(checker, locals, sides.second)};
  if (!whole.differ()) {
    whole = parts.differ() ? parts : reduced;
    reduced = {};
    diagnostic.hints.emplace_back(
        whole.differ() ? "the two sides are long and begin alike, so only the parts that differ are shown"
                       : "the two sides are long, and differ too far inside to be shown");
  }
  if (!parts.differ() || parts == whole) parts = {};
  if (!reduced.differ() || reduced == whole) reduced = {};
  if (whole.differ() && (whole.left + whole.right).find('#') != std::string::npos) {
    diagnostic.hints.emplace_back(
        "a name with `#` is a variable that has no name here, or is hidden by a later one of that name");
  }
  if (difference.never_meet)
    diagnostic.hints.emplace_back(
        "two recursive functions unfold without ever meeting; prove them equal by induction");
  if (whole.differ())
    diagnostic.mismatch = {whole.left, whole.right, parts.left, parts.right, reduced.left, reduced.right};
}

}  // namespace pi
