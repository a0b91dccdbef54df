// Generated programs that try to solve an unknown by a witness, which may be of another type.
#pragma once

#include "tests/trust/terms.hpp"

namespace pi::testing {

class Unknowns {
 public:
  Unknowns(std::uint32_t seed, Tally& tally);

  /// The program, whose last definition proves the claim.
  const std::string& text() const { return text_; }
  /// If not, the claim has no proof.
  bool is_true() const { return claim_ == witness_type_; }

 private:
  std::string new_name() { return "v" + std::to_string(names_++); }
  std::string noting(const char* feature, std::string text);

  /// Declares an unknown, and gives the term that stands for it.
  std::string unknown(const std::string& type);
  /// An unknown `Bool` that some later step solves.
  std::string gate(const std::string& value);
  /// A term whose check makes `target` equal to the witness.
  std::string equating(const std::string& target);
  /// A term that checks `term` somewhere inside.
  std::string around(const std::string& term);
  void add_step(std::string term);

  Dice dice_;
  Tally& tally_;
  std::string claim_, witness_type_, witness_;
  bool is_under_subst_;
  std::size_t names_ = 0;
  std::string declarations_;
  std::vector<std::string> steps_;
  std::string text_;
};

}  // namespace pi::testing
