// The errors of the typing rules. Each reports, and throws `Rejected`.
#pragma once

#include "typecheck/rules/context.hpp"

namespace pi::reject {

/// For a term that rests on something whose error has been reported.
[[noreturn]] void after_earlier_error(const Context<N>& context, Span span);

[[noreturn]] void type_mismatch(const Context<N>& context, Span span, const Value& expected,
                                const Value& found, const Conversion::Difference& difference);
[[noreturn]] void not_equal(const Context<N>& context, Span span, const Value& left, const Value& right,
                            const Conversion::Difference& difference);
[[noreturn]] void unproved_equation(const Context<N>& context, Span span, const Shape& owner,
                                    const Value& left, const Value& right,
                                    const Conversion::Difference& difference);
[[noreturn]] void cannot_infer(const Context<N>& context, const Term<N>& term);
[[noreturn]] void not_a_function(const Context<N>& context, const Apply<N>& call, const Argument<N>& extra,
                                 const Value& type);
/// `what` has no type of the form of `type`.
[[noreturn]] void unexpected_form(const Context<N>& context, Span span, std::string_view what,
                                  const Value& type);
[[noreturn]] void unexpected_constructor(const Context<N>& context, Span span, const Shape& written,
                                         const Value& type);
[[noreturn]] void extra_parameter(const Context<N>& context, std::span<const Local> earlier,
                                  const Binder& binder, const Value& type);
[[noreturn]] void wrong_constructor(const Context<N>& context, Span span, const Shape& written,
                                    const Value& type);
[[noreturn]] void not_a_number(const Context<N>& context, Span span, const Value& type);
[[noreturn]] void unfinished_datatype(const Context<N>& context, Span span, const Datatype& datatype);
[[noreturn]] void argument_count(const Context<N>& context, Span span, const Shape& written,
                                 const Datatype& datatype);
enum class Use : std::uint8_t { term, pattern };
[[noreturn]] void argument_count(const Context<N>& context, Span span, const Shape& written,
                                 const Datatype& datatype, const Constructor& constructor, Use use);
[[noreturn]] void not_an_equation(const Context<N>& context, Span span, const Value& type);
[[noreturn]] void no_contradiction(const Context<N>& context, Span span, const Value& left,
                                   const Value& right);
[[noreturn]] void not_a_datatype(const Context<N>& context, Span span, const Value& type);
[[noreturn]] void not_a_condition(const Context<N>& context, Span span, const Value& type);
[[noreturn]] void impossible_branch(const Context<N>& context, std::span<const Local> bound,
                                    const Pattern& pattern, const std::pair<Value, Value>& clash);
[[noreturn]] void missing_branches(const Context<N>& context, const Case<N>& term, Span span,
                                   std::vector<std::string> patterns);
[[noreturn]] void nested_pattern(const Context<N>& context, Span span);
[[noreturn]] void bracket_mismatch(const Context<N>& context, Span span, Brackets wanted);
/// `others` are the bracketed parameters that could have been named there.
[[noreturn]] void unknown_label(const Context<N>& context, const Labelled<N>& argument,
                                std::span<const Symbol> others);
[[noreturn]] void irrelevant_use(const Context<N>& context, Span span, const Local& local);
[[noreturn]] void irrelevant_match(const Context<N>& context, Span span);
[[noreturn]] void unapplied_type_builder(const Context<N>& context, Span span, const Definition& definition,
                                         std::size_t arguments);

}  // namespace pi::reject
