#include "typecheck/engine/occurs.hpp"

#include <rebound/stack.hpp>

#include "typecheck/engine/congruence.hpp"
#include "typecheck/engine/flexible.hpp"
#include "typecheck/engine/unfolder.hpp"

namespace pi {
namespace {

/// Rebuilds a value from reduced parts. Each function gives null where the variable stays.
class Purge {
 public:
  /// `parts_left` bounds the work, since a value can mention a variable at every level of an endless
  /// unfolding.
  Purge(Evaluator& evaluator, Value variable, std::size_t& parts_left)
      : evaluator_(evaluator), variable_(std::move(variable)), parts_left_(parts_left) {}

  Value of(const Value& value) {
    rebound::check_stack();
    if (!mentions_variable(value)) return value;
    if (const auto found = done_.find(value.get()); found != done_.end()) return found->second.second;
    if (parts_left_ == 0 || is_costly(evaluator_, value)) return {};
    --parts_left_;
    Value result = rebuilt(evaluator_.force(value));
    done_.try_emplace(value.get(), value, result);
    return result;
  }

 private:
  bool mentions_variable(const Value& value) {
    return any_variable(evaluator_, value, [&](const Value& part) { return part == variable_; });
  }

  Value rebuilt(const Value& value) {
    switch (value->kind) {
      case Kind::constructor:
      case Kind::datatype:
      case Kind::equality: return compound(value->as<Compound>());
      case Kind::pi:
      case Kind::function: return binder(value);
      case Kind::stuck: return value->as<Stuck>().term ? binder(value) : application(value->as<Stuck>());
      default: return value == variable_ ? Value() : value;
    }
  }

  Value compound(Compound& value) {
    Values fields;
    for (const Value& field : value.fields()) {
      if (!fields.emplace_back(of(field))) return {};
    }
    return make_with<Compound>(value.kind, value.shape, fields.size(),
                               [&](std::size_t i) { return fields[i]; });
  }

  Value application(const Stuck& value) {
    Value function = of(value.subject);
    Value argument = function ? of(value.argument) : Value();
    return argument ? make_stuck_application(std::move(function), std::move(argument), value.brackets)
                    : Value();
  }

  /// A value that holds a closure. A stand-in takes the place of what the closure holds and cannot be purged,
  /// which changes nothing if the stand-in in turn reduces away under the binders.
  Value binder(const Value& value) {
    Sequence<Value> held;
    add_parts(*value, held);
    // An unknown has no binders to look under, and may yet use any of its arguments.
    const auto is_purgeable = [&](const Value& part) { return static_cast<bool>(of(part)); };
    if (use_in(*value) != nullptr && !std::ranges::all_of(held, is_purgeable)) {
      if (evaluator_.guessing == Evaluator::Guessing::forbidden) return {};
      evaluator_.guessing = Evaluator::Guessing::done;
    }
    const Value stand_in = evaluator_.fresh_variable({});
    const auto replaced = [&](const Value& part) {
      const Value purged = std::ranges::find(held, part) == held.end() ? part : of(part);
      return purged ? purged : stand_in;
    };
    const auto closure = [&](const Closure& text) {
      return text.open([&](const auto& env, auto term) { return Closure(env.map(replaced), term); });
    };
    Value result;
    if (value->kind == Kind::pi) {
      result = make<Closed>(Kind::pi, closure(value->as<Closed>().closure));
    } else if (value->kind == Kind::function) {
      auto& function = value->as<Function>();
      result = make_with<Function>(Kind::function, closure(function.lambda), function.count,
                                   [&](std::size_t i) { return replaced(function.arguments()[i]); });
    } else if (const Stuck& stuck = value->as<Stuck>(); stuck.term) {
      Value subject = of(stuck.subject);
      if (!subject) return {};
      result = make_stuck(std::move(subject), closure(*stuck.term));
    }
    Purge inside(evaluator_, stand_in, parts_left_);
    const auto is_purged = [&](const ValuePair& part) { return static_cast<bool>(inside.of(part.first)); };
    return std::ranges::all_of(parts_side_by_side(evaluator_, result, result), is_purged) ? result : Value();
  }

  Evaluator& evaluator_;
  Value variable_;
  std::size_t& parts_left_;
  boost::unordered_flat_map<const Cell*, ValuePair> done_;
};

}  // namespace

Value reduced_without(Evaluator& evaluator, const Value& variable, const Value& value) {
  std::size_t parts_left = 1000;
  return Purge(evaluator, variable, parts_left).of(value);
}

}  // namespace pi
