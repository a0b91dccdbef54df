#include "typecheck/kernel/calls.hpp"

#include "typecheck/kernel/reduction.hpp"

namespace pi::kernel {

constexpr std::size_t most_followed = SizeChanges::most_followed;

Calls::Calls(Engine& engine, std::span<Declaration* const> members, bool is_on)
    : engine_(engine), is_on_(is_on) {
  if (!is_on) return;
  for (const Declaration* member : members) members_.emplace(member, Function{functions_++});
}

void Calls::begin(const Declaration& caller) {
  if (is_on_) caller_ = members_.at(&caller);
}

void Calls::forget_after(std::size_t count) {
  calls_.erase(calls_.begin() + static_cast<std::ptrdiff_t>(count), calls_.end());
}

std::vector<Call> Calls::finish() {
  for (auto& [variable, function] : local_functions_) {
    if (!function.is_mentioned) calls_.push_back(std::move(function.call));
  }
  return std::move(calls_);
}

void Calls::note_field(const Local<Z>& variable, const Typed& scrutinee) {
  if (is_on_) matches_.wholes.emplace(variable.level, scrutinee);
}

void Calls::note_pattern(const Typed& pattern) {
  if (is_on_) matches_.patterns.emplace(pattern.value.identity(), pattern);
}

Calls::Binding::Binding(Calls& calls, const Value& variable, Role role, Role wanted)
    : calls_(calls), role_(calls.is_on_ && role == wanted ? role : Role::part) {
  if (role_ != Role::part) calls.parameters_.push_back(variable);
}

Calls::Binding::~Binding() {
  if (role_ != Role::part) calls_.parameters_.pop_back();
}

Calls::LocalFunction::LocalFunction(Calls& calls)
    : calls_(calls),
      calls_before_(calls.count()),
      outer_(calls.caller_),
      caller_(calls.caller_, Function{calls.functions_++}) {}

std::optional<Call> Calls::LocalFunction::call(Name name) const {
  if (calls_.count() == calls_before_) return std::nullopt;
  const std::size_t captured = calls_.parameters_.size();
  Call call{outer_, calls_.caller_, {}, calls_.engine_.site, nullptr, name, captured};
  for (std::size_t i = 0; i < captured; ++i) call.changes.add(i, i, Change::no_larger);
  return call;
}

void Calls::LocalFunction::bind(const Local<Z>& variable) const {
  if (std::optional<Call> bare = call(variable.parameter.name))
    calls_.local_functions_.emplace(variable.level, Bound{std::move(*bare)});
}

void Spine::begin_with(const Declaration& declaration) {
  if (const auto member = calls_.members_.find(&declaration); member != calls_.members_.end())
    call_ = std::make_unique<Call>(Call{.callee = member->second, .called = &declaration});
}

void Spine::begin_with(const Local<Z>& variable) {
  const auto function = calls_.local_functions_.find(variable.level);
  if (function == calls_.local_functions_.end()) return;
  function->second.is_mentioned = true;
  call_ = std::make_unique<Call>(function->second.call);
}

void Spine::begin_with(const Calls::LocalFunction& function) {
  if (std::optional<Call> bare = function.call(Name::none)) call_ = std::make_unique<Call>(std::move(*bare));
}

void Spine::add(Typed argument, Place place) {
  arguments_.push_back(std::move(argument));
  call_->arguments.push_back(place);
}

void Spine::end(Place place, Value type, Role role) {
  Engine& engine = calls_.engine_;
  Call& call = *call_;
  engine.site.place = place;
  call.site = engine.site;
  call.caller = calls_.caller_;
  const std::vector<Value>& parameters = calls_.parameters_;
  for (std::size_t i = 0; i < std::min(parameters.size(), most_followed); ++i) {
    const Typed parameter{parameters[i], parameters[i].get<Local>().type};
    call.parameters.push_back(parameters[i].get<Local>().parameter.name);
    for (std::size_t j = 0; j < arguments_.size() && call.captured + j < most_followed; ++j)
      call.changes.add(i, call.captured + j, change_of(engine, calls_.matches_, arguments_[j], parameter));
  }
  // A call that is the result, as in `odd' = odd`, is handed the caller's further arguments as they are.
  for (std::size_t i = 0; role == Role::result && i < most_followed; ++i) {
    const Value function = glance_at(engine, type);
    if (!function.is<Pi>()) break;
    call.changes.add(parameters.size() + i, call.captured + arguments_.size() + i, Change::no_larger);
    type = instantiate(function.get<Pi>().codomain, engine.new_variable(Name::none));
  }
  calls_.calls_.push_back(std::move(call));
}

}  // namespace pi::kernel
