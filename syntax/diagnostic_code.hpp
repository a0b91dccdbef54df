// Every kind of diagnostic. Each has a golden test of its name.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace pi {

// clang-format off
#define PI_EACH_CODE(CODE) \
  /* Text and grammar */ \
  CODE(bad_character) CODE(bad_encoding) CODE(unclosed_comment) CODE(bad_numeral) CODE(missing_header) \
  CODE(bad_pragma) CODE(old_spelling) CODE(parse_error) \
  /* What parses, but not as it was meant */ \
  CODE(bad_layout) CODE(foreign_form) \
  /* Modules and names */ \
  CODE(missing_module) CODE(unreadable_module) CODE(import_cycle) CODE(unknown_name) \
  CODE(ambiguous_name) CODE(duplicate_definition) CODE(missing_definition) CODE(bad_equation) \
  /* Types */ \
  CODE(type_mismatch) CODE(not_equal) CODE(cannot_infer) CODE(not_a_function) CODE(unexpected_form) \
  CODE(wrong_constructor) CODE(argument_count) CODE(omitted_argument) CODE(unproved_equation) \
  CODE(not_an_equation) CODE(no_contradiction) CODE(hole) CODE(unexpected_success) \
  /* Patterns */ \
  CODE(not_a_datatype) CODE(missing_branch) CODE(impossible_branch) CODE(unreachable_branch) \
  CODE(nested_pattern) CODE(misspelt_constructor) CODE(repeated_variable) \
  /* The tutorial dialect */ \
  CODE(bracket_mismatch) CODE(irrelevant_use) \
  /* The implicit dialect */ \
  CODE(unsolved) CODE(ill_typed_solution) CODE(unknown_label) CODE(mixed_dialects) \
  /* --safe and --recheck */ \
  CODE(taken_on_trust) CODE(may_not_terminate) CODE(not_positive) CODE(universe_cycle) CODE(unsafe_use) \
  CODE(kernel_refusal) \
  /* Limits */ \
  CODE(step_limit) CODE(memory_limit) CODE(nesting_limit) CODE(size_limit) CODE(interrupted)
// clang-format on

#define PI_ENUMERATOR(name) name,
#define PI_SPELLING(name) #name,

enum class Code : std::uint8_t { PI_EACH_CODE(PI_ENUMERATOR) };

inline std::string_view name_of(Code code) {
  static constexpr std::array names{PI_EACH_CODE(PI_SPELLING)};
  return names.at(static_cast<std::size_t>(code));
}

#undef PI_SPELLING
#undef PI_ENUMERATOR
#undef PI_EACH_CODE

}  // namespace pi
