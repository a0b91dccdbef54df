#include "typecheck/report/errors.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "typecheck/report/display.hpp"
#include "typecheck/report/mismatch.hpp"
#include "typecheck/report/unlearned.hpp"
#include "typecheck/rules/telescopes.hpp"
#include "typecheck/slips/advice.hpp"
#include "typecheck/slips/omissions.hpp"
#include "typecheck/slips/trial.hpp"
#include "typecheck/slips/wording.hpp"

namespace pi::reject {
namespace {

/// Whether `span` is a place in `body` whose type is read off the signature: a parameter, or a result.
bool is_typed_by_signature(const named::Expr* body, Span span) {
  const auto holds = [&](const named::Expr* part) {
    return part->span.begin < span.end && span.begin < part->span.end;
  };
  while (span.begin > body->span.begin || span.end < body->span.end) {
    if (const auto* lambda = std::get_if<named::Lambda>(&body->form)) {
      if (!holds(lambda->body)) return true;
      body = lambda->body;
    } else if (const auto* let = std::get_if<named::Let>(&body->form)) {
      body = let->body;
    } else if (const auto* let_pair = std::get_if<named::LetPair>(&body->form)) {
      body = let_pair->body;
    } else if (const auto* subst = std::get_if<named::Subst>(&body->form)) {
      body = subst->body;
    } else if (const auto* choice = std::get_if<named::If>(&body->form)) {
      body = holds(choice->then_branch) ? choice->then_branch : choice->else_branch;
    } else if (const auto* match = std::get_if<named::Case>(&body->form)) {
      const auto branch = std::ranges::find_if(match->branches, holds, &named::Branch::body);
      if (branch == match->branches.end()) return false;
      body = branch->body;
    } else {
      return false;
    }
    if (!holds(body)) return false;
  }
  return true;
}

bool is_typed_by_signature(const named::Module& module, Span span) {
  const auto declaration = std::ranges::lower_bound(module.declarations, span.end, {},
                                                    [](const named::Declaration& it) { return it.span.end; });
  if (declaration == module.declarations.end()) return false;
  const auto* definition = std::get_if<named::Definition>(&declaration->form);
  return definition != nullptr && is_typed_by_signature(definition->body, span);
}

/// An error being put together.
template <class N> class Error {
 public:
  Error(const Context<N>& context, Code code, Span span)
      : checker_(*context->checker),
        is_cascade_(checker_.evaluator.met_earlier_error()),
        locals_(context->all()),
        diagnostic_{.code = code, .location = checker_.locate(span)} {}

  Error& with_locals(std::span<const Local> more) {
    locals_.insert(locals_.end(), more.begin(), more.end());
    return *this;
  }

  const Checker& checker() const { return checker_; }
  /// Whether a hint says that an enclosing case or subst has taught nothing.
  bool is_explained() const { return is_explained_; }

  std::string brief(const Value& value) const { return show_briefly(checker_, locals_, value); }

  /// A type as written, and what it unfolds to if that reads differently.
  std::string brief_type(const Value& type) const {
    const std::string written = brief(type);
    const std::string unfolded = brief(checker_.evaluator.force(type));
    return written == unfolded ? fmt::format("`{}`", written)
                               : fmt::format("`{}`, that is `{}`", written, unfolded);
  }

  Error& hint(std::string text) {
    diagnostic_.hints.push_back(std::move(text));
    return *this;
  }

  Error& label(Location location, std::string text) {
    const bool is_in_a_file = location.source && !location.source->name().starts_with("<built-in");
    if (is_in_a_file) diagnostic_.labels.push_back({std::move(location), std::move(text)});
    return *this;
  }

  /// Points to the signature of the definition at hand, if that is where the expected type comes from.
  Error& label_signature() {
    const Entity* declaring = checker_.declaring;
    if (declaring == nullptr || declaring->kind != Global::Kind::value) return *this;
    const Definition& definition = as_definition(*declaring);
    if (!definition.signature || !definition.type) return *this;
    if (!is_typed_by_signature(checker_.module->tree, diagnostic_.location.span)) return *this;
    return label({definition.location.source, definition.signature->note()},
                 fmt::format("`{}` is declared with this type", definition.name.text()));
  }

  Error& mismatch(const Value& expected, const Value& found, const Conversion::Difference& difference) {
    show_mismatch(checker_, locals_, {expected, found}, difference, diagnostic_);
    is_explained_ = explain_unlearned(
        checker_, locals_, std::array{expected, found, difference.left, difference.right}, diagnostic_);
    return *this;
  }

  Error& candidates(std::vector<std::string> all) {
    diagnostic_.candidates = std::move(all);
    return *this;
  }

  Error& follows_from_earlier_error() {
    is_cascade_ = true;
    return *this;
  }

  [[noreturn]] void raise(std::string message) {
    diagnostic_.message = std::move(message);
    checker_.has_failed_unlearned |= !checker_.unlearned.empty();
    checker_.report_fault(std::move(diagnostic_), is_cascade_ ? Fault::cascade : Fault::independent);
    throw Rejected();
  }

 private:
  Checker& checker_;
  bool is_cascade_;
  bool is_explained_ = false;
  std::vector<Local> locals_;
  Diagnostic diagnostic_;
};

using wording::counted;
using wording::listed;

std::string describe(const Shape& shape) {
  return shape.notation == Notation::pair ? "a pair" : fmt::format("`{}`", shape.name.text());
}

/// The fields of a constructor for which no type chooses a datatype: those of the latest that has it.
std::vector<Binder> fields_in_scope(const Checker& checker, const Shape& written) {
  const Namespace::Meaning* meaning = checker.module->globals.find(written.name);
  if (meaning == nullptr || meaning->datatypes.empty()) return {};
  const Datatype& datatype = as_datatype(*meaning->datatypes.back());
  if (datatype.state != Datatype::State::declared) return {};
  return field_names(datatype, *datatype.find(written.name));
}

[[noreturn]] void wrong_count(Error<N>& error, Span span, const Shape& written,
                              std::span<const Binder> declared, const Location& declaration, Use use) {
  const std::size_t given = written.brackets.size();
  if (error.checker().module->infers) {
    const auto plain = [](auto count) { return static_cast<std::size_t>(count); };
    error.label(declaration, "declared here")
        .raise(fmt::format(
            "`{}` takes {} without brackets, but has {}", written.name.text(),
            counted(plain(std::ranges::count(declared, Brackets::none, &Binder::brackets)), "argument"),
            std::ranges::count(written.brackets, Brackets::none)));
  }
  if (given < declared.size()) {
    error.hint(fmt::format("constructors and datatypes are always given all their arguments, as in `{}`",
                           advice::saturated(error.checker(), span, given, declared)));
  }
  if (given < declared.size() && use == Use::term) {
    error.hint(fmt::format("to pass it as a function, write `{}`",
                           advice::as_function(error.checker(), span, given, declared)));
  }
  error.label(declaration, "declared here")
      .raise(fmt::format("`{}` takes {}, but has {}", written.name.text(),
                         counted(declared.size(), "argument"), given == 0 ? "none" : std::to_string(given)));
}

/// The parameter that a value of `type` takes next, if that is a bracketed one.
std::optional<Binder> bracketed_parameter(const Context<N>& context, const Value& type) {
  const Value unfolded = context->checker->evaluator.force(type);
  if (unfolded->kind != Kind::pi || context->checker->module->infers) return std::nullopt;
  const Binder binder = FunctionType(unfolded).binder();
  return binder.brackets == Brackets::square ? std::optional(binder) : std::nullopt;
}

/// For a function type `found`. Types that differ in their brackets alone lack no argument.
bool has_same_domain(const Context<N>& context, const Value& expected, const Value& found) {
  Checker& checker = *context->checker;
  bool is_same = false;
  within_few_steps(checker, [&] {
    const Value left = checker.evaluator.force(expected);
    const Value right = checker.evaluator.force(found);
    is_same = left->kind == Kind::pi &&
              !checker.conversion.difference(FunctionType(left).domain(), FunctionType(right).domain());
  });
  return is_same;
}

std::string still_takes(const Binder& parameter) {
  return fmt::format("this is missing the bracketed argument `[{}]`: no argument is inferred",
                     parameter.name.text());
}

}  // namespace

void after_earlier_error(const Context<N>& context, Span span) {
  Error(context, Code::unknown_name, span)
      .follows_from_earlier_error()
      .raise("this rests on a declaration that has an error");
}

void type_mismatch(const Context<N>& context, Span span, const Value& expected, const Value& found,
                   const Conversion::Difference& difference) {
  Error error(context, Code::type_mismatch, span);
  const auto is_function_type = [&](const Value& type) {
    return context->checker->evaluator.force(type)->kind == Kind::pi;
  };
  const std::optional<Binder> omitted = bracketed_parameter(context, found);
  if (omitted && !bracketed_parameter(context, expected) && !has_same_domain(context, expected, found)) {
    error.hint(still_takes(*omitted));
  } else if (is_function_type(found) && !is_function_type(expected)) {
    error.hint("this is a function: is an argument missing?");
  }
  error.mismatch(expected, found, difference)
      .label_signature()
      .raise("this term does not have the expected type");
}

void not_equal(const Context<N>& context, Span span, const Value& left, const Value& right,
               const Conversion::Difference& difference) {
  Error error(context, Code::not_equal, span);
  const auto is_stuck = [](const Value& part) {
    return part && part->is_neutral() && part->kind != Kind::variable;
  };
  error.mismatch(left, right, difference);
  if (!difference.never_meet && !error.is_explained() &&
      (is_stuck(difference.left) || is_stuck(difference.right)))
    error.hint("where computing gets stuck, a `case` on a variable or a `subst` by a lemma may carry it on");
  error.label_signature().raise("`Refl` needs both sides to compute to the same thing");
}

void unproved_equation(const Context<N>& context, Span span, const Shape& owner, const Value& left,
                       const Value& right, const Conversion::Difference& difference) {
  Error error(context, Code::unproved_equation, span);
  if (owner.datatype != nullptr) {
    const Datatype& datatype = as_datatype(*owner.datatype);
    if (const Constructor* constructor = datatype.find(owner.name))
      error.label({datatype.location.source, constructor->span}, "declared here");
  }
  error.mismatch(left, right, difference)
      .raise(fmt::format("an equation of {} does not hold here", describe(owner)));
}

void cannot_infer(const Context<N>& context, const Term<N>& term) {
  Error error(context, Code::cannot_infer, term.note());
  const auto why = [&](const Global* only_datatype) {
    return only_datatype == nullptr ? std::string("no single datatype in scope has it")
                                    : fmt::format("`{}` has parameters", only_datatype->name.text());
  };
  const std::string what = term.match(
      [](const Lambda<N>&) -> std::string { return "a lambda"; },
      [](const Case<N>& it) -> std::string {
        return it.notation.value == Notation::pair ? "`let (x, y)`" : "a `case`";
      },
      [](const Subst<N>&) -> std::string { return "a `subst`"; },
      [](const Contra<N>&) -> std::string { return "a `contra`"; },
      [&](const Numeral<N>& it) { return fmt::format("this numeral: {}", why(it.only_datatype.value)); },
      [&](const Construct<N>& it) {
        return it.shape.notation == Notation::pair
                   ? "a pair"
                   : fmt::format("{}: {}", describe(it.shape), why(it.shape.datatype));
      },
      [&](const auto&) { return fmt::format("`{}`", context->checker->source->text(term.note())); });
  const Checker& checker = *context->checker;
  const Construct<N>* built = term.as<Construct>();
  const std::vector<Binder> fields =
      built == nullptr ? std::vector<Binder>() : fields_in_scope(checker, built->shape);
  if (built != nullptr && built->shape.notation == Notation::pair) {
    error.hint(fmt::format("say what it is: write `{}`", advice::annotated_pair(context, term)));
  } else {
    error.hint("say what it is, as in `(term : type)`, or give the definition a signature");
  }
  if (built != nullptr && built->arguments.size() < fields.size()) {
    error.hint(fmt::format("a constructor always takes all its arguments: as a function, it is `{}`",
                           advice::as_function(checker, term.note(), built->arguments.size(), fields)));
  }
  error.raise(fmt::format("cannot infer the type of {}", what));
}

void not_a_function(const Context<N>& context, const Apply<N>& call, const Argument<N>& extra,
                    const Value& type) {
  Error error(context, Code::not_a_function, extra.term.note());
  const auto taken = static_cast<std::size_t>(&extra - call.arguments.data());
  const Location head = context->checker->locate(call.head.note());
  if (taken == 0) {
    error.label(head, fmt::format("this has type {}", error.brief_type(type)))
        .raise("an argument is given to something that is not a function");
  }
  error.label(head, fmt::format("this takes {}", counted(taken, "argument")))
      .raise(fmt::format("too many arguments: the call before this one has type {}", error.brief_type(type)));
}

void unexpected_form(const Context<N>& context, Span span, std::string_view what, const Value& type) {
  Error error(context, Code::unexpected_form, span);
  error.label_signature().raise(
      fmt::format("{} cannot have the expected type {}", what, error.brief_type(type)));
}

void unexpected_constructor(const Context<N>& context, Span span, const Shape& written, const Value& type) {
  Error error(context, Code::unexpected_form, span);
  const Checker& checker = *context->checker;
  const Kind expected = context->checker->evaluator.force(type)->kind;
  const bool is_pair = written.notation == Notation::pair;
  if (is_pair && expected == Kind::universe) error.hint("the type of pairs is written `A * B`");
  if (const std::vector<Binder> fields = fields_in_scope(checker, written);
      expected == Kind::pi && written.brackets.size() < fields.size()) {
    error
        .hint(fmt::format("a constructor always takes all its arguments: write `{}`",
                          advice::as_function(checker, span, written.brackets.size(), fields)))
        .raise(fmt::format("the constructor {} is not a function, and one of type {} is expected",
                           describe(written), error.brief_type(type)));
  }
  error.label_signature().raise(fmt::format("{} cannot have the expected type {}",
                                            is_pair ? "a pair" : "the constructor " + describe(written),
                                            error.brief_type(type)));
}

void extra_parameter(const Context<N>& context, std::span<const Local> earlier, const Binder& binder,
                     const Value& type) {
  Error error(context, Code::unexpected_form, binder.span);
  error.with_locals(earlier);
  const Value unfolded = context->checker->evaluator.force(type);
  if (unfolded->kind == Kind::datatype && datatype_of(unfolded).name == known::sigma)
    error.hint("`A -> B * C` means `(A -> B) * C`; a function that gives a pair has type `A -> (B * C)`");
  error.label_signature().raise(
      fmt::format("the lambda takes `{}`, but what is expected here is not a function: it has type {}",
                  binder.name.text(), error.brief_type(type)));
}

void wrong_constructor(const Context<N>& context, Span span, const Shape& written, const Value& type) {
  Error error(context, Code::wrong_constructor, span);
  const Namespace::Meaning* meaning = context->checker->module->globals.find(written.name);
  if (meaning == nullptr || meaning->datatypes.empty()) error.follows_from_earlier_error();
  const Datatype& datatype = datatype_of(type);
  std::vector<std::string> names;
  names.reserve(datatype.constructors.size());
  for (const Constructor& constructor : datatype.constructors)
    names.emplace_back(constructor.shape.name.text());
  error
      .hint(names.empty() ? fmt::format("`{}` has no constructors", datatype.name.text())
                          : fmt::format("`{}` has {}", datatype.name.text(), listed(names)))
      .raise(fmt::format("{} is not a constructor of `{}`", describe(written), error.brief(type)));
}

void not_a_number(const Context<N>& context, Span span, const Value& type) {
  Error error(context, Code::unexpected_form, span);
  error.hint("a numeral stands for `Succ (... Zero)`, where `Succ` has one field and `Zero` has none")
      .raise(fmt::format("a numeral cannot have the expected type {}", error.brief_type(type)));
}

void unfinished_datatype(const Context<N>& context, Span span, const Datatype& datatype) {
  if (datatype.state == Datatype::State::failed) after_earlier_error(context, span);
  Error(context, Code::wrong_constructor, span)
      .raise(fmt::format("the constructors of `{}` cannot be used in its own declaration",
                         datatype.name.text()));
}

void argument_count(const Context<N>& context, Span span, const Shape& written, const Datatype& datatype) {
  const std::vector<Binder>& parameters = body_of(datatype).pattern().binders.value;
  const std::string_view text = datatype.location.source->text(datatype.span);
  const std::size_t header_size = std::min(text.find(" where"), text.size());
  const Span header{datatype.span.begin, datatype.span.begin + static_cast<std::uint32_t>(header_size)};
  reject_omissions(context, span, written, parameters, {datatype.location.source, header});
  Error error(context, Code::argument_count, span);
  wrong_count(error, span, written, parameters, datatype.location, Use::term);
}

void argument_count(const Context<N>& context, Span span, const Shape& written, const Datatype& datatype,
                    const Constructor& constructor, Use use) {
  const std::vector<Binder> fields = field_names(datatype, constructor);
  reject_omissions(context, span, written, fields, {datatype.location.source, constructor.span});
  Error error(context, Code::argument_count, span);
  const std::size_t given = written.brackets.size();
  if (given > fields.size() && given <= fields.size() + datatype.shape.brackets.size() &&
      written.brackets.front() == Brackets::square) {
    error.hint(fmt::format("a constructor takes only its fields, and not the parameters of `{}`",
                           datatype.name.text()));
  } else if (given > fields.size() && !fields.empty()) {
    error.hint("an argument that has arguments of its own goes in parentheses");
  }
  wrong_count(error, span, written, fields, {datatype.location.source, constructor.name_span}, use);
}

void not_an_equation(const Context<N>& context, Span span, const Value& type) {
  Error error(context, Code::not_an_equation, span);
  if (const std::optional<Binder> omitted = bracketed_parameter(context, type))
    error.hint(still_takes(*omitted));
  error.raise(
      fmt::format("a proof of an equation is needed here, but this has type {}", error.brief_type(type)));
}

void no_contradiction(const Context<N>& context, Span span, const Value& left, const Value& right) {
  Error error(context, Code::no_contradiction, span);
  if (Constructed::covers(*left) && Constructed::covers(*right)) {
    error.hint(fmt::format("both sides start with `{}`: first derive an equation between their arguments",
                           Constructed(*left).name().text()));
  }
  error.raise(fmt::format("`contra` needs two different constructors, but this proves `{} = {}`",
                          error.brief(left), error.brief(right)));
}

void not_a_datatype(const Context<N>& context, Span span, const Value& type) {
  Error error(context, Code::not_a_datatype, span);
  const Kind kind = context->checker->evaluator.force(type)->kind;
  const Source& source = *context->checker->source;
  if (kind == Kind::equality)
    error.hint("a proof `p` of an equation is used with `subst ... by p`, or `contra p`");
  if (kind == Kind::universe && source.text(span).find('=') != std::string_view::npos)
    error.hint("`a = b` is a type, and not a `Bool`: compare with a function, such as `nat_eq a b`");
  if (const std::optional<Binder> omitted = bracketed_parameter(context, type))
    error.hint(still_takes(*omitted));
  error.raise(fmt::format("only a datatype can be matched on, but this has type {}", error.brief_type(type)));
}

void not_a_condition(const Context<N>& context, Span span, const Value& type) {
  Error error(context, Code::type_mismatch, span);
  error.raise(
      fmt::format("the condition of an `if` is a `Bool`, but this has type {}", error.brief_type(type)));
}

void impossible_branch(const Context<N>& context, std::span<const Local> bound, const Pattern& pattern,
                       const std::pair<Value, Value>& clash) {
  Error error(context, Code::impossible_branch, pattern.span);
  error.with_locals(bound).hint("remove the branch");
  error.raise(fmt::format("`{}` cannot occur here: it would need `{} = {}`", pattern.shape.name.text(),
                          error.brief(clash.first), error.brief(clash.second)));
}

void missing_branches(const Context<N>& context, const Case<N>& term, Span span,
                      std::vector<std::string> patterns) {
  const std::string message = fmt::format("there is no branch for {}", listed(patterns));
  Error(context, Code::missing_branch, {span.begin, term.scrutinee.note().end})
      .candidates(std::move(patterns))
      .raise(message);
}

void nested_pattern(const Context<N>& context, Span span) {
  Error(context, Code::nested_pattern, span)
      .hint("bind a variable here, and match on it in a `case` of its own")
      .raise("--flat-patterns allows only variables inside a pattern");
}

void bracket_mismatch(const Context<N>& context, Span span, Brackets wanted) {
  Error error(context, Code::bracket_mismatch, span);
  if (context->checker->module->infers)
    error.hint("brackets mark what may be left out")
        .raise("this parameter is not bracketed, so it takes no square brackets");
  if (wanted == Brackets::none) error.raise("this place is relevant, so it takes no square brackets");
  error.hint("add the brackets, or the bracketed one that is missing before this: none is ever inferred")
      .raise("this place is irrelevant, so it takes square brackets");
}

void unknown_label(const Context<N>& context, const Labelled<N>& argument, std::span<const Symbol> others) {
  std::vector<std::string> names;
  for (const Symbol name : others) names.emplace_back(name.text());
  Error(context, Code::unknown_label, argument.label_span.value)
      .hint(names.empty() ? "none comes next: they are given in the order of the type, and go by its names"
                          : fmt::format("the type has {} here", listed(names)))
      .raise(fmt::format("there is no bracketed parameter `{}` here", argument.label.text()));
}

void irrelevant_use(const Context<N>& context, Span span, const Local& local) {
  Error(context, Code::irrelevant_use, span)
      .label(context->checker->locate(local.binder.span), "bound in square brackets here")
      .hint("it may be used in an annotation, and in an argument in square brackets")
      .raise(fmt::format("`{}` is irrelevant, but is needed here at run time", local.binder.name.text()));
}

void irrelevant_match(const Context<N>& context, Span span) {
  Error(context, Code::irrelevant_use, span).raise("an irrelevant field cannot be matched on");
}

void unapplied_type_builder(const Context<N>& context, Span span, const Definition& definition,
                            std::size_t arguments) {
  Error(context, Code::irrelevant_use, span)
      .label(definition.location, "take the square brackets off its parameters to lift this")
      .raise(fmt::format("`{}` builds a type from a bracketed argument, so it must be given {} here",
                         definition.name.text(), counted(arguments, "argument")));
}

}  // namespace pi::reject
