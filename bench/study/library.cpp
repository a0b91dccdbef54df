// The rows of Table 1 that use the library.
#include "implementation.hpp"
#include "normalisers.hpp"

namespace study {

std::vector<Row> library_rows() {
  using enum Style;
  using enum Arguments;
  return {
      {"BindV", job_of<Normaliser<ByHand, instantiate, by_need>>},
      {"BindGenV", job_of<Normaliser<Derived<>, instantiate, by_need>>},
      {"EnvV", job_of<Normaliser<ByHand, pass_env, by_need>>},
      {"EnvGenV", job_of<Normaliser<Derived<>, pass_env, by_need>>},
      {"Bind", job_of<Normaliser<ByHand, instantiate, by_name>>},
      {"BindGen", job_of<Normaliser<Derived<>, instantiate, by_name>>},
      {"Env", job_of<Normaliser<ByHand, pass_env, by_name>>},
      {"EnvGen", job_of<Normaliser<Derived<>, pass_env, by_name>>},
  };
}

}  // namespace study
