// Holds the checker against the plain normaliser on generated programs.
#include <algorithm>
#include <rebound/equality.hpp>
#include <set>

#include "tests/support/catch.hpp"
#include "tests/trust/plain.hpp"
#include "tests/trust/program.hpp"
#include "tests/typecheck/checking.hpp"
#include "typecheck/modules/session.hpp"

namespace pi::testing {
namespace {

/// A generated program, checked.
class Trial {
 public:
  Trial(std::uint32_t seed, Style style, Tally& tally)
      : mode(all_modes.at(seed % all_modes.size())),
        program(seed, style, tally),
        workspace_(mode.options()),
        module_(workspace_.check(source_of(program.text))),
        session_(workspace_, &module_) {
    std::set<std::pair<std::uint32_t, Code>> allowed;
    for (const Claim& claim : program.claims) allowed.emplace(program.line_of(claim), Code::not_equal);
    for (const Matcher& matcher : program.matchers)
      allowed.emplace(program.line_of(matcher), Code::missing_branch);
    for (const Diagnostic& it : workspace_.take_diagnostics()) {
      if (it.code == Code::unreachable_branch) continue;
      if (!allowed.contains({line_of(it.location), it.code}))
        FAIL("seed " << seed << ", line " << messages_of({&it, 1}) << program.text);
      refused_lines.insert(line_of(it.location));
    }
  }

  bool accepts(const auto& part) const { return !refused_lines.contains(program.line_of(part)); }

  Term<Z> read(std::string text) { return closed_term(workspace_, module_, std::move(text)); }

  Term<Z> by_engine(std::string text) {
    return read(
        session_.evaluate(source_of(std::move(text)), Unfolding::all).value_or(Session::Answer()).value);
  }

  Term<Z> by_plain(std::string text) {
    Plain plain{mode.dialect};
    return normal_form(plain, read(std::move(text)));
  }

  bool plainly_equal(const Sides& sides) {
    return convertible({mode.dialect}, read(sides.left), read(sides.right));
  }

  const Mode mode;
  const Program program;
  std::set<std::uint32_t> refused_lines;

 private:
  Workspace workspace_;
  const Module& module_;
  Session session_;
};

/// Runs `test` on `count` programs, or on TRUST_SCALE times as many. Few may be too much for `Plain`.
template <class Test> Tally for_programs(std::uint32_t count, Test test) {
  count = scaled(count);
  Tally tally;
  for (std::uint32_t seed = 0; seed < count; ++seed) {
    Trial trial(seed, Style::distinct, tally);
    INFO("seed " << seed << ", " << trial.mode.name() << '\n' << trial.program.text);
    try {
      test(trial, seed, tally);
    } catch (const OutOfFuel&) {
      ++tally["out of fuel"];
    }
  }
  CHECK(tally["out of fuel"] <= count / 20);
  return tally;
}

void require_many(Tally& tally, std::size_t least, std::initializer_list<const char*> names) {
  for (const char* name : names) {
    INFO(name);
    CHECK(tally[name] >= least);
  }
}

bool is_value_of(const SimpleType& type, const Term<Z>& term) {
  if (term.is<Numeral>()) return type.text == "Nat";
  const Construct<Z>* value = term.as<Construct>();
  return value != nullptr && std::ranges::any_of(type.variants, [&](const SimpleType::Variant& variant) {
           const auto fits = [](const SimpleType::Slot& slot, const Argument<Z>& argument) {
             return is_value_of(*slot.type, argument.term);
           };
           return value->shape.name.text() == variant.name &&
                  std::ranges::equal(variant.slots, value->arguments, fits);
         });
}

}  // namespace

TEST_CASE("a claim, closed or open, is accepted exactly when the plain normal forms agree") {
  Tally seen = for_programs(250, [](Trial& trial, std::uint32_t, Tally& tally) {
    for (const Claim& claim : trial.program.claims) {
      INFO("line " << trial.program.line_of(claim));
      const bool is_right = trial.plainly_equal(claim.sides);
      REQUIRE(trial.accepts(claim) == is_right);
      ++tally[join({claim.is_closed ? "closed" : "open", is_right ? " and right" : " and wrong"})];
      if (is_right && !claim.is_closed && !trial.plainly_equal(claim.unrefined))
        ++tally["right by refinement"];
    }
  });
  require_many(
      seen, 100,
      {"closed and right", "closed and wrong", "open and right", "open and wrong", "right by refinement"});
  require_many(seen, 100, {"refining case", "refining index", "refining subst"});
  require_many(seen, 100,
               {"constructor", "indexed constructor", "irrelevant argument", "case", "indexed case",
                "nested pattern", "lambda", "call", "let", "subst"});
}

TEST_CASE("the normal form of a closed term of a datatype is a value of it, and is the plain one") {
  for_programs(120, [](Trial& trial, std::uint32_t, Tally&) {
    for (const auto& [name, type] : trial.program.values) {
      INFO(name);
      const Term<Z> result = trial.by_engine(name);
      REQUIRE(is_value_of(*type, result));
      REQUIRE(convertible({trial.mode.dialect}, result, trial.read(name)));
    }
  });
}

TEST_CASE("renaming bound variables, or adding unused ones, changes no verdict") {
  Tally seen = for_programs(60, [](Trial& trial, std::uint32_t seed, Tally& tally) {
    for (const Style style : {Style::shadowing, Style::padded}) {
      const Trial restyled(seed, style, tally);
      INFO(restyled.program.text);
      REQUIRE(restyled.refused_lines == trial.refused_lines);
    }
    tally["refusal"] += trial.refused_lines.size();
  });
  require_many(seen, 150, {"shadowing binder", "refusal"});
}

TEST_CASE("a case passes coverage exactly when it matches every closed value") {
  Tally seen = for_programs(120, [](Trial& trial, std::uint32_t, Tally& tally) {
    for (const Matcher& matcher : trial.program.matchers) {
      bool matches_all = true;
      for (const std::string& value : matcher.type->values(2)) {
        INFO(matcher.name << ' ' << value);
        const Term<Z> branch = trial.by_plain(join({"case ", value, " of { ", matcher.branches, " }"}));
        matches_all = matches_all && branch.is<Construct>();
        if (trial.accepts(matcher))
          REQUIRE(convertible({trial.mode.dialect}, trial.by_engine(matcher.name + " " + value), branch));
      }
      INFO(matcher.name);
      REQUIRE(trial.accepts(matcher) == matches_all);
      ++tally[matches_all ? "covering" : "with a gap"];
    }
  });
  require_many(seen, 50, {"covering", "with a gap"});
}

}  // namespace pi::testing
