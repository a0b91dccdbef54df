// The state that the typing rules share.
#pragma once

#include <map>
#include <rebound/name_map.hpp>

#include "typecheck/engine/conversion.hpp"
#include "typecheck/findings.hpp"
#include "typecheck/modules/module.hpp"
#include "typecheck/options.hpp"

namespace pi {

/// Thrown after an error has been reported. The nearest `check` catches it, and its caller goes on.
struct Rejected : std::exception {};

/// A cascade follows from an error that has been reported.
enum class Fault : std::uint8_t { independent, cascade };

class Inference;

/// An equation of an enclosing `case` or `subst` that has taught nothing.
struct Unlearned {
  Span source;  ///< the scrutinee or the proof
  Value left, right;
  enum class From : std::uint8_t { scrutinee, proof } from;
};

struct Checker {
  Checker(const Options& chosen, Dialect dialect, Symbols& all_symbols, std::vector<Diagnostic>& sink);

  /// Reports something that is not a fault of the term at hand, or is one that has been counted.
  void report(Diagnostic diagnostic);

  /// Counts a fault of the term at hand. It is always reported if nothing else has been.
  void report_fault(Diagnostic diagnostic, Fault fault = Fault::independent);

  /// What has been reported since the last call. However the messages have been rewritten, they are as grave
  /// as the gravest report: if not, that report is put back.
  std::vector<Diagnostic> take_diagnostics();

  /// Whether a name needs only its type: nothing is to be inserted after it, and no editor listens.
  bool takes_shortcuts() const { return inference == nullptr && !is_observed; }

  Location locate(Span span) const { return {source, span}; }
  void begin_phase(Phase phase) const {
    if (options.observer != nullptr) options.observer->begin_phase(phase);
  }

  const Options& options;
  Symbols& symbols;
  std::vector<Diagnostic>& diagnostics;
  Budget budget;
  Evaluator evaluator;
  Conversion conversion;
  rebound::NameTable<Symbol> local_names;
  const Universe written_universe;
  const Value universe = written_universe.value;
  const Value unknown = make_atom(Kind::unknown);

  Module* module = nullptr;
  std::shared_ptr<const Source> source;
  Entity* declaring = nullptr;
  Inference* inference = nullptr;  ///< during a declaration of the `implicit` dialect
  std::vector<Unlearned> unlearned;
  bool is_observed = false;
  bool is_under_fail = false;

  std::size_t faults = 0;  ///< a term is well typed if checking it adds none
  std::size_t faults_before_declaration = 0;
  std::size_t reported_errors = 0;
  std::size_t reached_limits = 0;
  std::uint32_t finished_declarations = 0;
  std::size_t trials_left = 0;  ///< for the declaration at hand: see `on_trial`
  /// The variables that the declaration at hand has been told to bind, each with the place of that error.
  std::vector<Binder> omitted_binders;
  bool has_inferred = false;  ///< for any declaration so far
  bool saw_brackets = false;
  bool has_failed_unlearned = false;    ///< whether an error came under an equation that taught nothing
  const Global* usual_sigma = nullptr;  ///< the latest `Sigma` that was seen to have the usual parameters

 private:
  friend class Savepoint;

  /// The verdict is kept apart from the messages. Only taking back a check lowers it.
  Gravity gravity_ = Gravity::none;
  std::map<Gravity, Diagnostic> grounds_;  ///< the report that raised it to each
};

}  // namespace pi
