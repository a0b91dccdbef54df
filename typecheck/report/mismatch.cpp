#include "typecheck/report/mismatch.hpp"

#include "typecheck/report/display.hpp"

namespace pi {
namespace {

struct Texts {
  std::string left, right;

  bool differ() const { return left != right; }
  friend bool operator==(const Texts&, const Texts&) = default;
};

void describe(Checker& checker, const ShowValue& show_one, const ValuePair& sides,
              const Conversion::Difference& difference, Diagnostic& diagnostic) {
  Supplied supplied = Supplied::hidden;
  const auto show = [&](const ValuePair& values) {
    const auto one = [&](const Value& value) { return show_one(value, Unfolding::none, supplied); };
    return values.first ? Texts{one(values.first), one(values.second)} : Texts();
  };
  const auto show_reduced = [&](const Value& value) {
    constexpr std::uint64_t most_steps = 100'000;
    const Budget::Ration bound(checker.budget, most_steps);
    return show_one(value, Unfolding::calls, supplied);
  };
  const auto show_both_reduced = [&] { return Texts{show_reduced(sides.first), show_reduced(sides.second)}; };
  if (checker.module->infers &&
      (!show(sides).differ() || !show({difference.left, difference.right}).differ() ||
       !show_both_reduced().differ()))
    supplied = Supplied::shown;
  Texts whole = show(sides);
  Texts parts = show({difference.left, difference.right});
  if (!parts.differ()) parts = show(difference.innermost);
  Texts reduced = show_both_reduced();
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

}  // namespace

void show_mismatch(Checker& checker, std::span<const Local> locals, const ValuePair& sides,
                   const Conversion::Difference& difference, Diagnostic& diagnostic) {
  with_values_shown(checker, locals,
                    [&](const ShowValue& show) { describe(checker, show, sides, difference, diagnostic); });
}

}  // namespace pi
