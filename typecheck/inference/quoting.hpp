// Reading a value as a term of a scope that may lack some of its variables. Nothing is evaluated, unless that
// gets rid of one.
#pragma once

#include <map>

#include "typecheck/inference/inference.hpp"

namespace pi {

/// What may be done about a variable that is out of scope.
enum class Place : std::uint8_t {
  written,   ///< nothing
  flexible,  ///< reduce, but not prune: a function around this place may yet discard it
  rigid,     ///< also prune
};

struct Quoting {
  /// `scope` has a variable for each position. One that is there twice has none. `solved` may not occur.
  Quoting(Inference& owner, const MetaState* solved, std::span<const Value> scope);

  struct Entry {
    rebound::Level variable;
    std::optional<rebound::Level> position;
  };
  /// Null for a variable that is out of scope.
  const Entry* find(const Cell& variable) const;

  /// While it lasts, there are fresh variables in the next positions.
  class Under {
   public:
    Under(Quoting& quoting, std::size_t count);
    Under(const Under&) = delete;
    Under& operator=(const Under&) = delete;
    ~Under();

    const Value& operator[](std::size_t i) const { return quoting_.variables[first_ + i]; }

   private:
    Quoting& quoting_;
    std::size_t first_;
    std::size_t entries_;
    rebound::Level next_position_;
  };

  Inference& inference;
  Evaluator& evaluator;
  const MetaState* target;
  Values variables;                                   ///< by position
  boost::container::small_vector<Entry, 16> entries;  ///< by level
  rebound::Level next_position;
  bool has_repeated_variable = false;

  MetaStates unsolved;
  std::size_t uses = 0;  ///< of metavariables, solved or not
  std::size_t weight = 0;
  /// A value can mention a variable at every level of an endless unfolding.
  std::size_t reductions_left = 10'000;
  unsigned depth = 0;

  /// For printing, where no metavariable may be left: the uses of shared solutions inside the outermost one.
  struct Lets {
    struct Use {
      Value solution;
      std::size_t count = 0;
      Value variable;  ///< once it has a `let`
    };
    std::map<std::vector<const void*>, Use> uses;
    std::vector<Use*> order;  ///< each after those that it mentions
    std::optional<rebound::Level> first_inner;
    bool is_counting = false;
  };
  std::optional<Lets> lets;
};

std::optional<Term<N>> quote_in(Quoting& quoting, rebound::Size<N> size, const Value& value, Place place);
inline constexpr auto quote = rebound::generic<quote_in>;

std::optional<Term<N>> quote_text_in(Quoting& quoting, rebound::Size<N> size, const Closure& text,
                                     Place place);
inline constexpr auto quote_text = rebound::generic<quote_text_in>;

// sharing.cpp

/// A metavariable with the values of its variables and its further arguments.
std::optional<Term<N>> quote_use(Quoting& quoting, rebound::Size<N> size, const Flexible& use, Place place);

/// `read()`, for a value that something else holds too. If that is large, it is read once only.
std::optional<Term<N>> quote_shared(Quoting& quoting, rebound::Size<N> size, const Value& value,
                                    const std::function<std::optional<Term<N>>()>& read);

}  // namespace pi
