// Keeps a walk that only reads from going through a shared part twice.
#pragma once

#include <memory>

#include <rebound/detail/sharing_substitution.hpp>

namespace rebound::detail {

/// It remembers nothing until the walk has got large, so that a small one pays only for counting.
class WalkMemo {
 public:
  WalkMemo() = default;
  static WalkMemo without_delay() { return WalkMemo(0); }

  bool has_started() const { return tables_ != nullptr; }

  /// For a shared node. `how` is all else that the outcome of the visit depends on.
  [[gnu::always_inline]] bool is_repeat(const void* node, std::uintptr_t how) {
    return !waits() && !tables().visits.add(node, how);
  }

  template <class L, class P, class B>
  [[gnu::always_inline]] const At<B, Erased>& body_of(const Binder<L, P, B, Erased>& binder) {
    if (!binder.delayed(Trusted{}).is_identity()) [[unlikely]]
      force(binder);
    return binder.raw_body(Trusted{});
  }

 private:
  struct Tables {
    VisitSet visits;
    BodyMemo bodies;
  };
  /// Out of line, so that a walk without tables has only a test to end with.
  struct Delete {
    [[gnu::noinline]] void operator()(Tables* tables) const { delete tables; }
  };

  explicit WalkMemo(std::uint32_t delay) : delay_(delay) {}

  [[gnu::always_inline]] bool waits() {
    if (delay_ == 0) return false;
    --delay_;
    return true;
  }

  [[gnu::noinline]] Tables& tables() {
    if (!tables_) tables_.reset(new Tables);
    return *tables_;
  }

  template <class L, class P, class B> [[gnu::noinline]] void force(const Binder<L, P, B, Erased>& binder) {
    if (!waits()) return tables().bodies.force(binder);
    binder.settle(Trusted{}, substitute_sharing(binder.body_env(Trusted{}), binder.raw_body(Trusted{})));
  }

  std::uint32_t delay_ = 256;  ///< in shared nodes and waiting substitutions
  std::unique_ptr<Tables, Delete> tables_;
};

}  // namespace rebound::detail
