#include "typecheck/kernel/positivity.hpp"

#include "typecheck/kernel/datatypes.hpp"
#include "typecheck/kernel/occurrence.hpp"
#include "typecheck/kernel/parts.hpp"
#include "typecheck/kernel/reduction.hpp"

namespace pi::kernel {
namespace {

using Position = BadOccurrence::Position;

/// A function and its arguments, first to last.
struct Application {
  explicit Application(const Value& term) : head(head_of(term)) {
    for (const Value* rest = &term; rest->is<Apply>(); rest = &rest->get<Apply>().function)
      arguments.push_back(rest->get<Apply>().argument);
    std::ranges::reverse(arguments);
  }

  Value whole() const {
    Value term = head;
    for (const Argument<Z>& argument : arguments) term = Apply<Z>{term, argument};
    return term;
  }

  Value head;
  Arguments<Z> arguments;
};

/// Looks for a target, which is a datatype or one of its parameters, in the telescopes of that datatype.
class Search {
 public:
  Search(Engine& engine, Positivity& positivity, const Declaration& datatype, Target is_target)
      : engine_(engine), positivity_(positivity), is_target_(std::move(is_target)), site_{&datatype} {}

  enum class Entries : std::uint8_t { parameters, parameters_without_target, fields };

  /// `variables` has one for each entry, or else gets them.
  void in_telescope(Telescope<Z> rest, Entries entries, Values& variables) {
    for (std::size_t next = 0; !rest.is<TelescopeSyntax::End>();) {
      site_.place = rest.note();
      if (const auto* equation = rest.as<TelescopeSyntax::Equate>()) {
        for (const Value& side : {equation->left, equation->right})
          require_absent(side, Position::in_equation);
        rest = Telescope<Z>(equation->rest);
        continue;
      }
      const auto& [type, after] = rest.get<TelescopeSyntax::Declare>();
      if (entries == Entries::fields) require_positive(type);
      if (entries == Entries::parameters_without_target) require_absent(type, Position::in_own_parameter);
      if (next == variables.size()) variables.push_back(engine_.new_variable(after.pattern().name.name));
      rest = instantiate(after, variables[next++]);
    }
  }

  void in_constructors(const Datatype& datatype, const Values& parameters) {
    for (const Constructor& constructor : datatype.constructors) {
      Values fields;
      in_telescope(instantiate(constructor.fields, parameters), Entries::fields, fields);
    }
  }

  Polarity result;

 private:
  /// A call of a type function, in whose unfolding the search is.
  struct OpenCall {
    Application call;
    std::vector<bool> is_general;  ///< for each argument: whether it stands for any without the target
    unsigned open_cases;
  };

  bool is_in(const Value& term) { return mentions(engine_, term, is_target_); }

  void require_absent(const Value& term, BadOccurrence occurrence) {
    const auto stays = [&] { return depends_on(engine_, term, is_target_); };
    if (result.obstacle || !is_in(term) || !engine_.spending(64 * Engine::first_allowance, stays)) return;
    occurrence.site = site_;
    occurrence.unfoldings = unfoldings_;
    result = {true, std::make_shared<const BadOccurrence>(std::move(occurrence))};
  }
  void require_absent(const Value& term, Position position) { require_absent(term, {.position = position}); }

  void require_positive(const Value& type) {
    rebound::check_stack();
    if (result.obstacle || !is_in(type) || !seen_.emplace(type.identity(), type).second) return;
    if (const std::optional<Value> inside = type.is<Local>() || type.is<Let>() || type.is<Annotation>()
                                                ? contract(engine_, type)
                                                : std::nullopt)
      return require_positive(*inside);
    if (!head_of(type).is<Global>()) return require_positive_head(type);
    OpenCall open{Application(type), {}, open_cases_};
    if (comes_round(open)) return;
    open_calls_.push_back(std::move(open));
    require_positive_head(open_calls_.back().call.whole());
    open_calls_.pop_back();
  }

  /// Under a stuck case, `El (Sum a b) X` unfolds to `El a X`, and so on for ever. The arguments that change
  /// are made general, and then a call that comes round again is positive by induction on its evaluation.
  bool comes_round(OpenCall& next) {
    Arguments<Z>& arguments = next.call.arguments;
    next.is_general.assign(arguments.size(), false);
    const auto earlier =
        std::ranges::find_if(open_calls_.rbegin(), open_calls_.rend(), [&](const OpenCall& it) {
          return it.open_cases < open_cases_ && have_one_shape(it.call.head, next.call.head) &&
                 it.call.arguments.size() == arguments.size();
        });
    if (earlier == open_calls_.rend()) return false;
    bool is_instance = true;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const bool is_same = are_identical(engine_, arguments[i].term, earlier->call.arguments[i].term);
      next.is_general[i] = (earlier->is_general[i] || !is_same) && !is_in(arguments[i].term);
      is_instance = is_instance && (is_same || (earlier->is_general[i] && next.is_general[i]));
      if (next.is_general[i]) arguments[i].term = engine_.new_variable(Name::none);
    }
    return is_instance;
  }

  void require_positive_head(const Value& type) {
    const Value head = evaluate(engine_, type);
    unfoldings_.emplace_back(type, head);
    const Parts parts = Opener(engine_).parts_of(head);
    result.is_used |= is_target_(head);
    switch (head.form()) {
      case form<Pi>: require_absent(parts.front().term, Position::left_of_arrow); [[fallthrough]];
      case form<Lambda>: require_positive(parts.back().term); break;
      case form<Local>: break;
      case form<Data>: in_parameters(head); break;
      case form<Case>: in_branches(head, parts); break;
      case form<Apply>: in_application(head.get<Apply>()); break;
      case form<Equality>: require_absent(head, Position::in_equality_type); break;
      default: require_absent(head, is_canonical(head) ? Position::in_value : Position::in_stuck_term);
    }
    unfoldings_.pop_back();
  }

  void in_branches(const Value& stuck, const Parts& parts) {
    constexpr unsigned deepest = 64;
    if (open_cases_ == deepest) return require_absent(stuck, Position::in_stuck_term);
    require_absent(parts.front().term, Position::in_stuck_term);
    const Temporarily inside(open_cases_, open_cases_ + 1);
    for (std::size_t i = 1; i < parts.size(); ++i) require_positive(parts[i].term);
  }

  /// The function is stuck, and may yet do anything with its argument.
  void in_application(const Apply<Z>& call) {
    require_positive(call.function);
    const Value function = head_of(evaluate(engine_, call.function));
    require_absent(call.argument.term, {.position = Position::argument_of_unknown, .around = function});
  }

  void in_parameters(const Value& type) {
    const Data<Z>& data = type.get<Data>();
    const std::vector<Parameter> names = rebound::declared_names(datatype_of(data).parameters);
    for (std::size_t i = 0; i < data.arguments.size(); ++i) {
      if (!is_in(data.arguments[i].term)) continue;
      const auto [is_used, obstacle] = positivity_.parameters_of(*data.use.declaration).at(i);
      if (obstacle)
        require_absent(data.arguments[i].term,
                       {{}, Position::in_mixed_parameter, type, names[i].name, obstacle});
      if (!obstacle && is_used) require_positive(data.arguments[i].term);
    }
  }

  Engine& engine_;
  Positivity& positivity_;
  Target is_target_;
  Site site_;
  std::vector<std::pair<Value, Value>> unfoldings_;
  std::vector<OpenCall> open_calls_;
  unsigned open_cases_ = 0;
  boost::unordered_flat_map<const void*, Value> seen_;
};

Polarity polarity_of(Engine& engine, Positivity& positivity, const Declaration& declaration,
                     std::size_t position) {
  const auto& datatype = std::get<Datatype>(declaration.content);
  Values parameters;
  for (const Parameter& it : rebound::declared_names(datatype.parameters))
    parameters.push_back(engine.new_variable(it.name));
  Search search(engine, positivity, declaration,
                [&](const Value& term) { return are_one(term, parameters[position]); });
  search.in_telescope(datatype.parameters, Search::Entries::parameters, parameters);
  search.in_constructors(datatype, parameters);
  return search.result;
}

}  // namespace

const std::vector<Polarity>& Positivity::parameters_of(const Declaration& datatype) {
  const std::size_t count = rebound::bound_count(std::get<Datatype>(datatype.content).parameters);
  const auto [entry, is_new] = parameters_.try_emplace(&datatype, count);
  std::vector<Polarity>& polarities = entry->second;
  // In the datatype's own occurrences each is taken to be unused, then positive, until it is seen not to be.
  try {
    for (bool has_changed = is_new; std::exchange(has_changed, false);) {
      for (std::size_t i = 0; i < count; ++i) {
        if (polarities[i].obstacle) continue;
        const Polarity found = polarity_of(engine_, *this, datatype, i);
        if (!found.obstacle && (polarities[i].is_used || !found.is_used)) continue;
        polarities[i] = found;
        has_changed = true;
      }
    }
  } catch (...) {
    parameters_.erase(&datatype);
    throw;
  }
  return polarities;
}

std::optional<BadOccurrence> Positivity::check(const Declaration& declaration) {
  const auto& datatype = std::get<Datatype>(declaration.content);
  Search search(engine_, *this, declaration, [&](const Value& term) {
    return term.is<Data>() && term.get<Data>().use.declaration == &declaration;
  });
  Values parameters;
  search.in_telescope(datatype.parameters, Search::Entries::parameters_without_target, parameters);
  search.in_constructors(datatype, parameters);
  return search.result.obstacle ? std::optional(*search.result.obstacle) : std::nullopt;
}

}  // namespace pi::kernel
