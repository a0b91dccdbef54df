// From one binder of many variables to many binders of one.
#pragma once

#include <rebound/env.hpp>

namespace rebound {

/// Binds the `size` innermost variables of `body` one at a time, from the inside out. `bind(position, inner)`
/// makes a term of some scope `M` from one of `S<M>`, and positions count from the outermost.
template <class N, class L, class P, class BindOne>
Term<L, N> curry(Size<P> size, Term<L, Plus<P, N>> body, BindOne bind) {
  using M = detail::Brand<BindOne>;
  auto term = detail::rescope<Term<L, M>>(std::move(body));
  for (std::uint32_t position = size.count(); position-- > 0;)
    term = bind(position, detail::rescope<Term<L, S<M>>>(std::move(term)));
  return detail::rescope<Term<L, N>>(std::move(term));
}

}  // namespace rebound
