#include "typecheck/safety/levels.hpp"

#include <rebound/stack.hpp>

namespace pi::safety {

Levels::Levels(Evaluator& evaluator) : evaluator_(evaluator), marker_() {
  marker_.kind = Global::Kind::datatype;
  marker_.state = Datatype::State::declared;
  marker_.shape = {{}, &marker_, {Brackets::none, Brackets::none}};
  marker_.identify = [this](const Value& a, const Value& b) { return identify(a, b); };
}

void Levels::begin(Universes& universes, const Scheme& own) {
  universes_ = &universes;
  instances_.clear();
  own_ = value_of({&own});
}

Value Levels::value_of(Instance instance) {
  instances_.push_back(std::move(instance));
  return make_with<Compound>(Kind::datatype, &marker_.shape, 1,
                             [&](std::size_t) { return make<Number>(Kind::numeral, instances_.size() - 1); });
}

Value Levels::slot(const Value& levels, std::size_t number) const {
  return make_with<Compound>(Kind::datatype, &marker_.shape, 2, [&](std::size_t i) {
    return i == 0 ? levels : make<Number>(Kind::numeral, number);
  });
}

Levels::Outcome Levels::resolve(const Value& value, Instance& instance) {
  rebound::check_stack();
  const Value it = evaluator_.try_force(value);
  if (!it) return Outcome::given_up;
  if (it->kind != Kind::datatype || !is_marker(&datatype_of(it))) return Outcome::none;
  const std::span fields = it->as<Compound>().fields();
  const Value number = evaluator_.try_force(fields.back());
  if (!number) return Outcome::given_up;
  if (number->kind != Kind::numeral) return Outcome::none;
  if (fields.size() == 1) return instance = instances_.at(number->as<Number>().value), Outcome::found;
  Instance outer;
  if (const Outcome outcome = resolve(fields.front(), outer); outcome != Outcome::found) return outcome;
  if (outer.scheme == nullptr) return Outcome::none;
  instance = outer.scheme->slots.at(number->as<Number>().value).instance;
  if (outer.scheme == instances_.front().scheme) return Outcome::found;
  for (Universe& level : instance.levels) level = outer.levels[static_cast<std::size_t>(level)];
  return Outcome::found;
}

std::optional<Universe> Levels::level_of(const Value& type) {
  Instance instance;
  const Outcome outcome = resolve(type, instance);
  if (outcome == Outcome::given_up) throw Stopped();
  if (outcome == Outcome::none || instance.scheme != nullptr) return std::nullopt;
  return instance.levels.front();
}

std::optional<bool> Levels::identify(const Value& a, const Value& b) {
  Instance left;
  Instance right;
  const Outcome outcome = std::max(resolve(a, left), resolve(b, right));
  if (outcome == Outcome::given_up) return std::nullopt;
  if (outcome == Outcome::none || left.scheme != right.scheme) return false;
  for (std::size_t i = 0; i < left.levels.size(); ++i)
    universes_->require_equal(left.levels[i], right.levels[i]);
  return true;
}

}  // namespace pi::safety
