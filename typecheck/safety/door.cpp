#include "typecheck/safety/door.hpp"

#include "typecheck/engine/suspend.hpp"
#include "typecheck/safety/quotation.hpp"

namespace pi::safety {
namespace {

using Tree = std::optional<kernel::Value>;

/// Reads a value that holds only constructors and `Refl`. Nothing for any other, or if the budget refuses.
class TreeReader {
 public:
  explicit TreeReader(Evaluator& evaluator) : evaluator_(evaluator) {}

  Tree read(Value value) {
    if (rebound::stack_is_low() || !is_forced(value)) return std::nullopt;
    if (value->kind == Kind::refl) return kernel::Refl<Z>{};
    if (!Constructed::covers(*value)) return std::nullopt;
    if (value->count == 0 || value.is_unique()) return read_constructed(std::move(value));
    if (const auto known = shared_.find(value.get()); known != shared_.end()) return known->second.second;
    Tree tree = read_constructed(value);
    shared_.try_emplace(value.get(), value, tree);
    return tree;
  }

 private:
  bool is_forced(Value& value) { return evaluator_.budget().step() && evaluator_.force_in_place(value); }

  bool is_successor(const Value& value) const {
    return value->kind == Kind::constructor && value->count == 1 &&
           Constructed(*value).name() == known::succ &&
           !evaluator_.is_irrelevant(Constructed(*value).brackets(0));
  }

  Tree read_constructed(Value value) {
    if (value->kind == Kind::numeral) return kernel::Numeral<Z>{value->as<Number>().value};
    if (is_successor(value)) return read_successors(std::move(value));
    const Constructed built(*value);
    kernel::Construct<Z> tree{name_of(built.name()), {}};
    for (std::size_t i = 0; i < built.size(); ++i) {
      const bool is_irrelevant = evaluator_.is_irrelevant(built.brackets(i));
      Tree field = is_irrelevant ? kernel::Unproved<Z>{false} : read(built[i]);
      if (!field) return std::nullopt;
      tree.arguments.push_back(
          {std::move(*field), is_irrelevant ? kernel::Relevance::irrelevant : kernel::Relevance::relevant});
    }
    return tree;
  }

  /// A long number is counted, and not built.
  Tree read_successors(Value value) {
    std::uint64_t count = 0;
    for (; is_successor(value); ++count) {
      value = Constructed(*value)[0];
      if (!is_forced(value)) return std::nullopt;
    }
    Tree rest = read(std::move(value));
    if (!rest) return rest;
    const auto* built = rest->as<kernel::Construct>();
    if (built != nullptr && built->name == kernel::Name::zero && built->arguments.empty())
      return kernel::Numeral<Z>{count};
    const auto* number = rest->as<kernel::Numeral>();
    if (number != nullptr && number->value <= UINT64_MAX - count)
      return kernel::Numeral<Z>{number->value + count};
    for (; count > 0; --count) rest = kernel::Construct<Z>{kernel::Name::succ, {{std::move(*rest)}}};
    return rest;
  }

  Evaluator& evaluator_;
  boost::unordered_flat_map<const Cell*, std::pair<Value, Tree>> shared_;
};

/// False if a function of this type is seen to give a type or a function, after so many arguments.
bool may_give_tree(const kernel::Term<N>& type, std::size_t arguments) {
  const auto* pi = type.as<kernel::Pi>();
  if (pi == nullptr) return !type.is<kernel::Universe>();
  return arguments > 0 && rebound::generic<may_give_tree>(pi->codomain.body(), arguments - 1);
}

bool may_be_tree(const kernel::Value& call) {
  const auto* function = head_of(call).as<kernel::Global>();
  if (function == nullptr) return true;
  std::size_t arguments = 0;
  for (const kernel::Value* rest = &call; rest->is<kernel::Apply>();
       rest = &rest->get<kernel::Apply>().function)
    ++arguments;
  return rebound::generic<may_give_tree>(
      std::get<kernel::Definition>(function->use.declaration->content).type, arguments);
}

}  // namespace

void Door::expect(std::uint64_t steps) {
  constexpr std::uint64_t fewest_steps = 100'000;
  nodes_left_ = fewest_steps + steps;
  steps_left_ = checker_.options.recheck ? 0 : 2 * (fewest_steps + (4 * steps));
}

bool Door::may_take(kernel::Steps steps) {
  // The kernel takes several steps for a call, where the machine takes one.
  constexpr kernel::Steps for_one_step = 8;
  for (kernel::Steps taken = 0; taken < steps; taken += for_one_step) {
    if (!checker_.budget.step()) return false;
  }
  return true;
}

std::optional<kernel::Value> Door::evaluate(const kernel::Value& term, kernel::Equations& equations) {
  constexpr std::size_t always_quoted = 256;
  if (steps_left_ == 0 || !may_be_tree(term)) return std::nullopt;
  nodes_left_ = std::max(nodes_left_, always_quoted);
  std::optional<Term<Z>> closed = closed_term_of(term, equations, nodes_left_);
  if (!closed) return std::nullopt;
  // Values borrow their terms.
  const Term<Z>& kept = checker_.module->other_terms.emplace_back(erasure_.of(*closed));
  const std::uint64_t start = checker_.budget.steps();
  const Budget::Ration ration(checker_.budget, (steps_left_ + 1) / 2);
  Tree tree = TreeReader(checker_.evaluator).read(fold<Z>(Bindings<Z>(), kept));
  if (!tree) steps_left_ -= std::min(steps_left_, checker_.budget.steps() - start);
  return tree;
}

}  // namespace pi::safety
