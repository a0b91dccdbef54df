// Coverage splits the scrutinee where evaluation would look at it: at the leftmost constructor of the first
// row. So a case that passes never fails to match, even on a value whose other parts diverge.
#include "typecheck/rules/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <rebound/stack.hpp>

#include "typecheck/report/errors.hpp"
#include "typecheck/rules/candidates.hpp"
#include "typecheck/rules/gaps.hpp"
#include "typecheck/rules/telescopes.hpp"

namespace pi {
namespace {

/// What a branch still asks of the parts that have not been split.
struct Row {
  struct Test {
    std::size_t part;
    const Pattern* pattern;
  };
  std::size_t branch;
  boost::container::small_vector<Test, 2> tests;  ///< constructor patterns, from left to right

  const Test* test_of(std::size_t part) const {
    const auto found = std::ranges::find(tests, part, &Test::part);
    return found == tests.end() ? nullptr : &*found;
  }
};

using Rows = boost::container::small_vector<Row, 4>;

/// Finds the patterns that no row matches, and the rows that some value reaches.
class Coverage {
 public:
  Coverage(Evaluator& evaluator, const Typed& scrutinee, const Rows& rows, Effort effort,
           std::size_t most_gaps)
      : evaluator_(evaluator),
        effort_(effort),
        most_gaps_(most_gaps),
        parts_{{scrutinee.value, scrutinee.type}},
        is_reached_(rows.size(), false) {
    for (const Row& row : rows)
      splits_for_warnings_ += row.tests.empty() ? 0 : 8 * (1 + row.tests[0].pattern->size());
    const Unifier unifier(evaluator);
    rows.empty() ? split(unifier, 0, rows) : cover(unifier, rows);
  }

  std::vector<Pattern>& gaps() { return gaps_; }
  bool is_cut_short() const { return gaps_.size() >= most_gaps_; }
  bool has_spared() const { return has_spared_; }
  bool is_reached(std::size_t branch) const { return is_reached_[branch]; }
  /// Whether a branch that has not been reached cannot be.
  bool knows_all_reached() const { return splits_for_warnings_ > 0; }

 private:
  void cover(const Unifier& unifier, const Rows& rows) {
    rebound::check_stack();
    if (rows.empty()) {
      gaps_.push_back(witness(0));
    } else if (rows.front().tests.empty()) {
      is_reached_[rows.front().branch] = true;
    } else {
      split(unifier, rows.front().tests.front().part, rows);
    }
  }

  /// Tries each constructor that the part can have.
  void split(const Unifier& unifier, std::size_t part, const Rows& rows) {
    const Value type = evaluator_.force(parts_[part].type);
    if (type->kind != Kind::datatype) {
      if (catch_all_of(rows) == rows.end()) gaps_.push_back(witness(0));
      return;
    }
    const Datatype& datatype = datatype_of(type);
    // Only the constructors that some row names are visited one by one, so that a catch-all is not linear.
    boost::container::small_vector<std::pair<const Constructor*, const Row*>, 8> naming;
    Rows others;
    for (const Row& row : rows) {
      const Row::Test* test = row.test_of(part);
      if (test == nullptr) others.push_back(row);
      // A row was checked with its own equations, under which the part may have had another type.
      const Constructor* named = test ? datatype.find(test->pattern->shape.name) : nullptr;
      if (named != nullptr && named->shape.brackets.size() == test->pattern->arguments.size())
        naming.emplace_back(named, &row);
    }
    std::ranges::sort(naming);
    for (auto first = naming.begin(); first != naming.end();) {
      const auto last =
          std::find_if(first, naming.end(), [&](const auto& entry) { return entry.first != first->first; });
      Rows chosen = others;
      for (auto entry = first; entry != last; ++entry) chosen.push_back(specialised(*entry->second, part));
      if (!others.empty()) std::ranges::sort(chosen, {}, &Row::branch);
      // A branch of one constructor has been checked under these very equations.
      if (part == 0 && chosen.front().branch == first->second->branch && chosen.front().tests.empty()) {
        is_reached_[chosen.front().branch] = true;
      } else {
        try_constructor(unifier, part, type, *first->first, chosen);
      }
      first = last;
    }
    if (is_settled(others)) return;
    const auto candidates = candidates_for(evaluator_, type);
    for (std::size_t i = 0; i < (candidates ? candidates->size() : datatype.constructors.size()); ++i) {
      if (is_settled(others) || is_cut_short()) break;
      const Constructor& constructor = datatype.constructors[candidates ? (*candidates)[i] : i];
      const bool is_named =
          std::ranges::binary_search(naming, &constructor, {}, [](const auto& entry) { return entry.first; });
      if (!is_named) try_constructor(unifier, part, type, constructor, others);
    }
  }

  struct Split {
    std::size_t part;
    const Constructor* constructor;
    std::size_t first_field;
  };

  static Rows::const_iterator catch_all_of(const Rows& rows) {
    return std::ranges::find_if(rows, [](const Row& row) { return row.tests.empty(); });
  }

  /// Whether these rows cover everything, and trying them could show nothing new.
  bool is_settled(const Rows& rows) const {
    const auto catch_all = catch_all_of(rows);
    if (catch_all == rows.end()) return false;
    return !knows_all_reached() ||
           std::all_of(rows.begin(), catch_all + 1, [&](const Row& row) { return is_reached_[row.branch]; });
  }

  /// The row, once `part` has the constructor that it names, with the next parts for fields.
  Row specialised(const Row& row, std::size_t part) const {
    Row result{row.branch, {}};
    for (const Row::Test& test : row.tests) {
      if (test.part != part) {
        result.tests.push_back(test);
        continue;
      }
      for (std::size_t i = 0; i < test.pattern->arguments.size(); ++i) {
        const Pattern& field = test.pattern->arguments[i];
        if (!field.is_variable()) result.tests.push_back({parts_.size() + i, &field});
      }
    }
    return result;
  }

  /// Takes a copy of the unifier, which holds the equations that are stuck so far.
  void try_constructor(Unifier unifier, std::size_t part, const Value& type, const Constructor& constructor,
                       const Rows& rows) {
    evaluator_.budget().step_or_throw();
    if (is_settled(rows) || is_cut_short()) return;
    if (catch_all_of(rows) != rows.end() && !rows.front().tests.empty()) --splits_for_warnings_;
    const Refinement::Extent learned(evaluator_.refinement());
    const std::size_t first_field = parts_.size();
    if (assume_constructor(evaluator_, unifier, Value(parts_[part].value), type, constructor, parts_,
                           effort_)) {
      has_spared_ |= !unifier.spared().empty();
      splits_.push_back({part, &constructor, first_field});
      cover(unifier, rows);
      splits_.pop_back();
    }
    parts_.resize(first_field);
  }

  /// The pattern of the part, as far as it has been split.
  Pattern witness(std::size_t part) const {
    rebound::check_stack();
    const auto split = std::ranges::find(splits_, part, &Split::part);
    if (split == splits_.end()) return {};
    Pattern pattern{.kind = Pattern::Kind::nested, .shape = split->constructor->shape};
    for (std::size_t i = 0; i < pattern.shape.brackets.size(); ++i)
      pattern.arguments.push_back(witness(split->first_field + i));
    return pattern;
  }

  Evaluator& evaluator_;
  Effort effort_;
  std::size_t most_gaps_;
  Sequence<Field> parts_;  ///< the scrutinee, and the fields of the splits so far
  Sequence<Split> splits_;
  boost::container::small_vector<bool, 16> is_reached_;
  std::vector<Pattern> gaps_;
  bool has_spared_ = false;
  /// Above a catch-all, splitting serves only to find branches that are never taken, which can take
  /// exponential time.
  std::size_t splits_for_warnings_ = 4096;
};

/// Whether `general` matches all that `special` does, by their forms alone.
bool subsumes(const Pattern& general, const Pattern& special) {
  rebound::check_stack();
  return general.is_variable() || (!special.is_variable() && general.shape.name == special.shape.name &&
                                   std::ranges::equal(general.arguments, special.arguments, subsumes));
}

bool is_never_taken(const Coverage& coverage, const Case<N>& term, std::size_t branch) {
  const auto hides_it = [&](const Branch<N>& earlier) {
    return subsumes(earlier.pattern(), term.branches[branch].pattern());
  };
  return !coverage.is_reached(branch) &&
         (coverage.knows_all_reached() ||
          std::ranges::any_of(std::span(term.branches).first(branch), hides_it));
}

/// Splits until it is clear whether a branch is missing. A costly scrutinee is run only if it may excuse one.
Coverage cover(const Context<N>& context, const Case<N>& term, Span span, const Typed& scrutinee,
               std::vector<Branch<N>>& added) {
  Evaluator& evaluator = context->checker->evaluator;
  Rows rows;
  for (const Branch<N>& branch : term.branches) {
    Row& row = rows.emplace_back(Row{rows.size(), {}});
    if (!branch.pattern().is_variable()) row.tests.push_back({0, &branch.pattern()});
  }
  Effort effort = Effort::sparing;
  for (std::size_t most_gaps = 1000;;) {
    Coverage coverage(evaluator, scrutinee, rows, effort, most_gaps);
    std::vector<std::string> missing;
    added.clear();
    for (const Pattern& gap : coverage.gaps()) {
      auto [is_needed, absurd] = need_for(context, scrutinee, gap, effort, span);
      if (absurd) added.push_back(std::move(*absurd));
      if (is_needed && !absurd) missing.push_back(spell(gap));
    }
    if (missing.empty() && !coverage.is_cut_short()) return coverage;
    if (missing.empty()) {
      most_gaps *= 8;
    } else if (effort == Effort::sparing && coverage.has_spared()) {
      effort = Effort::full;
    } else {
      reject::missing_branches(context, term, span, std::move(missing));
    }
  }
}

bool is_flat_branch_for(const Branch<N>& branch, const Constructor& constructor) {
  return branch.pattern().kind == Pattern::Kind::flat &&
         branch.pattern().shape.name == constructor.shape.name;
}

/// For each constructor, whether it has a branch.
using Named = boost::container::small_vector<bool, 64>;

/// False unless each branch names another constructor, with only variables in it.
bool mark_each_once(const Datatype& datatype, std::span<const Branch<N>> branches, Named& is_named) {
  return std::ranges::all_of(branches, [&](const Branch<N>& branch) {
    const Constructor* constructor = datatype.find(branch.pattern().shape.name);
    return constructor != nullptr && is_flat_branch_for(branch, *constructor) &&
           !std::exchange(is_named[static_cast<std::size_t>(constructor - datatype.constructors.data())],
                          true);
  });
}

/// The usual case.
bool has_one_branch_each(const Datatype& datatype, const Case<N>& term) {
  if (term.branches.size() != datatype.constructors.size()) return false;
  if (std::ranges::equal(term.branches, datatype.constructors, is_flat_branch_for)) return true;
  Named is_named(term.branches.size(), false);
  return mark_each_once(datatype, term.branches, is_named);
}

/// The next most usual: a last branch stands for the other constructors, and the scrutinee is a variable that
/// one of them plainly could be.
bool ends_in_needed_catch_all(const Evaluator& evaluator, const Datatype& datatype, const Case<N>& term,
                              const Value& scrutinee) {
  const std::span all = datatype.constructors;
  if (term.branches.empty() || !term.branches.back().pattern().is_variable() ||
      all.size() > Named::static_capacity)
    return false;
  if (scrutinee->kind != Kind::variable || evaluator.solution_of(*scrutinee) != nullptr) return false;
  Named is_named(all.size(), false);
  if (!mark_each_once(datatype, std::span(term.branches).first(term.branches.size() - 1), is_named))
    return false;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!is_named[i] && !all[i].has_equation) return true;
  }
  return false;
}

void warn_unreachable(const Context<N>& context, const Case<N>& term, std::size_t branch) {
  Diagnostic warning{.code = Code::unreachable_branch,
                     .severity = Severity::warning,
                     .location = context->checker->locate(term.branches[branch].pattern().span),
                     .message = "this branch is never taken"};
  const auto is_catch_all = [](const Branch<N>& it) { return it.pattern().is_variable(); };
  const auto catch_all = std::ranges::find_if(term.branches, is_catch_all);
  if (catch_all < term.branches.begin() + static_cast<std::ptrdiff_t>(branch)) {
    const Pattern& pattern = catch_all->pattern();
    warning.labels = {{context->checker->locate(pattern.span),
                       fmt::format("`{}` is not a constructor in scope, so it matches everything",
                                   pattern.head.name.text())}};
  }
  context->checker->report(std::move(warning));
}

}  // namespace

std::vector<Branch<N>> check_coverage(const Context<N>& context, const Case<N>& term, Span span,
                                      const Typed& scrutinee, const BranchStatuses& statuses) {
  std::vector<Branch<N>> added;
  if (std::ranges::find(statuses, BranchStatus::wrong) != statuses.end()) return added;
  const Value type = unfold_type(context, scrutinee.type);
  const Datatype& datatype = datatype_of(type);
  if (datatype.state != Datatype::State::declared) reject::unfinished_datatype(context, span, datatype);
  if (has_one_branch_each(datatype, term)) return added;
  if (ends_in_needed_catch_all(context->checker->evaluator, datatype, term, scrutinee.value)) return added;
  const Coverage coverage = cover(context, term, span, scrutinee, added);
  // Where the scrutinee is already known, the other branches are allowed.
  if (std::ranges::find(statuses, BranchStatus::known_to_differ) != statuses.end()) return added;
  for (std::size_t branch = 0; branch < term.branches.size(); ++branch) {
    if (is_never_taken(coverage, term, branch)) warn_unreachable(context, term, branch);
  }
  return added;
}

}  // namespace pi
