// Table 2: EnvGenV over each representation of environments.
#include <rebound/representations.hpp>

#include "implementation.hpp"
#include "normalisers.hpp"

namespace study {
namespace {

using rebound::Defunctionalised;
using rebound::EnvOptions;

template <class Representation>
constexpr Implementation over =
    job_of<Normaliser<Derived<Representation>, Style::pass_env, Arguments::by_need>>;

}  // namespace

std::vector<Row> representation_rows() {
  return {
      {"Functional", over<rebound::Functional>},
      {"Lazy", over<Defunctionalised<>>},
      {"LazyA", over<Defunctionalised<EnvOptions{.identity_shortcut = false}>>},
      {"LazyB", over<Defunctionalised<EnvOptions{.smart_composition = false}>>},
      {"Strict", over<Defunctionalised<EnvOptions{.strict_spine = true}>>},
      {"StrictA", over<Defunctionalised<EnvOptions{.strict_spine = true, .identity_shortcut = false}>>},
      {"StrictB", over<Defunctionalised<EnvOptions{.strict_spine = true, .smart_composition = false}>>},
      {"Vector", over<rebound::Vectorised>},
      {"ShiftList", over<rebound::ShiftList>},
      {"SkewList", over<rebound::SkewList>},
  };
}

}  // namespace study
