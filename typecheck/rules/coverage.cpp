// Coverage splits the scrutinee where evaluation would look at it: at the leftmost constructor of the first
// row. So a case that passes never fails to match, even on a value whose other parts diverge.
#include "typecheck/rules/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <rebound/stack.hpp>

#include "typecheck/rules/errors.hpp"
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

class Coverage {
 public:
  Coverage(Evaluator& evaluator, const Typed& scrutinee, std::size_t branches)
      : evaluator_(evaluator), parts_{{scrutinee.value, scrutinee.type}}, is_reached_(branches, false) {}

  void cover(const Rows& rows) {
    rebound::check_stack();
    if (rows.empty()) {
      missing_.push_back(witness(0));
    } else if (rows.front().tests.empty()) {
      is_reached_[rows.front().branch] = true;
    } else {
      split(rows.front().tests.front().part, rows);
    }
  }

  /// Tries each constructor that the part can have.
  void split(std::size_t part, const Rows& rows) {
    const Value type = evaluator_.force(parts_[part].type);
    if (type->kind != Kind::datatype) return missing_.push_back(witness(0));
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
      try_constructor(part, type, *first->first, chosen);
      first = last;
    }
    for (const Constructor& constructor : datatype.constructors) {
      if (is_settled(others) || missing_.size() >= most_missing) break;
      const bool is_named =
          std::ranges::binary_search(naming, &constructor, {}, [](const auto& entry) { return entry.first; });
      if (!is_named) try_constructor(part, type, constructor, others);
    }
  }

  std::vector<std::string>& missing() { return missing_; }
  bool is_reached(std::size_t branch) const { return is_reached_[branch]; }

 private:
  static constexpr std::size_t most_missing = 1000;

  struct Split {
    std::size_t part;
    const Constructor* constructor;
    std::size_t first_field;
  };

  /// Whether these rows cover everything, and trying them could show nothing new.
  bool is_settled(const Rows& rows) const {
    return !rows.empty() && rows.front().tests.empty() && is_reached_[rows.front().branch];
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

  void try_constructor(std::size_t part, const Value& type, const Constructor& constructor,
                       const Rows& rows) {
    evaluator_.budget().step_or_throw();
    if (is_settled(rows) || missing_.size() >= most_missing) return;
    const Refinement::Extent learned(evaluator_.refinement());
    const std::size_t first_field = parts_.size();
    if (assume_constructor(evaluator_, Value(parts_[part].value), type, constructor, parts_)) {
      splits_.push_back({part, &constructor, first_field});
      cover(rows);
      splits_.pop_back();
    }
    parts_.resize(first_field);
  }

  /// The pattern of the part, as far as it has been split.
  std::string witness(std::size_t part) const {
    rebound::check_stack();
    const auto split = std::ranges::find(splits_, part, &Split::part);
    if (split == splits_.end()) return "_";
    const Shape& shape = split->constructor->shape;
    if (shape.name == known::prod && shape.brackets.size() == 2 &&
        std::ranges::count(shape.brackets, Brackets::square) == 0) {
      return fmt::format("({}, {})", witness(split->first_field), witness(split->first_field + 1));
    }
    std::string text(shape.name.text());
    for (std::size_t i = 0; i < shape.brackets.size(); ++i) {
      const std::string field = witness(split->first_field + i);
      const bool is_atom = field.starts_with('(') || field.find(' ') == std::string::npos;
      text += shape.brackets[i] == Brackets::square ? " [" + field + "]"
              : is_atom                             ? " " + field
                                                    : " (" + field + ")";
    }
    return text;
  }

  Evaluator& evaluator_;
  std::vector<Field> parts_;  ///< the scrutinee, and the fields of the splits so far
  std::vector<Split> splits_;
  boost::container::small_vector<bool, 16> is_reached_;
  std::vector<std::string> missing_;
};

/// Whether each constructor has exactly one branch, with only variables in it: the usual case.
bool has_one_branch_each(const Datatype& datatype, const Case<N>& term) {
  if (term.branches.size() != datatype.constructors.size()) return false;
  boost::container::small_vector<bool, 16> is_named(term.branches.size(), false);
  return std::ranges::all_of(term.branches, [&](const Branch<N>& branch) {
    const Pattern& pattern = branch.pattern();
    return pattern.kind == Pattern::Kind::flat &&
           !std::exchange(is_named[datatype.positions.at(pattern.shape.name)], true);
  });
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

void check_coverage(const Context<N>& context, const Case<N>& term, Span span, const Typed& scrutinee,
                    const BranchStatuses& statuses) {
  if (std::ranges::find(statuses, BranchStatus::wrong) != statuses.end()) return;
  const Value type = unfold_type(context, scrutinee.type);
  const Datatype& datatype = datatype_of(type);
  if (datatype.state != Datatype::State::declared) reject::unfinished_datatype(context, span, datatype);
  if (has_one_branch_each(datatype, term)) return;
  Coverage coverage(context->checker->evaluator, scrutinee, term.branches.size());
  Rows rows;
  for (const Branch<N>& branch : term.branches) {
    Row& row = rows.emplace_back(Row{rows.size(), {}});
    if (!branch.pattern().is_variable()) row.tests.push_back({0, &branch.pattern()});
  }
  if (rows.empty()) {
    coverage.split(0, rows);
  } else {
    coverage.cover(rows);
  }
  if (!coverage.missing().empty())
    reject::missing_branches(context, term, span, std::move(coverage.missing()));
  // Where the scrutinee is already known, the other branches are allowed.
  if (std::ranges::find(statuses, BranchStatus::known_to_differ) != statuses.end()) return;
  for (std::size_t branch = 0; branch < rows.size(); ++branch) {
    if (!coverage.is_reached(branch)) warn_unreachable(context, term, branch);
  }
}

}  // namespace pi
