#include "typecheck/safety/trust.hpp"

namespace pi::safety {

std::vector<Flaw> check_trust(const Entity& entity) {
  std::vector<Flaw> flaws;
  const auto add = [&](Assumption::Kind kind, const Location& location, std::string message,
                       const char* hint) {
    flaws.push_back({&entity,
                     kind,
                     {.code = Code::taken_on_trust,
                      .location = location,
                      .message = std::move(message),
                      .hints = {hint}}});
  };
  if (is_value(entity) && as_definition(entity).state == Definition::State::declared) {
    add(Assumption::Kind::undefined, entity.location,
        in_quotes(entity) + " is never defined, so it proves nothing",
        "define it, or make it a hypothesis of what needs it");
  }
  for (const Assumption& it : entity.assumptions) {
    const bool is_hole = it.kind == Assumption::Kind::hole;
    add(it.kind, it.location,
        in_quotes(entity) + (is_hole ? " has a hole" : " uses TRUSTME") + ", so it proves nothing",
        is_hole ? "fill the hole" : "write PRINTME in its place to see what is to be proved");
  }
  return flaws;
}

}  // namespace pi::safety
