#include "typecheck/safety/termination.hpp"

#include <fmt/core.h>

#include <bit>
#include <map>
#include <numeric>
#include <set>

namespace pi::safety {

void SizeChanges::add(std::size_t parameter, std::size_t argument, Change change) {
  if (change != Change::unknown) rows[parameter].no_larger |= std::uint64_t{1} << argument;
  if (change == Change::smaller) rows[parameter].smaller |= std::uint64_t{1} << argument;
}

Change SizeChanges::at(std::size_t parameter, std::size_t argument) const {
  const auto has = [&](std::uint64_t arguments) { return ((arguments >> argument) & 1) != 0; };
  const Row& row = rows[parameter];
  return has(row.smaller) ? Change::smaller : has(row.no_larger) ? Change::no_larger : Change::unknown;
}

namespace {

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
  const RecursiveCall* call;
  std::shared_ptr<const Path> first, second;
};
using SharedPath = std::shared_ptr<const Path>;

/// Finds a cycle that does not descend. Functions are taken out one by one, and each leaves the paths that
/// led through it, so a ring of any length takes linear time.
class CycleSearch {
 public:
  CycleSearch(Budget& budget, const Group& group, const Sequence<RecursiveCall>& calls)
      : budget_(budget), functions_(group.size()) {
    boost::unordered_flat_map<const Entity*, std::size_t> numbers;
    for (const Subject* member : group) numbers.emplace(member->entity, numbers.size());
    for (const RecursiveCall& call : calls)
      connect(numbers.at(call.caller->entity), numbers.at(call.callee), share({call.changes, &call}));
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
  struct Function {
    std::map<std::size_t, Paths> paths_to;
    std::set<std::size_t> callers;
  };

  static SharedPath share(Path path) {
    return std::allocate_shared<Path>(rebound::PoolAllocator<Path>(), std::move(path));
  }

  SharedPath joined(const SharedPath& first, const SharedPath& second) {
    // It takes as long as many steps of the machine.
    for (std::size_t i = 0; i < 16 + first->changes.rows.size(); ++i) budget_.step_or_throw();
    return share({then(first->changes, second->changes), nullptr, first, second});
  }

  bool add(Paths& paths, const SharedPath& path) {
    for (const SharedPath& known : paths) {
      budget_.step_or_throw();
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
    Function function = std::move(functions_[middle]);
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

  Budget& budget_;
  Sequence<Function> functions_;
};

// The message

constexpr std::size_t most_calls_shown = 4;

/// One more than are shown, if there are more.
std::vector<const RecursiveCall*> first_calls(const Path& cycle) {
  std::vector<const RecursiveCall*> calls;
  for (std::vector<const Path*> rest{&cycle}; !rest.empty() && calls.size() <= most_calls_shown;) {
    const Path* path = rest.back();
    rest.pop_back();
    if (path->call != nullptr) calls.push_back(path->call);
    if (path->call == nullptr) rest.insert(rest.end(), {path->second.get(), path->first.get()});
  }
  return calls;
}

std::string briefly(const Source& source, Span span) {
  constexpr std::size_t most_bytes = 40;
  const std::string_view text = source.text(span);
  if (text.size() <= most_bytes && text.find('\n') == std::string_view::npos) return in_quotes(text);
  return in_quotes(
      std::string(text.substr(0, text.substr(0, std::min(most_bytes, text.find('\n'))).rfind(' '))) + " ...");
}

std::string describe_argument(const RecursiveCall& call, std::size_t argument) {
  const std::string text = briefly(*call.caller->source, call.arguments[argument]);
  for (const Change wanted : {Change::smaller, Change::no_larger}) {
    for (std::size_t i = 0; i < call.parameters.size(); ++i) {
      if (call.changes.at(i, argument) != wanted) continue;
      const std::string parameter = in_quotes(call.parameters[i].text());
      if (wanted == Change::smaller) return fmt::format("{} is smaller than {}", text, parameter);
      return text == parameter ? text + " is unchanged"
                               : fmt::format("{} is no larger than {}", text, parameter);
    }
  }
  return text + " may be larger";
}

std::string describe(const RecursiveCall& call) {
  const std::string heading =
      fmt::format("on line {}, {} ", call.caller->source->position(call.span.begin).line,
                  in_quotes(*call.caller->entity));
  if (call.arguments.empty())
    return heading + "uses " + in_quotes(*call.callee) + " with no argument that could get smaller";
  std::string text = heading + "calls " + in_quotes(*call.callee);
  std::string_view separator = ": ";
  for (std::size_t i = 0; i < call.arguments.size(); ++i) {
    const bool is_inferred =
        call.arguments[i] == call.span || call.arguments[i].begin == call.arguments[i].end;
    if (!is_inferred) text.append(std::exchange(separator, ", ")).append(describe_argument(call, i));
  }
  return text;
}

Flaw flaw_of(const Path& cycle) {
  const std::vector<const RecursiveCall*> calls = first_calls(cycle);
  const RecursiveCall& first = *calls.front();
  Diagnostic error{.code = Code::may_not_terminate,
                   .location = first.caller->at(first.span),
                   .message = fmt::format("{} may not terminate: no argument keeps getting smaller {}",
                                          in_quotes(*first.caller->entity),
                                          calls.size() == 1 ? "in this call" : "along this cycle of calls")};
  for (const RecursiveCall* call : std::span(calls).first(std::min(calls.size(), most_calls_shown))) {
    if (call != &first) error.labels.push_back({call->caller->at(call->span), "then this call"});
    error.hints.push_back(describe(*call));
  }
  if (calls.size() > most_calls_shown) error.hints.emplace_back("and so on, back to the first");
  error.hints.emplace_back(
      "recurse on a part of what a `case` has matched, or on an `Acc` from the module `Acc`");
  return {first.caller->entity, Assumption::Kind::may_not_terminate, std::move(error)};
}

}  // namespace

std::optional<Flaw> check_termination(Budget& budget, const Group& group,
                                      const Sequence<RecursiveCall>& calls) {
  if (calls.empty()) return std::nullopt;
  const SharedPath cycle = CycleSearch(budget, group, calls).bad_cycle();
  return cycle ? std::optional(flaw_of(*cycle)) : std::nullopt;
}

}  // namespace pi::safety
