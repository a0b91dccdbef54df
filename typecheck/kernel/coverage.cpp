// The scrutinee is split where matching would look at it: at the leftmost constructor of the first pattern.
#include "typecheck/kernel/coverage.hpp"

#include "typecheck/kernel/datatypes.hpp"
#include "typecheck/kernel/reduction.hpp"
#include "typecheck/kernel/unification.hpp"

namespace pi::kernel {
namespace {

/// What a branch still asks of one part of the scrutinee.
struct Test {
  std::size_t part;
  const Pattern* pattern;
};

/// The tests of one branch, from left to right. Without any, it matches.
using Row = boost::container::small_vector<Test, 2>;
using Rows = Sequence<Row>;

bool has_match(const Rows& rows) { return std::ranges::any_of(rows, &Row::empty); }

/// A row was checked with its own equations, under which the part may have had another type.
bool has_fields_of(const Constructor& constructor, const Row& row, std::size_t part) {
  const auto test = std::ranges::find(row, part, &Test::part);
  const auto count = [](auto /*parameters*/, const auto& fields) { return rebound::bound_count(fields); };
  return test == row.end() || test->pattern->fields().size() == constructor.fields.open(count);
}

class Coverage {
 public:
  Coverage(Engine& engine, const Typed& scrutinee) : engine_(engine), parts_{scrutinee} {}

  /// Whether the rows cover each constructor that the part can have.
  bool split(const Unifier& unifier, std::size_t part, const Rows& rows) {
    rebound::check_stack();
    const Value type = evaluate(engine_, parts_[part].type);
    const auto* datatype = type.as<Data>();
    if (datatype == nullptr || !datatype->use.declaration->found.is_finished) return false;
    // Sorted out first, so that a wide datatype takes linear time.
    boost::unordered_flat_map<Name, Sequence<std::size_t>> naming;
    Sequence<std::size_t> others;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const auto test = std::ranges::find(rows[i], part, &Test::part);
      (test == rows[i].end() ? others : naming[test->pattern->name()]).push_back(i);
    }
    return std::ranges::all_of(datatype_of(*datatype).constructors, [&](const Constructor& constructor) {
      Sequence<std::size_t> chosen;
      std::ranges::merge(naming[constructor.name], others, std::back_inserter(chosen));
      return covers_constructor(unifier, part, *datatype, constructor, rows, chosen);
    });
  }

 private:
  bool covers_constructor(Unifier unifier, std::size_t part, const Data<Z>& type,
                          const Constructor& constructor, const Rows& rows,
                          std::span<const std::size_t> chosen) {
    engine_.meter.step();
    const std::size_t first_field = parts_.size();
    Rows rest;
    for (const std::size_t row : chosen) {
      if (has_fields_of(constructor, rows[row], part))
        rest.push_back(specialised(rows[row], part, first_field));
    }
    if (has_match(rest)) return true;
    const Equations::Extent learned(engine_.equations);
    assume_constructor(unifier, part, type, constructor);
    if (rest.empty()) unifier.keep_stuck();
    const bool is_covered =
        unifier.is_impossible() || (!rest.empty() && split(unifier, rest.front().front().part, rest));
    parts_.erase(parts_.begin() + static_cast<std::ptrdiff_t>(first_field), parts_.end());
    return is_covered;
  }

  /// Its fields become the next parts.
  void assume_constructor(Unifier& unifier, std::size_t part, const Data<Z>& type,
                          const Constructor& constructor) {
    Arguments<Z> fields;
    const auto field = [&](Parameter parameter, const Value& field_type) {
      parts_.push_back({engine_.new_variable(parameter, field_type), field_type});
      fields.push_back({parts_.back().value, parameter.relevance});
      return parts_.back().value;
    };
    walk(fields_of(type, constructor), field, [&](const Value& a, const Value& b) { unifier.assume(a, b); });
    unifier.assume(parts_[part].value, Construct<Z>{constructor.name, std::move(fields)});
  }

  /// The row, once `part` has the constructor that it names.
  static Row specialised(const Row& row, std::size_t part, std::size_t first_field) {
    Row rest;
    for (const Test& test : row) {
      if (test.part != part) rest.push_back(test);
      const std::span fields = test.part == part ? test.pattern->fields() : std::span<const Pattern>();
      for (std::size_t i = 0; i < fields.size(); ++i) {
        if (!fields[i].is_variable()) rest.push_back({first_field + i, &fields[i]});
      }
    }
    return rest;
  }

  Engine& engine_;
  Sequence<Typed> parts_;  ///< the scrutinee, and the fields of the splits so far
};

}  // namespace

bool covers(Engine& engine, const Typed& scrutinee, std::span<const Pattern* const> patterns) {
  Rows rows;
  for (const Pattern* pattern : patterns) rows.push_back(pattern->is_variable() ? Row() : Row{{0, pattern}});
  return has_match(rows) || Coverage(engine, scrutinee).split(Unifier(engine), 0, rows);
}

}  // namespace pi::kernel
