// The rule for one branch of a case.
#pragma once

#include "typecheck/rules/coverage.hpp"

namespace pi {

struct BranchResult {
  BranchStatus status;
  bool is_impossible = false;  ///< which only the `implicit` dialect lets pass
};

/// With inference, the branch that has been elaborated goes to `elaborated`.
BranchResult check_branch(const Context<N>& context, const Case<N>& whole, const Branch<N>& branch,
                          const Typed& scrutinee, const Value& type, std::optional<Branch<N>>& elaborated);

/// For a branch that is not to learn from its pattern. Gives that with the fields that it leaves out.
Pattern checked_pattern(const Context<N>& context, const Branch<N>& branch, const Typed& scrutinee);

/// Whether the patterns of an `if` have been given fields, which that notation cannot show.
template <class N> bool outgrows_if(const Case<N>& term) {
  return term.notation.value == Notation::conditional &&
         std::ranges::any_of(term.branches, [](const Branch<N>& it) { return it.pattern().size() > 0; });
}

/// The branches of a case, as they are checked one by one. With inference they are put together again,
/// without those that are impossible.
template <class N> class BranchList {
 public:
  BranchList(const Context<N>& context, const Case<N>& written, const Judged<N>& scrutinee)
      : context_(context), written_(written), scrutinee_(scrutinee.typed) {
    if (context->checker->inference != nullptr)
      rebuilt_ = Case<N>{latest(scrutinee.term, written.scrutinee), {}, written.notation, written.owner};
  }

  void check(const Branch<N>& branch, const Value& type) {
    std::optional<Branch<N>> elaborated;
    const auto [status, is_impossible] =
        check_branch(context_, written_, branch, scrutinee_, type, elaborated);
    if (is_impossible) return;
    statuses_.push_back(status);
    if (rebuilt_) rebuilt_->branches.push_back(elaborated.value_or(branch));
  }

  const Case<N>& whole() const { return rebuilt_ ? *rebuilt_ : written_; }
  const BranchStatuses& statuses() const { return statuses_; }

  Elaborated<N> elaborated(Span span) {
    if (!rebuilt_) return std::nullopt;
    if (rebuilt_->branches.size() != written_.branches.size() || outgrows_if(*rebuilt_))
      rebuilt_->notation.value = Notation::plain;
    return Term<N>(std::move(*rebuilt_), span);
  }

 private:
  const Context<N>& context_;
  const Case<N>& written_;
  const Typed& scrutinee_;
  BranchStatuses statuses_;
  std::optional<Case<N>> rebuilt_;
};

}  // namespace pi
