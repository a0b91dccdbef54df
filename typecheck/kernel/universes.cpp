#include "typecheck/kernel/universes.hpp"

#include <algorithm>

#include "typecheck/kernel/components.hpp"

namespace pi::kernel {
namespace {

using Demand = Universes::Demand;
using Numbers = std::vector<std::uint32_t>;

/// With more levels than this, a scheme shares those that can be equal. A chain of definitions could
/// otherwise double them at each link.
constexpr std::size_t most_levels_apart = 128;
constexpr std::uint32_t none = UINT32_MAX;

/// The demands between classes of levels that must be equal. Each leads to a lower number, or to its own.
class Order {
 public:
  Order(std::size_t levels, const std::vector<Demand>& demands) : demands_(demands) {
    std::vector<Arrow> arrows;
    arrows.reserve(demands.size());
    for (const Demand& it : demands) arrows.emplace_back(it.lower, it.upper);
    classes_ = components_of(levels, arrows);
    first_.assign(classes_.count, none);
    next_.resize(demands.size());
    for (std::uint32_t i = 0; i < demands.size(); ++i)
      next_[i] = std::exchange(first_[class_of(demands[i].lower)], i);
  }

  std::uint32_t size() const { return classes_.count; }
  std::uint32_t class_of(std::uint32_t level) const { return classes_.number[level]; }

  template <class Visit> void for_each_above(std::uint32_t lower, Visit visit) const {
    for (std::uint32_t i = first_[lower]; i != none; i = next_[i]) visit(demands_[i]);
  }

  /// The levels can be chosen unless some class must be below itself.
  const Demand* contradiction() const {
    const auto found = std::ranges::find_if(
        demands_, [&](const Demand& it) { return it.is_strict && class_of(it.lower) == class_of(it.upper); });
    return found == demands_.end() ? nullptr : &*found;
  }

  /// The least level of each class.
  Numbers heights() const {
    Numbers heights(size());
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
  Numbers first_, next_;  ///< a list of demands for each class
};

/// A shortest cycle that starts with `strict`. It is blamed on its latest demand.
UniverseCycle cycle_through(const Demand& strict, const std::vector<LevelOrigin>& origins,
                            const std::vector<Demand>& demands) {
  std::vector<std::vector<const Demand*>> above(origins.size());
  for (const Demand& it : demands) above[it.lower].push_back(&it);
  std::vector<const Demand*> reached_by(origins.size());
  reached_by[strict.upper] = &strict;
  Numbers queue{strict.upper};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const Demand* it : above[queue[next]]) {
      if (reached_by[it->upper] != nullptr) continue;
      reached_by[it->upper] = it;
      queue.push_back(it->upper);
    }
  }
  std::vector<const Demand*> path{reached_by[strict.lower]};
  while (path.back() != &strict) path.push_back(reached_by[path.back()->lower]);
  UniverseCycle cycle{std::ranges::max(path)->site};
  for (; !path.empty(); path.pop_back())
    cycle.links.push_back({origins[path.back()->lower], path.back()->is_strict});
  return cycle;
}

/// For each class its number in the scheme, if it has a visible level; and how many have.
std::pair<Numbers, std::uint32_t> number_classes(const Order& order, const Numbers& visible) {
  Numbers numbers(order.size(), none);
  std::uint32_t count = 0;
  for (const std::uint32_t level : visible) {
    if (std::uint32_t& it = numbers[order.class_of(level)]; it == none) it = count++;
  }
  return {std::move(numbers), count};
}

/// The constraints between visible levels that follow from those through all others.
std::vector<Constraint> project(Meter& meter, const Order& order, const Numbers& numbers) {
  struct Visit {
    std::uint32_t start = none;
    bool is_strict = false;
  };
  std::vector<Constraint> constraints;
  std::vector<Visit> visits(order.size());
  Numbers pending;
  Numbers reached;
  for (std::uint32_t start = 0; start < order.size(); ++start) {
    if (numbers[start] == none) continue;
    visits[start] = {start, false};
    for (pending = {start}; !pending.empty();) {
      const std::uint32_t lower = pending.back();
      pending.pop_back();
      order.for_each_above(lower, [&](const Demand& it) {
        meter.step();
        const std::uint32_t upper = order.class_of(it.upper);
        const bool is_strict = visits[lower].is_strict || it.is_strict;
        const bool is_new = visits[upper].start != start;
        if (!is_new && (visits[upper].is_strict || !is_strict)) return;
        visits[upper] = {start, is_strict};
        if (numbers[upper] == none) pending.push_back(upper);
        if (numbers[upper] != none && is_new) reached.push_back(upper);
      });
    }
    for (const std::uint32_t upper : std::exchange(reached, {}))
      constraints.push_back(
          {UniverseLevel{numbers[start]}, UniverseLevel{numbers[upper]}, visits[upper].is_strict});
  }
  return constraints;
}

/// Levels of one height can be equal, which makes no cycle. The first `apart` are left as they are.
std::vector<Arrow> levels_to_share(const Order& order, const Numbers& visible, std::size_t apart) {
  const Numbers heights = order.heights();
  std::vector<bool> is_done(order.size());
  boost::unordered_flat_map<std::uint32_t, std::uint32_t> first_of_height;
  std::vector<Arrow> pairs;
  for (std::size_t i = 0; i < visible.size(); ++i) {
    const std::uint32_t its_class = order.class_of(visible[i]);
    if (i >= apart && !is_done[its_class])
      pairs.emplace_back(first_of_height.try_emplace(heights[its_class], visible[i]).first->second,
                         visible[i]);
    is_done[its_class] = true;
  }
  return pairs;
}

}  // namespace

Levels levels_of(const Value& term) {
  if (const auto* universe = term.as<Universe>()) return {&universe->level, 1};
  const Use* use = use_in(term);
  return use == nullptr || use->levels == nullptr ? Levels() : use->levels->levels;
}

void Universes::begin_group() {
  first_ += static_cast<std::uint32_t>(origins_.size());
  origins_.clear();
  demands_.clear();
}

UniverseLevel Universes::fresh(const LevelOrigin& origin) {
  if (!is_on_) return {};
  meter_.step();
  if (origins_.size() >= UINT32_MAX - first_) throw GaveUp();
  origins_.push_back(origin);
  return UniverseLevel{first_ + static_cast<std::uint32_t>(origins_.size() - 1)};
}

std::shared_ptr<const Instance> Universes::instantiate(const Group& group) {
  const auto instance =
      std::allocate_shared<Instance>(rebound::PoolAllocator<Instance>(), Instance{&group, {}});
  for (const LevelOrigin& origin : group.scheme.origins) instance->levels.push_back(fresh(origin));
  const auto chosen = [&](UniverseLevel level) { return instance->levels[static_cast<std::size_t>(level)]; };
  for (const auto& [lower, upper, is_strict] : group.scheme.constraints)
    require({chosen(lower), chosen(upper), is_strict});
  return instance;
}

std::uint32_t Universes::number_of(UniverseLevel level) const {
  const std::uint32_t number = static_cast<std::uint32_t>(level) - first_;
  if (number >= origins_.size()) throw std::logic_error("a universe level has left its group");
  return number;
}

void Universes::require(const Constraint& constraint) {
  if (!is_on_ || (constraint.lower == constraint.upper && !constraint.is_strict)) return;
  meter_.step();
  demands_.push_back({number_of(constraint.lower), number_of(constraint.upper), constraint.is_strict, site_});
}

void Universes::require_equal(Levels a, Levels b) {
  if (a.size() != b.size()) throw std::logic_error("a use of a name has lost its universe levels");
  for (std::size_t i = 0; i < a.size(); ++i) {
    require({a[i], b[i], false});
    require({b[i], a[i], false});
  }
}

std::optional<UniverseCycle> Universes::generalise(const Visible& visible, Scheme& scheme) {
  Numbers levels;
  for (const UniverseLevel level : visible.in_headings) levels.push_back(number_of(level));
  for (const UniverseLevel level : visible.elsewhere) levels.push_back(number_of(level));
  if (levels.empty() && std::ranges::none_of(demands_, &Demand::is_strict)) return std::nullopt;

  std::optional<UniverseCycle> cycle;
  auto order = std::make_unique<Order>(origins_.size(), demands_);
  if (const Demand* strict = order->contradiction()) {
    cycle = cycle_through(*strict, origins_, demands_);
    demands_.clear();
    order = std::make_unique<Order>(origins_.size(), demands_);
  }
  if (number_classes(*order, levels).second > most_levels_apart) {
    for (const auto& [a, b] : levels_to_share(*order, levels, visible.in_headings.size()))
      demands_.insert(demands_.end(), {{a, b, false, {}}, {b, a, false, {}}});
    order = std::make_unique<Order>(origins_.size(), demands_);
  }
  const auto [numbers, count] = number_classes(*order, levels);
  scheme.constraints = project(meter_, *order, numbers);
  scheme.origins.resize(count);
  for (const std::uint32_t level : levels) {
    const std::uint32_t number = numbers[order->class_of(level)];
    scheme.numbers.emplace(UniverseLevel{first_ + level}, number);
    if (scheme.origins[number].site.declaration == nullptr) scheme.origins[number] = origins_[level];
  }
  return cycle;
}

}  // namespace pi::kernel
