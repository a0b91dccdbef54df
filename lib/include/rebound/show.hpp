// Any term as an S-expression, derived from the fields of its syntax: `(Lam [x0] (App x0 #1))`.
//
// A binder is its pattern, if that holds more than a name, then its variables in brackets, then its body. A
// free variable is `#` and its index. Ranges and optionals stand in braces, and other aggregates in
// parentheses. An enum is its number. Hints and notes are left out.
#pragma once

#include <charconv>
#include <ostream>

#include <rebound/detail/text.hpp>

namespace rebound {

namespace detail {

class Writer {
 public:
  std::string text() && { return std::move(text_); }

  template <class L> void field(const RawTerm<L>& term) {
    check_stack();
    term.match([&]<class Form>(const Form& form) {
      if constexpr (std::is_same_v<Form, Var<Erased>>) {
        variable(typeid(L), form.index.distance());
      } else if constexpr (std::is_empty_v<Form>) {
        word(plain_name(typeid(Form)));
      } else {
        word("(" + plain_name(typeid(Form)));
        parts(form);
      }
    });
  }

  template <class L, class P, class B> void field(const Binder<L, P, B, Erased>& binder) {
    if constexpr (is_written<std::remove_cvref_t<decltype(binder.pattern())>>) field(binder.pattern());
    const std::uint32_t count = bound_count(binder.pattern());
    word("[");
    for (std::uint32_t i = 0; i < count; ++i) {
      bound_.push_back({typeid(L), "x" + std::to_string(bound_.size())});
      word(bound_.back().name);
    }
    text_ += ']';
    field(binder.forced_body(Trusted{}));
    bound_.erase(bound_.end() - count, bound_.end());
  }

  template <class T> void field(const T& value) {
    if constexpr (is_hint<T>) {
      return;
    } else if constexpr (is_closed_term<T>) {
      field(erased(value));
    } else if constexpr (std::is_same_v<T, std::string>) {
      word(value);
    } else if constexpr (std::is_same_v<T, bool>) {
      word(value ? "true" : "false");
    } else if constexpr (std::is_integral_v<T>) {
      word(std::to_string(value));
    } else if constexpr (std::is_enum_v<T>) {
      field(static_cast<std::underlying_type_t<T>>(value));
    } else if constexpr (std::is_floating_point_v<T>) {
      std::array<char, 64> digits{};
      word({digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr});
    } else if constexpr (is_optional<T>) {
      word("{");
      if (value) field(*value);
      text_ += '}';
    } else if constexpr (std::ranges::range<T>) {
      word("{");
      for (const auto& element : value) field(element);
      text_ += '}';
    } else {
      word("(");
      parts(value);
    }
  }

 private:
  template <class T> void parts(const T& aggregate) {
    std::apply([&](const auto&... part) { (field(part), ...); }, fields_of(aggregate));
    text_ += ')';
  }

  void word(const std::string& word) {
    if (!text_.empty() && text_.back() != '(' && text_.back() != '[' && text_.back() != '{') text_ += ' ';
    text_ += word;
  }

  void variable(std::type_index sort, std::uint32_t distance) {
    for (std::size_t i = bound_.size(); i-- > 0;) {
      if (bound_[i].sort == sort && distance-- == 0) return word(bound_[i].name);
    }
    word("#" + std::to_string(distance));
  }

  std::string text_;
  std::vector<TextVariable> bound_;
};

}  // namespace detail

/// The term as text, for tests and debugging. Alpha-equivalent terms look the same.
template <class L, class N> std::string show(const Term<L, N>& term) {
  detail::Writer writer;
  writer.field(detail::erased(term));
  return std::move(writer).text();
}

template <class L, class N> std::ostream& operator<<(std::ostream& out, const Term<L, N>& term) {
  return out << show(term);
}

}  // namespace rebound
