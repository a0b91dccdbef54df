#include "typecheck/kernel/termination.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <set>

#include "typecheck/kernel/components.hpp"

namespace pi::kernel {

void SizeChanges::add(std::size_t parameter, std::size_t argument, Change change) {
  if (change == Change::unknown || parameter >= most_followed || argument >= most_followed) return;
  if (rows.size() <= parameter) rows.resize(parameter + 1);
  rows[parameter].no_larger |= std::uint64_t{1} << argument;
  if (change == Change::smaller) rows[parameter].smaller |= std::uint64_t{1} << argument;
}

Change SizeChanges::at(std::size_t parameter, std::size_t argument) const {
  if (parameter >= rows.size() || argument >= most_followed) return Change::unknown;
  const auto has = [&](std::uint64_t arguments) { return ((arguments >> argument) & 1) != 0; };
  const Row& row = rows[parameter];
  return has(row.smaller) ? Change::smaller : has(row.no_larger) ? Change::no_larger : Change::unknown;
}

namespace {

using CallGraph = std::vector<const Call*>;

std::uint32_t number(Function function) { return static_cast<std::uint32_t>(function); }

void keep_those_on_cycles(std::size_t functions, CallGraph& calls) {
  std::vector<Arrow> arrows;
  for (const Call* call : calls) arrows.emplace_back(number(call->caller), number(call->callee));
  const Components components = components_of(functions, arrows);
  std::erase_if(calls, [&](const Call* call) {
    return components.number[number(call->caller)] != components.number[number(call->callee)];
  });
}

/// If the argument in one position grows in no call, the calls in which it shrinks cannot go on for ever.
/// They are dropped. False if there is no such position.
bool drop_plain_descents(CallGraph& calls) {
  for (std::size_t i = 0; i < calls.front()->changes.rows.size(); ++i) {
    const auto has = [i](Change change) {
      return [=](const Call* call) { return call->changes.at(i, i) == change; };
    };
    if (std::ranges::none_of(calls, has(Change::unknown)) && std::erase_if(calls, has(Change::smaller)) > 0)
      return true;
  }
  return false;
}

/// What is known after `first` and then `second`.
SizeChanges then(const SizeChanges& first, const SizeChanges& second) {
  SizeChanges both{Sequence<SizeChanges::Row>(first.rows.size())};
  for (std::size_t i = 0; i < first.rows.size(); ++i) {
    for (std::uint64_t rest = first.rows[i].no_larger; rest != 0; rest &= rest - 1) {
      const auto middle = static_cast<std::size_t>(std::countr_zero(rest));
      if (middle >= second.rows.size()) break;
      const auto [no_larger, smaller] = second.rows[middle];
      both.rows[i].no_larger |= no_larger;
      both.rows[i].smaller |= first.at(i, middle) == Change::smaller ? no_larger : smaller;
    }
  }
  return both;
}

/// Whether `strong` knows all that `weak` does.
bool implies(const SizeChanges& strong, const SizeChanges& weak) {
  for (std::size_t i = 0; i < weak.rows.size(); ++i) {
    const SizeChanges::Row known = i < strong.rows.size() ? strong.rows[i] : SizeChanges::Row();
    if ((weak.rows[i].no_larger & ~known.no_larger) != 0 || (weak.rows[i].smaller & ~known.smaller) != 0)
      return false;
  }
  return true;
}

/// Whether some parameter comes back smaller after some number of rounds.
bool descends(const SizeChanges& cycle) {
  SizeChanges rounds = cycle;
  for (std::size_t count = 0; count < cycle.rows.size(); ++count, rounds = then(rounds, cycle)) {
    for (std::size_t i = 0; i < rounds.rows.size(); ++i) {
      if (rounds.at(i, i) == Change::smaller) return true;
    }
  }
  return false;
}

/// One call, or two paths in a row.
struct Path {
  SizeChanges changes;
  const Call* call;
  std::shared_ptr<const Path> first, second;
};
using SharedPath = std::shared_ptr<const Path>;

/// Finds a cycle that does not descend. Functions are taken out one by one, and each leaves the paths that
/// led through it, so a ring of any length takes linear time.
class CycleSearch {
 public:
  CycleSearch(Meter& meter, std::size_t functions, const CallGraph& calls)
      : meter_(meter), functions_(functions) {
    for (const Call* call : calls)
      connect(number(call->caller), number(call->callee), share({call->changes, call}));
  }

  SharedPath bad_cycle() {
    Sequence<std::size_t> order(functions_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) {
      return functions_[i].callers.size() * functions_[i].paths_to.size();
    });
    for (const std::size_t function : order) {
      if (SharedPath cycle = close_cycles(functions_[function].paths_to[function])) return cycle;
      take_out(function);
    }
    return nullptr;
  }

 private:
  /// None implies another: where the weaker descends, so does the stronger.
  using Paths = Sequence<SharedPath>;
  struct Node {
    std::map<std::size_t, Paths> paths_to;
    std::set<std::size_t> callers;
  };

  static SharedPath share(Path path) {
    return std::allocate_shared<Path>(rebound::PoolAllocator<Path>(), std::move(path));
  }

  SharedPath joined(const SharedPath& first, const SharedPath& second) {
    // It takes as long as many steps of the machine.
    for (std::size_t i = 0; i < 16 + first->changes.rows.size(); ++i) meter_.step();
    return share({then(first->changes, second->changes), nullptr, first, second});
  }

  bool add(Paths& paths, const SharedPath& path) {
    for (const SharedPath& known : paths) {
      meter_.step();
      if (implies(path->changes, known->changes)) return false;
    }
    std::erase_if(paths, [&](const SharedPath& known) { return implies(known->changes, path->changes); });
    paths.push_back(path);
    return true;
  }

  void connect(std::size_t from, std::size_t to, const SharedPath& path) {
    add(functions_[from].paths_to[to], path);
    functions_[to].callers.insert(from);
  }

  /// Adds every sequence of the cycles, the shortest first, until one does not descend.
  SharedPath close_cycles(Paths& cycles) {
    const Paths single = cycles;
    Paths found = cycles;
    for (std::size_t next = 0; next < found.size(); ++next) {
      SharedPath cycle = found[next];
      if (!descends(cycle->changes)) return cycle;
      for (const SharedPath& more : single) {
        if (SharedPath longer = joined(cycle, more); add(cycles, longer)) found.push_back(std::move(longer));
      }
    }
    return nullptr;
  }

  void take_out(std::size_t middle) {
    Node function = std::move(functions_[middle]);
    const Paths cycles = std::move(function.paths_to.extract(middle).mapped());
    function.callers.erase(middle);
    for (const auto& [callee, paths] : function.paths_to) functions_[callee].callers.erase(middle);
    for (const std::size_t caller : function.callers) {
      Paths arrivals = std::move(functions_[caller].paths_to.extract(middle).mapped());
      for (const SharedPath& arrival : Paths(arrivals)) {
        for (const SharedPath& cycle : cycles) add(arrivals, joined(arrival, cycle));
      }
      for (const auto& [callee, departures] : function.paths_to) {
        for (const SharedPath& arrival : arrivals) {
          for (const SharedPath& departure : departures) connect(caller, callee, joined(arrival, departure));
        }
      }
    }
  }

  Meter& meter_;
  Sequence<Node> functions_;
};

Loop loop_along(const Path& cycle) {
  constexpr std::size_t most_calls = 64;
  Loop loop;
  for (std::vector<const Path*> rest{&cycle}; !rest.empty() && loop.first_calls.size() < most_calls;) {
    const Path* path = rest.back();
    rest.pop_back();
    if (path->call != nullptr) loop.first_calls.push_back(*path->call);
    if (path->call == nullptr) rest.insert(rest.end(), {path->second.get(), path->first.get()});
  }
  return loop;
}

}  // namespace

std::optional<Loop> find_loop(Meter& meter, std::size_t functions, const std::vector<Call>& calls) {
  CallGraph doubtful;
  for (const Call& call : calls) doubtful.push_back(&call);
  while (!doubtful.empty() && drop_plain_descents(doubtful)) keep_those_on_cycles(functions, doubtful);
  if (doubtful.empty()) return std::nullopt;
  const SharedPath cycle = CycleSearch(meter, functions, doubtful).bad_cycle();
  return cycle ? std::optional(loop_along(*cycle)) : std::nullopt;
}

}  // namespace pi::kernel
