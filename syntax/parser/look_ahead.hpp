// The choices of the `implicit` dialect that the next three tokens do not decide.
#pragma once

#include <span>
#include <vector>

#include "syntax/token.hpp"

namespace pi::detail {

class LookAhead {
 public:
  explicit LookAhead(std::span<const Token> tokens);

  /// `(x y : ` or `[x y : `
  static bool starts_group(const Token* next);
  /// One or more groups, and then an arrow.
  bool starts_function_type(const Token* next) const;
  /// The first `=` outside brackets, or the token that shows that there is none.
  const Token* first_equals(const Token* next) const;

 private:
  const Token* after(const Token* token) const {
    return tokens::opening.contains(token->kind) ? first_ + skips_[static_cast<std::size_t>(token - first_)]
                                                 : token + 1;
  }

  const Token* first_;
  std::vector<std::uint32_t> skips_;  ///< for each opening bracket, where the token after its partner is
};

}  // namespace pi::detail
