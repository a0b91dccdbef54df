// What a rule gives back, and putting a term together again from that.
#pragma once

#include "typecheck/rules/context.hpp"

namespace pi {

/// A term with what inference has supplied; nothing if that is the term as it was written.
template <class N> using Elaborated = std::optional<Term<N>>;

struct Typed {
  Value value, type;
};

template <class N> struct Inferred {
  Value type;
  Elaborated<N> term;
};

template <class N> struct Checked {
  Value value;
  Elaborated<N> term;
};

template <class N> struct Judged {
  Typed typed;
  Elaborated<N> term;
};

template <class N> const Term<N>& latest(const Elaborated<N>& elaborated, const Term<N>& written) {
  return elaborated ? *elaborated : written;
}

/// `make()` in the place of `written`, if any of its `parts` has been elaborated.
template <class N, class Make, class... Parts>
[[gnu::always_inline]] inline Elaborated<N> rebuilt(const Term<N>& written, Make make,
                                                    const Parts&... parts) {
  if (!(static_cast<bool>(parts) || ...)) [[likely]]
    return std::nullopt;
  return [&]() __attribute__((noinline)) { return Term<N>(make(), written.note()); }();
}

/// The binder with the body that `judge(inner_context, body)` elaborates, if it does.
template <class N, class Bound, class Judge>
[[gnu::always_inline]] inline auto under(const Context<N>& context,
                                         const rebound::PatternBind<Language, Bound, N>& binder,
                                         const Local* locals, Judge judge) {
  using Result = rebound::PatternBind<Language, Bound, N>;
  const auto judge_body = [&](auto size, const auto& body) __attribute__((always_inline)) {
    auto elaborated = extended(context, size, locals, [&](const auto& inner) { return judge(inner, body); });
    return elaborated ? std::optional(Result::bind(binder.pattern(), size, std::move(*elaborated)))
                      : std::nullopt;
  };
  if constexpr (rebound::FixedPattern<Bound>) {
    return judge_body(rebound::size_of<typename Bound::Bound>, binder.body());
  } else {
    return binder.open(judge_body);
  }
}

/// The elaboration of some arguments, one after the other. It is built only once one of them changes.
template <class N> class ArgumentList {
 public:
  explicit ArgumentList(const Arguments<N>& written) : written_(written) {}

  /// For the next one that was written.
  [[gnu::always_inline]] void add(Elaborated<N>&& term) {
    if (term || built_) [[unlikely]]
      append(term);
    ++next_;
  }

  /// Before that one.
  void insert(Term<N> term) { build().push_back({std::move(term), Brackets::square}); }
  void rebracket_next(Brackets brackets) {
    if (brackets != written_[next_].brackets) build(), brackets_ = brackets;
  }

  explicit operator bool() const { return built_.has_value(); }
  Arguments<N> take() { return std::move(build()); }

 private:
  [[gnu::noinline]] void append(const Elaborated<N>& term) {
    build().push_back({latest(term, written_[next_].term),
                       std::exchange(brackets_, std::nullopt).value_or(written_[next_].brackets)});
  }

  Arguments<N>& build() {
    if (built_) return *built_;
    built_.emplace().reserve(written_.size() + 2);
    built_->insert(built_->end(), written_.begin(), written_.begin() + static_cast<std::ptrdiff_t>(next_));
    return *built_;
  }

  const Arguments<N>& written_;
  std::size_t next_ = 0;
  std::optional<Arguments<N>> built_;
  std::optional<Brackets> brackets_;
};

}  // namespace pi
