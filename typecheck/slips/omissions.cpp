#include "typecheck/slips/omissions.hpp"

#include "typecheck/report/display.hpp"
#include "typecheck/rules/judgements.hpp"
#include "typecheck/slips/trial.hpp"
#include "typecheck/slips/wording.hpp"

namespace pi {
namespace omissions {
namespace {

bool is_square(Brackets brackets) { return brackets == Brackets::square; }

/// A function type, as far as it can be read without its arguments.
struct Signature {
  std::vector<Local> parameters;
  std::vector<Binder> binders;
  std::vector<Value> results;    ///< the type that is left after each parameter
  std::vector<bool> takes_type;  ///< for each parameter
  Kind result = Kind::unknown;   ///< of the last of the results
};

Signature signature_of(Checker& checker, const Value& type, std::size_t arguments) {
  constexpr std::size_t most_omitted = 32;
  Signature signature;
  within_few_steps(checker, [&] {
    Value rest = checker.evaluator.force(type);
    while (rest->kind == Kind::pi && signature.parameters.size() < arguments + most_omitted) {
      const FunctionType pi(rest);
      const Local& x = signature.parameters.emplace_back(assume(checker, pi.binder(), pi.domain()));
      signature.binders.push_back(x.binder);
      signature.results.push_back(pi.codomain(x.value));
      signature.takes_type.push_back(false);
      signature.takes_type.back() =
          is_square(x.binder.brackets) && checker.evaluator.force(x.type)->kind == Kind::universe;
      rest = checker.evaluator.force(signature.results.back());
    }
    signature.result = rest->kind;
  });
  return signature;
}

/// Which parameters the written arguments were meant for.
struct Reading {
  std::vector<bool> is_omitted;  ///< for each parameter, up to that of the last argument
  std::size_t left_over = 0;     ///< arguments that have no parameter

  std::size_t first_omitted() const {
    return static_cast<std::size_t>(std::ranges::find(is_omitted, true) - is_omitted.begin());
  }
  bool has_omission() const { return first_omitted() != is_omitted.size(); }
};

/// `takes(reading, argument)` says whether the next parameter, a bracketed one, gets that argument.
template <class Takes>
Reading read(std::span<const Binder> parameters, std::span<const Brackets> arguments, Takes takes) {
  Reading reading;
  std::size_t next = 0;
  for (const Binder& parameter : parameters) {
    if (next == arguments.size()) break;
    if (!is_square(parameter.brackets) && is_square(arguments[next])) return {};
    reading.is_omitted.push_back(is_square(parameter.brackets) && !takes(reading, next));
    if (!reading.is_omitted.back()) ++next;
  }
  reading.left_over = arguments.size() - next;
  return reading;
}

Reading read_by_brackets(std::span<const Binder> parameters, std::span<const Brackets> arguments) {
  return read(parameters, arguments, [&](const Reading&, std::size_t i) { return is_square(arguments[i]); });
}

/// The same, with the bracketed parameters that follow the last argument omitted too.
Reading with_trailing(Reading reading, std::span<const Binder> parameters) {
  while (reading.is_omitted.size() < parameters.size() &&
         is_square(parameters[reading.is_omitted.size()].brackets))
    reading.is_omitted.push_back(true);
  return reading;
}

std::string bracketed(std::string_view text) { return fmt::format("[{}]", text); }

/// "the bracketed arguments `[A]` and `[n]`"
std::string name_omitted(std::span<const Binder> parameters, const Reading& reading, std::string_view noun) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < reading.is_omitted.size(); ++i) {
    if (reading.is_omitted[i]) names.push_back(bracketed(parameters[i].name.text()));
  }
  return fmt::format("the bracketed {}{} {}", noun, names.size() == 1 ? "" : "s", wording::listed(names));
}

/// The arguments, each of which is `written(i, brackets)`, with the names of the omitted ones among them.
template <class Written>
std::string completed(std::span<const Binder> parameters, const Reading& reading, Written written) {
  constexpr std::size_t longest = 70;
  std::string text;
  std::size_t next = 0;
  for (std::size_t i = 0; i < reading.is_omitted.size() + reading.left_over; ++i) {
    if (text.size() > longest) return text + " ...";
    const bool has_parameter = i < reading.is_omitted.size();
    const bool is_omitted = has_parameter && reading.is_omitted[i];
    text += (text.empty() ? "" : " ") +
            (is_omitted ? bracketed(parameters[i].name.text())
                        : written(next++, has_parameter ? parameters[i].brackets : Brackets::none));
  }
  return text;
}

/// A long text goes under its introduction, and is cut short before it fills the screen.
std::string shown(std::string_view introduction, std::string_view text) {
  constexpr std::size_t longest_inline = 60;
  constexpr int most_lines = 8;
  if (text.size() <= longest_inline && text.find('\n') == std::string_view::npos)
    return fmt::format("{} `{}`", introduction, text);
  std::size_t end = 0;
  for (int line = 0; line < most_lines && end != std::string_view::npos; ++line)
    end = text.find('\n', end + 1);
  return fmt::format("{}\n{}{}", introduction, text.substr(0, end),
                     end == std::string_view::npos ? "" : " ...");
}

/// Where brackets must match, their rule is what has been broken.
Code code_in(const Checker& checker) {
  return checker.evaluator.dialect() == Dialect::tutorial ? Code::bracket_mismatch : Code::omitted_argument;
}

/// Notes the variables that the error at `span` asks for, so that their uses are not blamed as well.
void note_unbound(Checker& checker, Span span, std::span<const Binder> parameters, const Reading& reading) {
  constexpr std::size_t most_noted = 256;
  for (std::size_t i = 0; i < reading.is_omitted.size() && checker.omitted_binders.size() < most_noted; ++i) {
    if (reading.is_omitted[i]) checker.omitted_binders.push_back({parameters[i].name, span});
  }
}

// Calls

/// Whether a term is a type, as far as its head tells. A name that is not in scope may be one.
bool is_type(const Context<N>& context, const Term<N>& term) {
  const Apply<N>* call = term.as<Apply>();
  const Term<N>& head = call == nullptr ? term : call->head;
  const Value type = head.match([&](const Var<N>& it) { return context->entries[it.index]->type; },
                                [](const Ref<N>& it) { return as_definition(*it.global).type; },
                                [](const auto&) { return Value(); });
  if (!type) {
    return head.is<Data>() || head.is<Pi>() || head.is<Equality>() || head.is<Gap>() ||
           (head.is<Constant>() && head.get<Constant>().keyword == Keyword::type);
  }
  const std::size_t arguments = call == nullptr ? 0 : call->arguments.size();
  const Signature signature = signature_of(*context->checker, type, arguments);
  return signature.parameters.size() == arguments && signature.result == Kind::universe;
}

/// In the `rebound` dialect a bracketed parameter takes an argument without brackets too, so the errors have
/// to show which parameter an argument was meant for.
Reading read_call(const Context<N>& context, std::span<const Diagnostic> errors, const Apply<N>& call,
                  const Signature& signature) {
  std::vector<Brackets> brackets;
  brackets.reserve(call.arguments.size());
  for (const Argument<N>& argument : call.arguments) brackets.push_back(argument.brackets);
  const auto is_blamed = [&](std::size_t i) {
    const Span span = call.arguments[i].term.note();
    return std::ranges::any_of(errors, [&](const Diagnostic& error) {
      return is_fault(error) && span.begin <= error.location.span.begin &&
             error.location.span.end <= span.end;
    });
  };
  bool has_bare_type = false;
  std::size_t surplus = 0;
  const auto takes = [&](const Reading& so_far, std::size_t i) {
    const std::size_t parameter = so_far.is_omitted.size();
    const bool takes_type = signature.takes_type[parameter];
    if (takes_type && is_type(context, call.arguments[i].term)) {
      has_bare_type |= !is_square(brackets[i]);
      return true;
    }
    if (is_square(brackets[i])) {
      const bool has_other_place =
          parameter + 1 < signature.binders.size() && is_square(signature.binders[parameter + 1].brackets);
      return !(takes_type && has_other_place && is_blamed(i));
    }
    if (!so_far.has_omission()) return !is_blamed(i);
    if (takes_type || surplus == 0) return false;
    --surplus;
    return true;
  };
  Reading reading = read(signature.binders, brackets, takes);
  if (reading.has_omission() && reading.left_over == 0) return reading;
  if (reading.has_omission() && signature.takes_type[reading.first_omitted()]) {
    // `f_equal f p` gives a bracketed argument after all, and with its type `id f x` has a parameter for `x`.
    surplus = reading.left_over;
    reading = read(signature.binders, brackets, takes);
    if (reading.left_over == 0 || signature.result == Kind::variable) return reading;
  }
  // An argument can fit the omitted parameter by chance, and leave the error to a later one.
  reading = read_by_brackets(signature.binders, brackets);
  const bool fits_exactly = reading.left_over == 0 && reading.is_omitted.size() == signature.binders.size();
  return fits_exactly && !has_bare_type ? reading : Reading();
}

std::string as_written(const Source& source, const Argument<N>& argument, Brackets wanted) {
  const std::string text = wording::quoted(source, argument.term.note());
  if (is_square(wanted)) return bracketed(text);
  return text.find(' ') == std::string::npos ? text : fmt::format("({})", text);
}

// Lambdas

Reading read_binders(std::span<const Binder> written, const Signature& signature) {
  std::vector<Brackets> brackets;
  brackets.reserve(written.size());
  for (const Binder& binder : written) brackets.push_back(binder.brackets);
  return read(signature.binders, brackets, [&](const Reading& so_far, std::size_t i) {
    const auto rest = std::span(signature.binders).subspan(so_far.is_omitted.size());
    const auto run_end = std::ranges::find(rest, Brackets::none, &Binder::brackets);
    const auto namesake = std::ranges::find(rest.begin(), run_end, written[i].name, &Binder::name);
    return is_square(brackets[i]) && (namesake == rest.begin() || namesake == run_end);
  });
}

/// Whether the scope checker has found that `body` uses the name of an omitted parameter.
bool uses_omitted(const Checker& checker, Span body, const Signature& signature, const Reading& reading) {
  constexpr std::size_t most_searched = 64;
  const auto recent =
      std::span(checker.diagnostics).last(std::min(checker.diagnostics.size(), most_searched));
  return std::ranges::any_of(recent, [&](const Diagnostic& error) {
    const auto& [source, span] = error.location;
    if (error.code != Code::unknown_name || source != checker.source || span.begin < body.begin ||
        span.end > body.end)
      return false;
    for (std::size_t i = 0; i < reading.is_omitted.size(); ++i) {
      if (reading.is_omitted[i] && signature.binders[i].name.text() == source->text(span)) return true;
    }
    return false;
  });
}

/// Whoever omits a parameter omits its argument in a recursive call too, so such errors tell nothing.
bool is_other_fault(const Diagnostic& error) {
  return is_fault(error) && error.code != Code::omitted_argument && error.code != Code::bracket_mismatch &&
         error.code != Code::argument_count;
}

/// The errors of the body, other than omissions, once its variables stand for the parameters of `reading`.
std::optional<std::ptrdiff_t> errors_if_read(const Context<N>& context, const Lambda<N>& lambda,
                                             const Signature& signature, const Reading& reading) {
  LocalList locals;
  for (std::size_t i = 0; i < reading.is_omitted.size(); ++i) {
    if (!reading.is_omitted[i]) locals.push_back(signature.parameters[i]);
  }
  const Value& type = signature.results[reading.is_omitted.size() - 1];
  const auto found = on_trial(*context->checker, [&] {
    lambda.body.open([&](auto size, const auto& body) {
      extended(context, size, locals.data(), [&](const auto& inner) { check(inner, body, type); });
    });
  });
  return found ? std::optional(std::ranges::count_if(*found, is_other_fault)) : std::nullopt;
}

/// A lambda need not bind every parameter, so its body has to show that one has been left out.
Reading read_lambda(const Context<N>& context, std::span<const Diagnostic> reported, const Lambda<N>& lambda,
                    const Signature& signature) {
  const Reading reading = read_binders(lambda.body.pattern().binders, signature);
  if (reading.is_omitted.empty() || reading.left_over != 0) return {};
  Reading longer = with_trailing(reading, signature.binders);
  if (std::ranges::any_of(reported, is_other_fault) && longer.is_omitted.size() > reading.is_omitted.size() &&
      errors_if_read(context, lambda, signature, longer) == 0) {
    return longer;
  }
  if (!reading.has_omission()) return {};
  const Span body = lambda.body.open([](auto, const auto& term) { return term.note(); });
  const std::ptrdiff_t errors = std::ranges::count_if(reported, is_fault);
  const bool is_borne_out =
      uses_omitted(*context->checker, body, signature, reading) ||
      (errors > 0 && errors_if_read(context, lambda, signature, reading).value_or(errors) < errors);
  return is_borne_out ? reading : Reading();
}

}  // namespace
}  // namespace omissions

void reject_omissions(const Context<N>& context, const Savepoint& start, const Apply<N>& call,
                      const Value& type) {
  using namespace omissions;
  Checker& checker = *context->checker;
  if (checker.is_under_fail || checker.inference != nullptr ||
      std::ranges::none_of(start.reported(), is_fault))
    return;
  const Signature signature = signature_of(checker, type, call.arguments.size());
  const Reading reading = read_call(context, start.reported(), call, signature);
  if (!reading.has_omission()) return;
  const std::string name = wording::quoted(*checker.source, call.head.note(), "(...)");
  const auto written = [&](std::size_t i, Brackets wanted) {
    return as_written(*checker.source, call.arguments[i], wanted);
  };
  Diagnostic error{.code = code_in(checker),
                   .location = checker.locate(call.head.note()),
                   .message = fmt::format("`{}` is missing {}", name,
                                          name_omitted(signature.binders, reading, "argument")),
                   .hints = {shown("its signature is",
                                   fmt::format("{} : {}", name, show_value(checker, context->all(), type))),
                             fmt::format("no argument is inferred, so fill in the brackets of `{} {}`", name,
                                         completed(signature.binders, reading, written))}};
  const auto inner = std::ranges::find(start.reported(), Code::omitted_argument, &Diagnostic::code);
  if (inner != start.reported().end()) error.labels = {{inner->location, inner->message}};
  start.replace_by(std::move(error));
  throw Rejected();
}

void reject_omissions(const Context<N>& context, const Savepoint& start, const Lambda<N>& lambda,
                      const Value& type) {
  using namespace omissions;
  Checker& checker = *context->checker;
  if (checker.is_under_fail || checker.inference != nullptr) return;
  const std::span<const Binder> binders = lambda.body.pattern().binders;
  const Signature signature = signature_of(checker, type, binders.size());
  const Reading reading = read_lambda(context, start.reported(), lambda, signature);
  if (!reading.has_omission()) return;
  const Span place = binders[std::min(reading.first_omitted(), binders.size() - 1)].span;
  note_unbound(checker, place, signature.binders, reading);
  const auto written = [&](std::size_t i, Brackets wanted) {
    const std::string_view name = binders[i].name.text();
    return is_square(wanted) ? bracketed(name) : std::string(name);
  };
  start.replace_by({.code = code_in(checker),
                    .location = checker.locate(place),
                    .message = fmt::format("this lambda is missing {}",
                                           name_omitted(signature.binders, reading, "parameter")),
                    .hints = {shown("its type is", show_value(checker, context->all(), type)),
                              fmt::format("a lambda binds every parameter: write `\\{}. ...`",
                                          completed(signature.binders, reading, written))}});
  throw Rejected();
}

void reject_omissions(const Context<N>& context, Span span, const Shape& written,
                      std::span<const Binder> declared, const Location& declaration) {
  using namespace omissions;
  Checker& checker = *context->checker;
  if (checker.inference != nullptr) return;
  const Reading reading = with_trailing(read_by_brackets(declared, written.brackets), declared);
  const auto omitted = static_cast<std::size_t>(std::ranges::count(reading.is_omitted, true));
  if (omitted == 0 || reading.is_omitted.size() != declared.size() || reading.left_over != 0 ||
      omitted + written.brackets.size() != declared.size())
    return;
  note_unbound(checker, span, declared, reading);
  const std::string_view name = written.name.text();
  const auto elided = [](std::size_t, Brackets wanted) {
    return std::string(is_square(wanted) ? "[...]" : "...");
  };
  std::string form = completed(declared, reading, elided);
  while (form.ends_with(" ... ...")) form.resize(form.size() - std::string_view(" ...").size());
  checker.report_fault(
      {.code = Code::argument_count,
       .location = checker.locate(span),
       .message = fmt::format("`{}` is missing {}", name, name_omitted(declared, reading, "argument")),
       .hints = {shown("it is declared as", wording::on_one_line(declaration.source->text(declaration.span))),
                 fmt::format("no argument is inferred or skipped: write `{} {}`", name, form)}});
  throw Rejected();
}

}  // namespace pi
