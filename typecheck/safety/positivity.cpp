#include "typecheck/safety/positivity.hpp"

#include <fmt/core.h>

#include <rebound/children.hpp>

#include "typecheck/engine/function.hpp"
#include "typecheck/engine/occurs.hpp"
#include "typecheck/report/display.hpp"
#include "typecheck/rules/telescopes.hpp"

namespace pi::safety {
namespace {

// A datatype's own occurrences become a variable, so that one search serves them and its parameters.

Term<N> abstracted_in(const Datatype& datatype, rebound::Index<N> self, const Term<N>& term);
constexpr auto abstracted = rebound::generic<abstracted_in>;

Term<N> abstracted_in(const Datatype& datatype, rebound::Index<N> self, const Term<N>& term) {
  if (term.is<Meta>()) return abstracted(datatype, self, solution_of(term.get<Meta>()));
  Term<N> result = rebound::map_scoped_children(term, [&](auto passed, const auto& child) {
    return abstracted(datatype, self.shifted(passed), child);
  });
  const auto* type = result.as<Data>();
  if (type == nullptr || type->datatype != &datatype) return result;
  return type->arguments.empty() ? Term<N>(Var<N>{self}) : Term<N>(Apply<N>{Var<N>{self}, type->arguments});
}

Telescope<N> abstracted_fields_in(const Datatype& datatype, rebound::Index<N> self,
                                  const Telescope<N>& fields) {
  rebound::check_stack();
  if (const auto* entry = fields.as<TelescopeSyntax::Declare>()) {
    auto rest = rebound::generic<abstracted_fields_in>(datatype, self.shifted(), entry->rest.body());
    return {TelescopeSyntax::Declare<N>{abstracted(datatype, self, entry->type),
                                        {entry->rest.pattern(), std::move(rest)}},
            fields.note()};
  }
  const auto* equation = fields.as<TelescopeSyntax::Equate>();
  if (equation == nullptr) return fields;
  return {TelescopeSyntax::Equate<N>{equation->left, abstracted(datatype, self, equation->right),
                                     abstracted_fields_in(datatype, self, equation->rest)},
          fields.note()};
}
constexpr auto abstracted_fields = rebound::generic<abstracted_fields_in>;

/// Looks for one variable in the telescopes of one datatype.
class OccurrenceSearch {
 public:
  /// `is_self` if the variable stands for the datatype, and is no parameter of it.
  OccurrenceSearch(Checker& checker, Positivity& positivity, const Datatype& datatype, Value variable,
                   bool is_self)
      : checker_(checker),
        evaluator_(checker.evaluator),
        positivity_(positivity),
        datatype_(datatype),
        variable_(std::move(variable)),
        is_self_(is_self) {}

  std::optional<BadOccurrence> take_result() { return std::move(result_); }

  /// `value_of(binder)` gives the variable of each entry.
  template <class ValueOf> void entries(TelescopeClosure telescope, bool are_fields, ValueOf value_of) {
    const Sequence<Span> spans = spans_of(telescope);
    auto span = spans.begin();
    const auto entry = [&](const Binder& binder, const Value& type) {
      field_ = *span++;
      if (are_fields) positive(type);
      if (!are_fields && is_self_) absent(type, "in the type of one of its own parameters");
      return value_of(binder);
    };
    walk(std::move(telescope), entry, [&](const Value& left, const Value& right) {
      field_ = *span++;
      for (const Value& side : {left, right}) absent(side, "in an equation");
    });
  }

  void fields(TelescopeClosure telescope) {
    entries(std::move(telescope), true,
            [&](const Binder& binder) { return evaluator_.fresh_variable(binder.name); });
  }

 private:
  static Sequence<Span> spans_of(const TelescopeClosure& telescope) {
    Sequence<Span> spans;
    telescope.open([&](const auto&, auto term) { rebound::generic<add_spans>(spans, term); });
    return spans;
  }

  static void add_spans(Sequence<Span>& spans, rebound::TermView<TelescopeSyntax, N> telescope) {
    rebound::check_stack();
    spans.push_back(telescope.note());
    if (const auto* entry = telescope.as<TelescopeSyntax::Declare>())
      rebound::generic<add_spans>(spans, entry->rest.body());
    if (const auto* equation = telescope.as<TelescopeSyntax::Equate>()) add_spans(spans, equation->rest);
  }

  bool mentions(const Value& value) {
    return any_variable(evaluator_, value, [&](const Value& part) { return part == variable_; });
  }

  void absent(const Value& value, std::string position, std::optional<Label> cause = {}) {
    if (result_ || !mentions(value) || reduced_without(evaluator_, variable_, value)) return;
    result_ = {std::move(position), {datatype_.location.source, field_}, {}, std::move(cause)};
    for (const auto& [folded, unfolded] : trail_) {
      const std::string before = show_briefly(checker_, {}, folded);
      const std::string after = show_briefly(checker_, {}, unfolded);
      if (before != after)
        result_->unfoldings.push_back(in_quotes(before) + " unfolds to " + in_quotes(after));
    }
  }

  void positive(const Value& type) {
    rebound::check_stack();
    if (result_ || seen_.contains(type.get()) || !mentions(type)) return;
    seen_.emplace(type.get(), type);
    trail_.emplace_back(type, evaluator_.force(type));
    positive_by_form(Value(trail_.back().second));
    trail_.pop_back();
  }

  void positive_by_form(const Value& type) {
    switch (type->kind) {
      case Kind::pi: {
        const FunctionType pi(type);
        absent(pi.domain(), "left of an arrow");
        return positive(pi.codomain(evaluator_.fresh_variable(pi.binder().name)));
      }
      case Kind::function:
        return positive(
            apply_later(type, evaluator_.fresh_variable(next_parameter(type->as<Function>()).name)));
      case Kind::datatype: return nested(datatype_of(type), type->as<Compound>().fields());
      case Kind::equality: return absent(type, "in an equality type");
      case Kind::variable: return;
      case Kind::stuck: return applied(type);
      default: return absent(type, "inside a value");
    }
  }

  void applied(const Value& type) {
    std::vector<Value> arguments;
    Value head = type;
    for (; head->kind == Kind::stuck && !head->as<Stuck>().term; head = Value(head->as<Stuck>().subject))
      arguments.insert(arguments.begin(), head->as<Stuck>().argument);
    if (head->kind == Kind::stuck) return absent(type, "under a `case` or a `subst` that is stuck");
    if (head == variable_ && is_self_) return nested(datatype_, arguments);
    for (const Value& argument : arguments) {
      if (mentions(argument))
        absent(argument, fmt::format("as an argument of {}, which could be any function",
                                     in_quotes(show_briefly(checker_, {}, head))));
    }
  }

  void nested(const Datatype& outer, std::span<const Value> arguments) {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (!mentions(arguments[i])) continue;
      const std::optional<BadOccurrence>& obstacle = positivity_.parameters_of(outer).at(i);
      if (!obstacle) {
        positive(arguments[i]);
        continue;
      }
      const std::string name = in_quotes(body_of(outer).pattern().binders.value[i].name.text());
      absent(arguments[i],
             fmt::format("in the parameter {} of {}, which is not positive", name, in_quotes(outer)),
             Label{obstacle->field, fmt::format("{} occurs {}", name, obstacle->position)});
    }
  }

  Checker& checker_;
  Evaluator& evaluator_;
  Positivity& positivity_;
  const Datatype& datatype_;
  Value variable_;
  bool is_self_;
  Span field_;
  std::vector<ValuePair> trail_;
  boost::unordered_flat_map<const Cell*, Value> seen_;
  std::optional<BadOccurrence> result_;
};

Values fresh_parameters(Evaluator& evaluator, const Datatype& datatype) {
  Values parameters;
  for (const Binder& binder : body_of(datatype).pattern().binders.value)
    parameters.push_back(evaluator.fresh_variable(binder.name));
  return parameters;
}

std::optional<BadOccurrence> own_occurrence(Checker& checker, Positivity& positivity,
                                            const Datatype& datatype) {
  Value self = checker.evaluator.fresh_variable(datatype.name);
  const Values parameters = fresh_parameters(checker.evaluator, datatype);
  const auto outer = Bindings<Z>().append(rebound::size_of<S<Z>>, [&](std::uint32_t) { return self; });
  const auto body = rebound::shift<Language>(body_of(datatype));
  const auto own_parameters = abstracted_fields(datatype, rebound::innermost<Z>, body.pattern().telescope);
  return body.open([&]<class P>(rebound::Size<P> size, const auto& constructors) {
    std::vector<Telescope<Plus<P, S<Z>>>> all_fields;
    all_fields.reserve(constructors.telescopes.size());
    for (const auto& fields : constructors.telescopes)
      all_fields.push_back(abstracted_fields(datatype, rebound::innermost<Z>.shifted(size), fields));
    OccurrenceSearch search(checker, positivity, datatype, self, true);
    auto next = parameters.begin();
    search.entries({outer, own_parameters}, false, [&](const Binder&) { return *next++; });
    const auto inner = outer.append(size, [&](std::uint32_t i) { return parameters[i]; });
    for (const auto& fields : all_fields) search.fields({inner, fields});
    return search.take_result();
  });
}

std::optional<BadOccurrence> parameter_occurrence(Checker& checker, Positivity& positivity,
                                                  const Datatype& datatype, std::size_t position) {
  const Values parameters = fresh_parameters(checker.evaluator, datatype);
  const Value type = make_with<Compound>(Kind::datatype, &datatype.shape, parameters.size(),
                                         [&](std::size_t i) { return parameters[i]; });
  OccurrenceSearch search(checker, positivity, datatype, parameters[position], false);
  auto next = parameters.begin();
  search.entries(parameters_of(datatype), false, [&](const Binder&) { return *next++; });
  for (const Constructor& constructor : datatype.constructors) search.fields(fields_of(type, constructor));
  return search.take_result();
}

Flaw behind_later_name(const Group& group, const Subject& subject) {
  const auto is_other_member = [&](const Mention& it) {
    return it.entity != subject.entity && std::ranges::count(group, it.entity, &Subject::entity) > 0;
  };
  const Mention& mention = *std::ranges::find_if(subject.mentions, is_other_member);
  const Entity& later = *mention.entity;
  const Location definition = is_value(later)
                                  ? Location{as_definition(later).defined_in, as_definition(later).defined_at}
                                  : later.location;
  return {subject.entity,
          Assumption::Kind::not_positive,
          {.code = Code::not_positive,
           .location = subject.location_of(mention),
           .message = fmt::format(
               "{} may occur in itself behind {}, which leads back to it through a later definition",
               in_quotes(*subject.entity), in_quotes(later)),
           .labels = {{definition, in_quotes(later) + " is defined here"}},
           .hints = {"define first what a datatype mentions; for mutual datatypes, use one with an index"}}};
}

}  // namespace

const std::vector<std::optional<BadOccurrence>>& Positivity::parameters_of(const Datatype& datatype) {
  const auto [entry, is_new] = parameters_.try_emplace(&datatype, datatype.shape.brackets.size());
  auto& obstacles = entry->second;
  // Each is taken to be positive in the datatype's own occurrences, until it is seen not to be.
  try {
    for (bool has_changed = is_new; std::exchange(has_changed, false);) {
      for (std::size_t i = 0; i < obstacles.size(); ++i) {
        if (obstacles[i]) continue;
        obstacles[i] = parameter_occurrence(checker_, *this, datatype, i);
        has_changed |= obstacles[i].has_value();
      }
    }
  } catch (...) {
    parameters_.erase(&datatype);
    throw;
  }
  return obstacles;
}

std::optional<Flaw> Positivity::check(const Group& group) {
  const Subject& subject =
      **std::ranges::find_if(group, [](const Subject* it) { return !is_value(*it->entity); });
  if (group.size() > 1) return behind_later_name(group, subject);
  const Datatype& datatype = as_datatype(*subject.entity);
  if (std::ranges::count(subject.mentions, &datatype, &Mention::entity) == 0) return std::nullopt;
  std::optional<BadOccurrence> found = own_occurrence(checker_, *this, datatype);
  if (!found) return std::nullopt;
  Diagnostic error{.code = Code::not_positive,
                   .location = found->field,
                   .message = fmt::format("{} is not strictly positive: it occurs {}", in_quotes(datatype),
                                          found->position),
                   .hints = std::move(found->unfoldings)};
  constexpr std::size_t most_unfoldings = 4;
  error.hints.resize(std::min(error.hints.size(), most_unfoldings));
  error.hints.emplace_back("a datatype that can consume its own values can loop without recursion");
  if (found->cause) error.labels = {std::move(*found->cause)};
  return Flaw{&datatype, Assumption::Kind::not_positive, std::move(error)};
}

}  // namespace pi::safety
