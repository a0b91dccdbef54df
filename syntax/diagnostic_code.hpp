// Every kind of diagnostic. Each has a golden test of its name.
#pragma once

#include <boost/describe/enum.hpp>
#include <boost/describe/enum_to_string.hpp>
#include <cstdint>
#include <string_view>

namespace pi {

// clang-format off
BOOST_DEFINE_FIXED_ENUM_CLASS(Code, std::uint8_t,
  // Text and grammar
  bad_character, bad_encoding, unclosed_comment, bad_numeral, missing_header, bad_pragma, old_spelling,
  parse_error,
  // What parses, but not as it was meant
  bad_layout, foreign_form,
  // Modules and names
  missing_module, unreadable_module, import_cycle, unknown_name, ambiguous_name, duplicate_definition,
  missing_definition, bad_equation,
  // Types
  type_mismatch, not_equal, cannot_infer, not_a_function, unexpected_form, wrong_constructor,
  argument_count, omitted_argument, unproved_equation, not_an_equation, no_contradiction, hole,
  unexpected_success,
  // Patterns
  not_a_datatype, missing_branch, impossible_branch, unreachable_branch, nested_pattern,
  misspelt_constructor, repeated_variable,
  // The tutorial dialect
  bracket_mismatch, irrelevant_use,
  // The implicit dialect
  unsolved, ill_typed_solution, unknown_label, mixed_dialects,
  // Limits
  step_limit, memory_limit, nesting_limit, size_limit, interrupted)
// clang-format on

inline std::string_view name_of(Code code) { return boost::describe::enum_to_string(code, ""); }

}  // namespace pi
