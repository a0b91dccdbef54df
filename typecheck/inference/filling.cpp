#include "typecheck/inference/filling.hpp"

#include <rebound/children.hpp>
#include <rebound/free_variables.hpp>
#include <rebound/instantiate.hpp>

#include "typecheck/engine/suspend.hpp"
#include "typecheck/inference/inference.hpp"

namespace pi {
namespace {

struct Filling {
  Module& owner;
  std::size_t weight = 0;
};

Term<N> fill_in(Filling& filling, const Term<N>& term);
constexpr auto fill = rebound::generic<fill_in>;

void make_final(Module& owner, MetaState& variable, const Abstraction& solution) {
  Filling filling{owner};
  owner.elaborated_terms.push_back(solution);
  Abstraction filled = solution.map_body([&](auto, const auto& body) { return fill(filling, body); });
  variable.weight = filling.weight;
  variable.is_final = variable.unsolved_parts().empty();
  set_solution(variable, std::move(filled));
}

Term<N> fill_use(Filling& filling, const Term<N>& term) {
  const Meta<N>& use = term.get<Meta>();
  if (use.variable == nullptr || !use.variable->solution) return term;
  const MetaState& variable = state_of(*use.variable);
  // Making a solution final changes nothing that a user of it can tell.
  if (!variable.is_final && variable.solution)
    make_final(filling.owner, const_cast<MetaState&>(variable), *variable.solution);
  if (variable.projection) return fill(filling, use.arguments[*variable.projection]);
  const bool is_copied = variable.weight <= heaviest_copied || variable.is_written;
  filling.weight += is_copied ? variable.weight : 1;
  if (is_copied && std::ranges::all_of(use.arguments, [](const Term<N>& it) { return it.is<Var>(); }))
    return solution_of(use);
  Meta<N> filled{use.variable};
  const Term<N> unused = Constant<N>{Keyword::type};
  for (std::size_t i = 0; i < use.arguments.size(); ++i) {
    const bool is_needed = variable.is_mentioned.empty() || variable.is_mentioned[i];
    filled.arguments.push_back(is_needed ? fill(filling, use.arguments[i]) : unused);
  }
  return is_copied ? solution_of(filled) : Term<N>(std::move(filled), term.note());
}

/// A call whose function was a metavariable, as the user would have written it.
Term<N> tidied(const Term<N>& term) {
  const Apply<N>& call = term.get<Apply>();
  if (const auto* inner = call.head.as<Apply>()) {
    Apply<N> whole = *inner;
    whole.arguments.insert(whole.arguments.end(), call.arguments.begin(), call.arguments.end());
    return {std::move(whole), term.note()};
  }
  const auto* lambda = call.head.as<Lambda>();
  if (lambda == nullptr || lambda->body.pattern().size() > call.arguments.size()) return term;
  std::vector<Term<N>> taken;
  auto next = call.arguments.begin();
  while (taken.size() < lambda->body.pattern().size()) taken.push_back(next++->term);
  Term<N> body = rebound::instantiate(lambda->body, taken);
  return next == call.arguments.end()
             ? body
             : tidied({Apply<N>{std::move(body), {next, call.arguments.end()}}, term.note()});
}

template <class M> bool is_leaf(const Term<M>& term) {
  return term.template is<Var>() || term.template is<Ref>() || term.template is<Constant>() ||
         term.template is<Numeral>();
}

Term<N> fill_in(Filling& filling, const Term<N>& term) {
  if (term.is<Meta>()) return fill_use(filling, term);
  ++filling.weight;
  if (is_leaf(term)) return term;
  Term<N> filled = rebound::map_children(term, [&](const auto& child) {
    return is_leaf(child) ? (++filling.weight, child) : fill(filling, child);
  });
  return term.is<Apply>() && term.get<Apply>().head.is<Meta>() ? tidied(filled) : filled;
}

Telescope<N> fill_telescope_in(Filling& filling, const Telescope<N>& telescope);
constexpr auto fill_telescope = rebound::generic<fill_telescope_in>;

Telescope<N> fill_telescope_in(Filling& filling, const Telescope<N>& telescope) {
  rebound::check_stack();
  if (const auto* entry = telescope.as<TelescopeSyntax::Declare>()) {
    return {TelescopeSyntax::Declare<N>{fill(filling, entry->type),
                                        {entry->rest.pattern(), fill_telescope(filling, entry->rest.body())}},
            telescope.note()};
  }
  const auto* equation = telescope.as<TelescopeSyntax::Equate>();
  if (equation == nullptr) return telescope;
  return {TelescopeSyntax::Equate<N>{fill(filling, equation->left), fill(filling, equation->right),
                                     fill_telescope(filling, equation->rest)},
          telescope.note()};
}

Term<N> collect_in(MetaStates& found, const Term<N>& term) {
  if (const auto* use = term.as<Meta>(); use != nullptr && use->variable != nullptr)
    found.push_back(&state_of(*use->variable));
  return rebound::map_children(term,
                               [&](const auto& child) { return rebound::generic<collect_in>(found, child); });
}

}  // namespace

void set_solution(MetaState& variable, Abstraction solution) {
  const Abstraction& stored = variable.solution.emplace(std::move(solution));
  variable.is_mentioned.clear();
  stored.open([&]<class P>(rebound::Size<P> size, const Term<P>& body) {
    if (const auto* it = body.template as<Var>()) variable.projection = rebound::position_of(size, it->index);
    if (size.count() > 0) {
      if (variable.weight <= heaviest_copied) return;
      variable.is_mentioned.resize(size.count());
      rebound::any_free(body, [&](auto index) {
        return variable.is_mentioned[rebound::position_of(size, index)] = true, false;
      });
    }
    if (std::ranges::count(variable.is_mentioned, true) > 0) return;
    Value unused = make_atom(Kind::unknown);
    variable.shared = fold(rebound::close_with(stored, Bindings<Z>(), [&](std::uint32_t) { return unused; }));
  });
}

Term<N> filled_in_in(Module& owner, const Term<N>& term) {
  Filling filling{owner};
  return fill(filling, term);
}

DataBody filled_in_data(Module& owner, const DataBody& body) {
  Filling filling{owner};
  DataParameters<Z> parameters{fill_telescope(filling, body.pattern().telescope), body.pattern().binders};
  return body.open([&](auto size, const auto& constructors) {
    auto filled = constructors;
    for (auto& fields : filled.telescopes) fields = fill_telescope(filling, fields);
    return DataBody::bind(std::move(parameters), size, std::move(filled));
  });
}

MetaStates unsolved_in(const Abstraction& term) {
  MetaState whole;
  term.open([&](auto, const auto& body) { rebound::generic<collect_in>(whole.open, body); });
  return whole.unsolved_parts();
}

}  // namespace pi
