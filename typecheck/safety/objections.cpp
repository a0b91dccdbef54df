#include "typecheck/safety/objections.hpp"

#include <fmt/core.h>

#include "typecheck/safety/quotation.hpp"

namespace pi::safety {
namespace {

using kernel::BadOccurrence;
using kernel::Call;
using kernel::Change;

const Entity& entity_at(const kernel::Site& site) { return entity_of(*site.declaration); }

/// In the REPL, the signature and the body of one name can be in different sources.
Location location_of(const kernel::Site& site, kernel::Place place) {
  const Entity& entity = entity_at(site);
  const bool is_in_definition =
      site.part == kernel::Part::body && is_value(entity) && as_definition(entity).defined_in;
  return {is_in_definition ? as_definition(entity).defined_in : entity.location.source,
          {place.begin, place.end}};
}
Location location_of(const kernel::Site& site) { return location_of(site, site.place); }

// Trust

Flaw on_trust(const Entity& entity, Assumption::Kind kind, Location location) {
  const auto [what, hint] =
      kind == Assumption::Kind::undefined
          ? std::pair("is never defined", "define it, or make it a hypothesis of what needs it")
      : kind == Assumption::Kind::hole
          ? std::pair("has a hole", "fill the hole")
          : std::pair("uses TRUSTME", "write PRINTME in its place to see what is to be proved");
  return {&entity,
          kind,
          {.code = Code::taken_on_trust,
           .location = std::move(location),
           .message = fmt::format("{} {}, so it proves nothing", in_quotes(entity), what),
           .hints = {hint}}};
}

Flaw worded(const kernel::TakenOnTrust& objection) {
  constexpr std::array kinds{Assumption::Kind::trustme, Assumption::Kind::hole, Assumption::Kind::undefined};
  return on_trust(entity_at(objection.site), kinds.at(static_cast<std::size_t>(objection.kind)),
                  location_of(objection.site));
}

// Typing

std::string premise_of(Checker& checker, const kernel::IllTyped& refusal) {
  using Reason = kernel::IllTyped::Reason;
  const auto term = [&](std::size_t i) {
    return i < refusal.terms.size() ? in_quotes(checker, refusal.terms[i]) : "this term";
  };
  switch (refusal.reason) {
    case Reason::malformed: break;
    case Reason::not_equal: return fmt::format("{} is not equal to {}", term(0), term(1));
    case Reason::cannot_infer: return fmt::format("the type of {} cannot be inferred", term(0));
    case Reason::wrong_form:
      return fmt::format("the type {} does not have the form that is needed here", term(0));
    case Reason::wrong_constructor: return fmt::format("{} has no such constructor", term(0));
    case Reason::wrong_arguments: return "the arguments do not fit the parameters";
    case Reason::irrelevant_use: return "something irrelevant is used in a result";
    case Reason::no_contradiction:
      return fmt::format("{} and {} are not different constructors", term(0), term(1));
    case Reason::missing_branch: return fmt::format("the branches do not cover {}", term(0));
  }
  return "a part is missing, or has not been checked";
}

Flaw worded(Checker& checker, const kernel::IllTyped& refusal) {
  const Entity& entity = entity_at(refusal.site);
  return {
      &entity,
      Assumption::Kind::unverified,
      {.code = Code::kernel_refusal,
       .location = location_of(refusal.site),
       .message = fmt::format("the kernel refuses {}: {}", in_quotes(entity), premise_of(checker, refusal)),
       .hints = {
           "the checker had accepted this, so the checker is at fault: please report it, with this file",
           "if the program is right, writing out what is inferred here may get it accepted"}}};
}

// Termination

std::string briefly(const Location& location) {
  constexpr std::size_t most_bytes = 40;
  const std::string_view text = location.source->text(location.span);
  if (text.size() <= most_bytes && text.find('\n') == std::string_view::npos) return in_quotes(text);
  return in_quotes(
      std::string(text.substr(0, text.substr(0, std::min(most_bytes, text.find('\n'))).rfind(' '))) + " ...");
}

std::string describe_argument(const Call& call, std::size_t argument) {
  const std::string text = briefly(location_of(call.site, call.arguments[argument]));
  for (const Change wanted : {Change::smaller, Change::no_larger}) {
    for (std::size_t i = 0; i < call.parameters.size(); ++i) {
      if (call.changes.at(i, call.captured + argument) != wanted) continue;
      const std::string parameter = in_quotes(symbol_of(call.parameters[i]).text());
      if (wanted == Change::smaller) return fmt::format("{} is smaller than {}", text, parameter);
      return text == parameter ? text + " is unchanged"
                               : fmt::format("{} is no larger than {}", text, parameter);
    }
  }
  return text + " may be larger";
}

std::string describe(const Call& call) {
  const Location whole = location_of(call.site);
  const std::string heading = fmt::format("on line {}, {} ", whole.source->position(whole.span.begin).line,
                                          in_quotes(entity_at(call.site)));
  const std::string callee = call.called != nullptr ? in_quotes(entity_of(*call.called))
                             : call.local_name == kernel::Name::none
                                 ? "a local function"
                                 : in_quotes(symbol_of(call.local_name).text());
  if (call.arguments.empty()) return heading + "uses " + callee + " with no argument that could get smaller";
  std::string text = heading + "calls " + callee;
  std::string_view separator = ": ";
  for (std::size_t i = 0; i < call.arguments.size(); ++i) {
    const Span span = location_of(call.site, call.arguments[i]).span;
    const bool is_inferred = span == whole.span || span.begin == span.end;
    if (!is_inferred) text.append(std::exchange(separator, ", ")).append(describe_argument(call, i));
  }
  return text;
}

Flaw worded(const kernel::Loop& loop) {
  constexpr std::size_t most_shown = 4;
  std::vector<Call> calls = loop.first_calls;
  // It starts at a call of a definition. The mere mention of a `let` says nothing.
  const auto named = std::ranges::find_if(calls, [](const Call& it) { return it.called != nullptr; });
  if (named != calls.end()) {
    std::ranges::rotate(calls, named);
    std::erase_if(calls, [](const Call& it) { return it.called == nullptr && it.arguments.empty(); });
  }
  const Entity& entity = entity_at(calls.front().site);
  Diagnostic error{
      .code = Code::may_not_terminate,
      .location = location_of(calls.front().site),
      .message = fmt::format("{} may not terminate: no argument keeps getting smaller {}", in_quotes(entity),
                             calls.size() == 1 ? "in this call" : "along this cycle of calls")};
  for (std::size_t i = 0; i < std::min(calls.size(), most_shown); ++i) {
    if (i > 0) error.labels.push_back({location_of(calls[i].site), "then this call"});
    error.hints.push_back(describe(calls[i]));
  }
  if (calls.size() > most_shown) error.hints.emplace_back("and so on, back to the first");
  error.hints.emplace_back(
      "recurse on a part of what a `case` has matched, or on an `Acc` from the module `Acc`");
  return {&entity, Assumption::Kind::may_not_terminate, std::move(error)};
}

// Positivity

std::string position_of(Checker& checker, const BadOccurrence& it) {
  using Position = BadOccurrence::Position;
  switch (it.position) {
    case Position::left_of_arrow: return "left of an arrow";
    case Position::in_own_parameter: return "in the type of one of its own parameters";
    case Position::in_equation: return "in an equation";
    case Position::in_equality_type: return "in an equality type";
    case Position::in_value: return "inside a value";
    case Position::in_stuck_term:
      return "in a `case` or a `subst` that is stuck, and may do anything with it";
    case Position::argument_of_unknown:
      if (!it.around) break;
      return fmt::format("as an argument of {}, which could be any function", in_quotes(checker, *it.around));
    case Position::in_mixed_parameter:
      if (!it.cause) break;
      return fmt::format("in the parameter {} of {}, which is not positive",
                         in_quotes(symbol_of(it.parameter).text()), in_quotes(entity_at(it.cause->site)));
    case Position::behind_later_name: break;
  }
  return "behind a name that is defined later";
}

Flaw behind_later_name(const Group& group, const kernel::Site& site) {
  const Entity& datatype = entity_at(site);
  const Subject& subject = **std::ranges::find(group, &datatype, &Subject::entity);
  const auto is_other_member = [&](const Mention& it) {
    return it.entity != &datatype && std::ranges::count(group, it.entity, &Subject::entity) > 0;
  };
  const Entity& later = *std::ranges::find_if(subject.mentions, is_other_member)->entity;
  const Location definition = is_value(later)
                                  ? Location{as_definition(later).defined_in, as_definition(later).defined_at}
                                  : later.location;
  return {&datatype,
          Assumption::Kind::not_positive,
          {.code = Code::not_positive,
           .location = location_of(site),
           .message = fmt::format(
               "{} may occur in itself behind {}, which leads back to it through a later definition",
               in_quotes(datatype), in_quotes(later)),
           .labels = {{definition, in_quotes(later) + " is defined here"}},
           .hints = {"define first what a datatype mentions; for mutual datatypes, use one with an index"}}};
}

Flaw worded(Checker& checker, const Group& group, const BadOccurrence& it) {
  constexpr std::size_t most_unfoldings = 4;
  if (it.position == BadOccurrence::Position::behind_later_name) return behind_later_name(group, it.site);
  const Entity& datatype = entity_at(it.site);
  Diagnostic error{.code = Code::not_positive,
                   .location = location_of(it.site),
                   .message = fmt::format("{} is not strictly positive: it occurs {}", in_quotes(datatype),
                                          position_of(checker, it))};
  for (const auto& [folded, unfolded] : it.unfoldings) {
    if (error.hints.size() == most_unfoldings || kernel::are_one(folded, unfolded)) continue;
    const std::string before = in_quotes(checker, folded);
    const std::string after = in_quotes(checker, unfolded);
    if (before != after) error.hints.push_back(fmt::format("{} unfolds to {}", before, after));
  }
  error.hints.emplace_back("a datatype that can consume its own values can loop without recursion");
  if (it.cause)
    error.labels = {
        {location_of(it.cause->site), fmt::format("{} occurs {}", in_quotes(symbol_of(it.parameter).text()),
                                                  position_of(checker, *it.cause))}};
  return {&datatype, Assumption::Kind::not_positive, std::move(error)};
}

// Universes

/// The levels of the cycle that were written, each once in a row.
std::vector<kernel::UniverseCycle::Link> written_links(const kernel::UniverseCycle& cycle) {
  const auto are_one = [](const kernel::LevelOrigin& a, const kernel::LevelOrigin& b) {
    return a.site.declaration == b.site.declaration && a.site.place.begin == b.site.place.begin &&
           a.is_datatype == b.is_datatype;
  };
  std::vector<kernel::UniverseCycle::Link> links;
  for (const auto& [origin, is_strict] : cycle.links) {
    const bool is_repeated =
        !links.empty() && are_one(links.back().origin, origin) && !links.back().is_strict;
    if (origin.site.declaration != nullptr && !is_repeated) links.push_back({origin, false});
    if (!links.empty()) links.back().is_strict |= is_strict;
  }
  if (links.size() > 1 && !links.back().is_strict && are_one(links.back().origin, links.front().origin))
    links.pop_back();
  return links;
}

Flaw worded(const kernel::UniverseCycle& cycle) {
  constexpr std::size_t most_links = 4;
  const Entity& entity = entity_at(cycle.site);
  Diagnostic error{
      .code = Code::universe_cycle,
      .location = location_of(cycle.site),
      .message = fmt::format("{} has no universe levels: here a `Type` would have to contain itself",
                             in_quotes(entity))};
  const auto links = written_links(cycle);
  for (std::size_t i = 0; i < std::min(links.size(), most_links); ++i) {
    const auto& [site, is_datatype] = links[i].origin;
    const std::string next = links.size() == 1 ? "itself" : fmt::format("({})", ((i + 1) % links.size()) + 1);
    error.labels.push_back(
        {location_of(site),
         fmt::format("({}) {} {} must be {} {}", i + 1, is_datatype ? "the universe of" : "this `Type` in",
                     in_quotes(entity_at(site)), links[i].is_strict ? "smaller than" : "no larger than",
                     next)});
  }
  if (links.size() > most_links) error.hints.emplace_back("and so on, back to (1)");
  error.hints.emplace_back(
      "a type that stores or quantifies over the types of a universe is in a larger one");
  return {&entity, Assumption::Kind::universe_cycle, std::move(error)};
}

}  // namespace

std::optional<Flaw> flaw_of(Checker& checker, const Group& group, const kernel::Objection& objection) {
  if (const auto* it = std::get_if<kernel::IllTyped>(&objection)) return worded(checker, *it);
  if (const auto* it = std::get_if<kernel::TakenOnTrust>(&objection)) return worded(*it);
  if (const auto* it = std::get_if<kernel::Loop>(&objection)) return worded(*it);
  if (const auto* it = std::get_if<BadOccurrence>(&objection)) return worded(checker, group, *it);
  if (const auto* it = std::get_if<kernel::UniverseCycle>(&objection)) return worded(*it);
  return std::nullopt;
}

std::vector<Flaw> noted_assumptions(const Entity& entity) {
  std::vector<Flaw> flaws;
  if (is_value(entity) && as_definition(entity).state == Definition::State::declared)
    flaws.push_back(on_trust(entity, Assumption::Kind::undefined, entity.location));
  for (const Assumption& it : entity.assumptions) flaws.push_back(on_trust(entity, it.kind, it.location));
  return flaws;
}

}  // namespace pi::safety
