#include "typecheck/rules/candidates.hpp"

#include "typecheck/engine/unfolder.hpp"
#include "typecheck/rules/telescopes.hpp"

namespace pi {

using Positions = std::vector<std::uint32_t>;

/// The constructors, by what their equations say that one parameter is.
struct ConstructorIndex {
  std::optional<std::size_t> parameter;
  boost::unordered_flat_map<std::uint64_t, Positions> by_numeral;
  boost::unordered_flat_map<Symbol, Positions> by_constructor;
  Positions others;
};

namespace {

/// Files the constructor under `written`, if that is a numeral or starts with a constructor.
bool file_under(ConstructorIndex& index, const Value& written, std::uint32_t position) {
  const std::optional<Closure> text = definition_of(*written) == nullptr ? text_of(*written) : std::nullopt;
  return text && text->open([&](const auto&, auto term) {
    if (const auto* numeral = term.template as<Numeral>())
      index.by_numeral[numeral->value].push_back(position);
    if (const auto* value = term.template as<Construct>())
      index.by_constructor[value->shape.name].push_back(position);
    return term.template is<Numeral>() || term.template is<Construct>();
  });
}

ConstructorIndex index_of(Evaluator& evaluator, const Datatype& datatype) {
  const auto fresh = [&](const auto&...) { return evaluator.fresh_variable({}); };
  const Value general =
      make_with<Compound>(Kind::datatype, &datatype.shape, datatype.shape.brackets.size(), fresh);
  const std::span parameters = general->as<Compound>().fields();
  ConstructorIndex index;
  for (std::uint32_t position = 0; position < datatype.constructors.size(); ++position) {
    bool is_filed = false;
    walk(fields_of(general, datatype.constructors[position]), fresh,
         [&](const Value& left, const Value& right) {
           const auto parameter =
               static_cast<std::size_t>(std::ranges::find(parameters, left) - parameters.begin());
           if (is_filed || parameter == parameters.size() || parameter != index.parameter.value_or(parameter))
             return;
           is_filed = file_under(index, right, position);
           if (is_filed) index.parameter = parameter;
         });
    if (!is_filed) index.others.push_back(position);
  }
  return index;
}

}  // namespace

std::optional<Positions> candidates_for(Evaluator& evaluator, const Value& type) {
  constexpr std::size_t fewest_indexed = 8;
  const Datatype& datatype = datatype_of(type);
  if (datatype.constructors.size() < fewest_indexed || type->count == 0) return std::nullopt;
  if (!datatype.index)
    datatype.index = std::make_shared<const ConstructorIndex>(index_of(evaluator, datatype));
  const ConstructorIndex& index = *datatype.index;
  if (!index.parameter) return std::nullopt;
  const Value& parameter = type->as<Compound>().fields()[*index.parameter];
  if (is_costly(evaluator, parameter)) return std::nullopt;
  const Value head = evaluator.force(parameter);
  if (!Constructed::covers(*head)) return std::nullopt;
  const Symbol name = Constructed(*head).name();
  const bool is_numeral = head->kind == Kind::numeral;
  if (!is_numeral && name == known::succ) return std::nullopt;  // it could be any numeral
  Positions candidates = index.others;
  const auto add = [&](const auto& table, const auto& key) {
    if (const auto found = table.find(key); found != table.end())
      candidates.insert(candidates.end(), found->second.begin(), found->second.end());
  };
  add(index.by_constructor, name);
  if (is_numeral || name == known::zero) add(index.by_numeral, is_numeral ? head->as<Number>().value : 0);
  std::ranges::sort(candidates);
  return candidates;
}

}  // namespace pi
