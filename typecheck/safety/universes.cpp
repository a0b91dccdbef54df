#include "typecheck/safety/universes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "typecheck/safety/components.hpp"

namespace pi::safety {
namespace {

using Demand = Universes::Demand;

/// With more levels than this, a scheme shares those that can be equal. A chain of definitions could
/// otherwise double them at each link.
constexpr std::size_t most_levels_apart = 128;
constexpr std::uint32_t none = UINT32_MAX;

std::uint32_t number(Universe level) { return static_cast<std::uint32_t>(level); }

/// The demands between classes of levels that must be equal. Each leads to a lower number, or to its own.
class Order {
 public:
  Order(std::size_t levels, const std::vector<Demand>& demands) : demands_(demands) {
    std::vector<Arrow> arrows;
    arrows.reserve(demands.size());
    for (const Demand& it : demands) arrows.emplace_back(number(it.lower), number(it.upper));
    classes_ = components_of(levels, arrows);
    first_.assign(classes_.count, none);
    next_.resize(demands.size());
    for (std::uint32_t i = 0; i < demands.size(); ++i)
      next_[i] = std::exchange(first_[class_of(demands[i].lower)], i);
  }

  std::uint32_t size() const { return classes_.count; }
  std::uint32_t class_of(Universe level) const { return classes_.number[number(level)]; }

  template <class Visit> void for_each_above(std::uint32_t lower, Visit visit) const {
    for (std::uint32_t i = first_[lower]; i != none; i = next_[i]) visit(demands_[i]);
  }

  const Demand* contradiction() const {
    const auto found = std::ranges::find_if(
        demands_, [&](const Demand& it) { return it.is_strict && class_of(it.lower) == class_of(it.upper); });
    return found == demands_.end() ? nullptr : &*found;
  }

  /// The least level of each class.
  std::vector<std::uint32_t> heights() const {
    std::vector<std::uint32_t> heights(size());
    for (std::uint32_t lower = size(); lower-- > 0;) {
      for_each_above(lower, [&](const Demand& it) {
        std::uint32_t& upper = heights[class_of(it.upper)];
        upper = std::max(upper, heights[lower] + (it.is_strict ? 1 : 0));
      });
    }
    return heights;
  }

 private:
  const std::vector<Demand>& demands_;
  Components classes_;
  std::vector<std::uint32_t> first_, next_;  ///< a list of demands for each class
};

// The message

/// A shortest cycle that starts with `strict`.
std::vector<const Demand*> cycle_through(const Demand& strict, std::size_t levels,
                                         const std::vector<Demand>& demands) {
  std::vector<std::vector<const Demand*>> above(levels);
  for (const Demand& it : demands) above[number(it.lower)].push_back(&it);
  std::vector<const Demand*> reached_by(levels);
  reached_by[number(strict.upper)] = &strict;
  std::vector<Universe> queue{strict.upper};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const Demand* it : above[number(queue[next])]) {
      if (reached_by[number(it->upper)] != nullptr) continue;
      reached_by[number(it->upper)] = it;
      queue.push_back(it->upper);
    }
  }
  std::vector<const Demand*> cycle{reached_by[number(strict.lower)]};
  while (cycle.back() != &strict) cycle.push_back(reached_by[number(cycle.back()->lower)]);
  std::ranges::reverse(cycle);
  return cycle;
}

/// A level that has a place, and how it stands to the next one.
struct Link {
  Origin origin;
  bool is_strict;
};

std::vector<Link> links_of(const std::vector<const Demand*>& cycle, const std::vector<Origin>& origins) {
  std::vector<Link> links;
  for (const Demand* it : cycle) {
    const Origin& origin = origins[number(it->lower)];
    const bool is_repeated = !links.empty() && links.back().origin == origin && !links.back().is_strict;
    if (origin.text != nullptr && !is_repeated) links.push_back({origin, false});
    if (!links.empty()) links.back().is_strict |= it->is_strict;
  }
  if (links.size() > 1 && !links.back().is_strict && links.back().origin == links.front().origin)
    links.pop_back();
  return links;
}

Flaw flaw_of(const std::vector<const Demand*>& cycle, const std::vector<Origin>& origins) {
  constexpr std::size_t most_links = 4;
  const Demand& last = **std::ranges::max_element(cycle);
  Diagnostic error{
      .code = Code::universe_cycle,
      .location = last.text->at(last.span),
      .message = fmt::format("{} has no universe levels: here a `Type` would have to contain itself",
                             in_quotes(*last.text->entity))};
  const std::vector<Link> links = links_of(cycle, origins);
  for (std::size_t i = 0; i < std::min(links.size(), most_links); ++i) {
    const auto& [text, span, is_datatype] = links[i].origin;
    const std::string next = links.size() == 1 ? "itself" : fmt::format("({})", (i + 1) % links.size() + 1);
    error.labels.push_back(
        {text->at(span),
         fmt::format("({}) {} {} must be {} {}", i + 1, is_datatype ? "the universe of" : "this `Type` in",
                     in_quotes(*text->entity), links[i].is_strict ? "smaller than" : "no larger than",
                     next)});
  }
  if (links.size() > most_links) error.hints.emplace_back("and so on, back to (1)");
  error.hints.emplace_back(
      "a type that stores or quantifies over the types of a universe is in a larger one");
  return {last.text->entity, Assumption::Kind::universe_cycle, std::move(error)};
}

// The scheme

/// For each class, its level in the scheme if a slot has it.
std::vector<std::uint32_t> number_slots(const Order& order, const Scheme& scheme, std::uint32_t& count) {
  std::vector<std::uint32_t> numbers(order.size(), none);
  count = 0;
  for (const Scheme::Slot& slot : scheme.slots) {
    for (const Universe level : slot.instance.levels) {
      if (std::uint32_t& it = numbers[order.class_of(level)]; it == none) it = count++;
    }
  }
  return numbers;
}

/// The constraints between the levels of slots that follow from those through all others.
std::vector<Constraint> project(Budget& budget, const Order& order,
                                const std::vector<std::uint32_t>& numbers) {
  struct Visit {
    std::uint32_t start = none;
    bool is_strict = false;
  };
  std::vector<Constraint> constraints;
  std::vector<Visit> visits(order.size());
  std::vector<std::uint32_t> pending;
  std::vector<std::uint32_t> reached;
  for (std::uint32_t start = 0; start < order.size(); ++start) {
    if (numbers[start] == none) continue;
    visits[start] = {start, false};
    for (pending = {start}; !pending.empty();) {
      const std::uint32_t lower = pending.back();
      pending.pop_back();
      order.for_each_above(lower, [&](const Demand& it) {
        budget.step_or_throw();
        const std::uint32_t upper = order.class_of(it.upper);
        const bool is_strict = visits[lower].is_strict || it.is_strict;
        const bool is_new = visits[upper].start != start;
        if (!is_new && (visits[upper].is_strict || !is_strict)) return;
        visits[upper] = {start, is_strict};
        if (numbers[upper] == none) pending.push_back(upper);
        if (numbers[upper] != none && is_new) reached.push_back(upper);
      });
    }
    for (const std::uint32_t upper : reached)
      constraints.push_back({Universe{numbers[start]}, Universe{numbers[upper]}, visits[upper].is_strict});
    reached.clear();
  }
  return constraints;
}

/// Levels of one height can be equal. Those that are written in a signature stay apart.
std::vector<std::pair<Universe, Universe>> levels_to_share(const Order& order, const Scheme& scheme) {
  const std::vector<std::uint32_t> heights = order.heights();
  std::vector<bool> is_done(order.size());
  for (const Scheme::Slot& slot : scheme.slots) {
    if (slot.is_in_signature) is_done[order.class_of(slot.instance.levels.front())] = true;
  }
  boost::unordered_flat_map<std::uint32_t, Universe> first_of_height;
  std::vector<std::pair<Universe, Universe>> pairs;
  for (const Scheme::Slot& slot : scheme.slots) {
    for (const Universe level : slot.instance.levels) {
      if (is_done[order.class_of(level)]) continue;
      is_done[order.class_of(level)] = true;
      pairs.emplace_back(first_of_height.try_emplace(heights[order.class_of(level)], level).first->second,
                         level);
    }
  }
  return pairs;
}

}  // namespace

Universe Universes::fresh(const Origin& origin) {
  budget_.step_or_throw();
  origins_.push_back(origin);
  return Universe{static_cast<std::uint32_t>(origins_.size() - 1)};
}

Instance Universes::instantiate(const Scheme& scheme) {
  Instance instance{&scheme};
  for (const Origin& origin : scheme.origins) instance.levels.push_back(fresh(origin));
  for (const auto& [lower, upper, is_strict] : scheme.constraints) {
    budget_.step_or_throw();
    require({instance.levels[number(lower)], instance.levels[number(upper)], is_strict});
  }
  return instance;
}

void Universes::require_equal(Universe a, Universe b) {
  if (a == b) return;
  require({a, b, false});
  require({b, a, false});
}

std::optional<Flaw> Universes::generalise(Scheme& scheme) {
  if (scheme.slots.empty() && std::ranges::none_of(demands_, &Demand::is_strict)) return std::nullopt;
  std::optional<Order> order(std::in_place, origins_.size(), demands_);
  std::optional<Flaw> flaw;
  if (const Demand* strict = order->contradiction()) {
    flaw = flaw_of(cycle_through(*strict, origins_.size(), demands_), origins_);
    demands_.clear();
    order.emplace(origins_.size(), demands_);
  }
  std::uint32_t count = 0;
  std::vector<std::uint32_t> numbers = number_slots(*order, scheme, count);
  if (count > most_levels_apart) {
    for (const auto& [a, b] : levels_to_share(*order, scheme)) require_equal(a, b);
    numbers = number_slots(order.emplace(origins_.size(), demands_), scheme, count);
  }
  scheme.constraints = project(budget_, *order, numbers);
  scheme.origins.resize(count);
  for (Scheme::Slot& slot : scheme.slots) {
    for (Universe& level : slot.instance.levels) {
      const std::uint32_t own = numbers[order->class_of(level)];
      if (scheme.origins[own].text == nullptr) scheme.origins[own] = origins_[number(level)];
      level = Universe{own};
    }
  }
  return flaw;
}

}  // namespace pi::safety
