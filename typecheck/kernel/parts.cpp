#include "typecheck/kernel/parts.hpp"

#include <algorithm>

namespace pi::kernel {
namespace {

bool match_alike(const Pattern& a, const Pattern& b) {
  rebound::check_stack();
  if (a.is_variable() || b.is_variable()) return a.is_variable() == b.is_variable();
  return a.name() == b.name() && std::ranges::equal(a.fields(), b.fields(), match_alike);
}

bool are_marked_alike(const Arguments<Z>& a, const Arguments<Z>& b) {
  return std::ranges::equal(a, b, {}, &Argument<Z>::relevance, &Argument<Z>::relevance);
}

bool are_identical(Engine& engine, const Value& a, const Value& b, int& nodes_left) {
  if (are_one(a, b)) return true;
  if (--nodes_left < 0 || !have_one_shape(a, b) || !std::ranges::equal(levels_of(a), levels_of(b)))
    return false;
  Opener opener(engine);
  return std::ranges::equal(opener.parts_of(a), opener.parts_of(b), [&](const auto& left, const auto& right) {
    return are_identical(engine, left.term, right.term, nodes_left);
  });
}

}  // namespace

Parts Opener::parts_of(const Value& term) {
  const auto all = [](const Arguments<Z>& arguments) { return Parts(arguments.begin(), arguments.end()); };
  return term.match([&](const Pi<Z>& it) { return Parts{{it.domain}, {open(it.codomain)}}; },
                    [&](const Lambda<Z>& it) { return Parts{{open(it.body)}}; },
                    [&](const Let<Z>& it) { return Parts{{it.value}, {open(it.body)}}; },
                    [](const Apply<Z>& it) { return Parts{{it.function}, it.argument}; },
                    [](const Annotation<Z>& it) { return Parts{{it.term}}; },
                    [](const Equality<Z>& it) { return Parts{{it.left}, {it.right}}; },
                    [](const Subst<Z>& it) { return Parts{{it.proof}, {it.body}}; },
                    [](const Contra<Z>& it) { return Parts{{it.proof}}; },
                    [&](const Data<Z>& it) { return all(it.arguments); },
                    [&](const Construct<Z>& it) { return all(it.arguments); },
                    [&](const Abbreviated<Z>& it) { return all(it.arguments); },
                    [&](const Case<Z>& it) {
                      Parts parts{{it.scrutinee}};
                      for (const Branch<Z>& branch : it.branches) parts.push_back({open(branch)});
                      return parts;
                    },
                    [](const auto& /*leaf*/) { return Parts(); });
}

Value Opener::open(const Bind<Z>& binder) {
  return instantiate(binder, variables(1, binder.pattern().name).front());
}

Value Opener::open(const Branch<Z>& branch) {
  return instantiate(branch, variables(branch.pattern().size(), Name::none));
}

std::span<const Value> Opener::variables(std::size_t count, Name name) {
  while (variables_.size() < count) variables_.push_back(engine_.new_variable(name));
  return {variables_.data(), count};
}

bool have_one_shape(const Value& a, const Value& b) {
  if (a.form() != b.form()) return false;
  if (const Use* use = use_in(a); use != nullptr && use->declaration != use_in(b)->declaration) return false;
  return a.match(
      [&](const Var<Z>&) { return false; },
      [&](const Local<Z>& it) { return it.level == b.get<Local>().level; },
      [&](const Pi<Z>& it) {
        return it.codomain.pattern().relevance == b.get<Pi>().codomain.pattern().relevance;
      },
      [&](const Apply<Z>& it) { return it.argument.relevance == b.get<Apply>().argument.relevance; },
      [&](const Numeral<Z>& it) { return it.value == b.get<Numeral>().value; },
      [&](const Unproved<Z>& it) { return it.is_hole == b.get<Unproved>().is_hole; },
      [&](const Data<Z>& it) { return are_marked_alike(it.arguments, b.get<Data>().arguments); },
      [&](const Abbreviated<Z>& it) {
        return are_marked_alike(it.arguments, b.get<Abbreviated>().arguments);
      },
      [&](const Construct<Z>& it) {
        return it.name == b.get<Construct>().name &&
               are_marked_alike(it.arguments, b.get<Construct>().arguments);
      },
      [&](const Case<Z>& it) {
        return std::ranges::equal(
            it.branches, b.get<Case>().branches,
            [](const auto& left, const auto& right) { return match_alike(left.pattern(), right.pattern()); });
      },
      [](const auto& /*only_parts*/) { return true; });
}

bool are_identical(Engine& engine, const Value& a, const Value& b) {
  int nodes_left = 64;
  return are_identical(engine, a, b, nodes_left);
}

}  // namespace pi::kernel
