// Closed terms from the S-expressions of show.hpp, with any names for the variables.
#pragma once

#include <charconv>
#include <string_view>

#include <rebound/detail/text.hpp>

namespace rebound {

/// Thrown by `read`. The message gives the offset of the fault.
struct ReadError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

namespace detail {

class Tokens {
 public:
  explicit Tokens(std::string_view text) : text_(text) {}

  bool accept(char mark) {
    if (at_end() || text_[offset_] != mark) return false;
    ++offset_;
    return true;
  }

  void expect(char mark) {
    if (!accept(mark)) fail(std::string("expected '") + mark + "'");
  }

  std::string word() {
    const bool ended = at_end();
    const std::size_t end = std::min(text_.find_first_of(" \t\r\n()[]{}", offset_), text_.size());
    if (ended || end == offset_) fail("expected a word");
    const std::size_t start = std::exchange(offset_, end);
    return std::string(text_.substr(start, end - start));
  }

  bool at_end() {
    offset_ = start_ = std::min(text_.find_first_not_of(" \t\r\n", offset_), text_.size());
    return offset_ == text_.size();
  }

  [[noreturn]] void fail(const std::string& problem) const {
    throw ReadError("at offset " + std::to_string(start_) + ": " + problem);
  }

 private:
  std::string_view text_;
  std::size_t offset_ = 0;
  std::size_t start_ = 0;  // of the latest token
};

class Parser : public Tokens {
  template <class T> using Tag = std::type_identity<T>;

 public:
  using Tokens::Tokens;

  template <class L> RawTerm<L> field(Tag<RawTerm<L>>) {
    check_stack();
    const bool bracketed = accept('(');
    const std::string name = word();
    if constexpr (has_variables<L>) {
      if (const auto distance = bracketed ? std::nullopt : find(typeid(L), name))
        return raw_variable<L>(*distance);
    }
    std::optional<RawTerm<L>> term;
    boost::mp11::mp_for_each<boost::mp11::mp_transform<Tag, typename L::Forms>>([&]<class Form>(Tag<Form>) {
      if constexpr (!std::is_same_v<Form, Var<Erased>>) {
        if (bracketed != std::is_empty_v<Form> && name == plain_name(typeid(Form))) term = parts<Form>();
      }
    });
    if (!term) fail("'" + name + "' is neither a variable in scope nor a constructor of this shape");
    if (bracketed) expect(')');
    return *term;
  }

  template <class L, class P, class B> Binder<L, P, B, Erased> field(Tag<Binder<L, P, B, Erased>>) {
    using Pattern = typename Binder<L, P, B, Erased>::PatternType;
    Pattern pattern = [&] {
      if constexpr (is_written<Pattern>) {
        return field(Tag<Pattern>());
      } else {
        return Pattern{};
      }
    }();
    const std::uint32_t count = bound_count(pattern);
    expect('[');
    for (std::uint32_t i = 0; i < count; ++i) bound_.push_back({typeid(L), word()});
    expect(']');
    if constexpr (std::is_same_v<Pattern, Named<std::string>>) pattern.name = bound_.back().name;
    At<B, Erased> body = field(Tag<At<B, Erased>>());
    bound_.erase(bound_.end() - count, bound_.end());
    return {Trusted{}, std::move(pattern), RawEnv<L>::identity(), std::move(body)};
  }

  template <class T> T field(Tag<T>) {
    if constexpr (is_hint<T>) {
      return {};
    } else if constexpr (is_closed_term<T>) {
      std::vector<TextVariable> outer = std::exchange(bound_, {});
      T term = rescope<T>(field(Tag<Rescoped<T, Erased>>()));
      bound_ = std::move(outer);
      return term;
    } else if constexpr (std::is_same_v<T, std::string>) {
      return word();
    } else if constexpr (std::is_arithmetic_v<T>) {
      return number<T>(word());
    } else if constexpr (std::is_enum_v<T>) {
      return static_cast<T>(number<std::underlying_type_t<T>>(word()));
    } else if constexpr (is_optional<T>) {
      expect('{');
      if (accept('}')) return {};
      T present = field(Tag<typename T::value_type>());
      expect('}');
      return present;
    } else if constexpr (std::ranges::range<T>) {
      check_stack();
      expect('{');
      T elements;
      while (!accept('}')) {
        auto element = field(Tag<std::ranges::range_value_t<T>>());
        if constexpr (requires { typename T::key_type; }) {
          elements.insert(std::move(element));
        } else {
          elements.push_back(std::move(element));
        }
      }
      return elements;
    } else {
      expect('(');
      T aggregate = parts<T>();
      expect(')');
      return aggregate;
    }
  }

 private:
  template <class T> T parts() {
    return [&]<class... Parts>(Tag<std::tuple<Parts...>>) {
      return T{field(Tag<std::remove_cvref_t<Parts>>())...};
    }(Tag<decltype(fields_of(std::declval<T>()))>());
  }

  template <class T> T number(const std::string& word) const {
    if constexpr (std::is_same_v<T, bool>) {
      if (word != "true" && word != "false") fail("expected true or false");
      return word == "true";
    } else {
      T value{};
      const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
      if (error != std::errc() || end != word.data() + word.size()) fail("expected a number");
      return value;
    }
  }

  std::optional<std::uint32_t> find(std::type_index sort, const std::string& name) const {
    std::uint32_t distance = 0;
    for (std::size_t i = bound_.size(); i-- > 0;) {
      if (bound_[i].sort != sort) continue;
      if (bound_[i].name == name) return distance;
      ++distance;
    }
    return std::nullopt;
  }

  std::vector<TextVariable> bound_;
};

}  // namespace detail

/// The term that `text` describes, in the scope `N`. It has no free variables, so any scope will do.
template <class L, class N = Z> Term<L, N> read(std::string_view text) {
  detail::check_sorts<L, N>();
  detail::Parser parser(text);
  detail::RawTerm<L> term = parser.field(std::type_identity<detail::RawTerm<L>>());
  if (!parser.at_end()) parser.fail("expected the end");
  return detail::rescope<Term<L, N>>(std::move(term));
}

}  // namespace rebound
