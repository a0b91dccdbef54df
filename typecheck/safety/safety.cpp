#include "typecheck/safety/safety.hpp"

#include <fmt/core.h>

#include "typecheck/modules/declarations.hpp"
#include "typecheck/modules/guard.hpp"
#include "typecheck/safety/annotating.hpp"
#include "typecheck/safety/door.hpp"
#include "typecheck/safety/objections.hpp"
#include "typecheck/safety/translation.hpp"

namespace pi {

using namespace safety;

class Safety::Examination {
 public:
  explicit Examination(Checker& checker)
      : checker_(checker),
        is_for_safety_(checker.options.safe == Options::Safe::always),
        door_(checker),
        kernel_(door_, is_for_safety_ ? kernel::Checks::safety : kernel::Checks::typing),
        translation_(kernel_, checker) {}

  enum class Undefined : std::uint8_t { report, wait };
  /// For each name that has been left for later, a signature that it waits for.
  using Waiting = boost::unordered_flat_map<const Entity*, const Entity*>;

  Waiting examine(std::span<const Entity* const> declarations, Undefined undefined) {
    has_earlier_error_ = checker_.reported_errors > 0;
    asked_.clear();
    for (const Entity* entity : declarations) {
      if (!statuses_.contains(entity)) asked_.insert(entity);
    }
    const std::vector<Subject> subjects = new_subjects(declarations);
    Waiting waiting;
    for (const Group& group : groups_of(subjects)) {
      if (has_given_up(checker_)) break;
      const Entity* awaited = undefined == Undefined::wait ? awaited_by(group, waiting) : nullptr;
      if (awaited == nullptr) conclude(group);
      for (const Subject* member : group) {
        if (awaited != nullptr) waiting.emplace(member->entity, awaited);
      }
    }
    for (const Entity* entity : declarations) {
      if (asked_.contains(entity) && !waiting.contains(entity)) require_confirmation(*entity);
    }
    return waiting;
  }

  void examine_expression(const Entity& expression) {
    const std::array declarations{&expression};
    const Waiting waiting = examine(declarations, Undefined::wait);
    if (const auto found = waiting.find(&expression); found != waiting.end() && is_for_safety_)
      report_use(expression.location, expression, &noted_assumptions(*found->second).front());
  }

  std::vector<Assumption> findings;

 private:
  struct Status {
    const Flaw* flaw = nullptr;  ///< the first that it reaches
    bool is_admitted = false;    ///< not if it reaches an error or a limit
    bool is_confirmed = false;
  };

  /// Whatever became of the messages, nothing is accepted without the kernel's word.
  void require_confirmation(const Entity& entity) {
    const auto found = statuses_.find(&entity);
    if (checker_.reported_errors > 0 || (found != statuses_.end() && found->second.is_confirmed)) return;
    checker_.report({.code = is_for_safety_ ? Code::unsafe_use : Code::kernel_refusal,
                     .location = entity.location,
                     .message = "the kernel has not confirmed " + in_quotes(entity) +
                                ": it rests on something that has an error"});
  }

  /// What the declarations reach, and has not been examined.
  std::vector<Subject> new_subjects(std::span<const Entity* const> declarations) {
    std::vector<const Entity*> reached;
    boost::unordered_flat_set<const Entity*> seen;
    const auto reach = [&](const Entity* entity) {
      if (seen.insert(entity).second && !statuses_.contains(entity)) reached.push_back(entity);
    };
    for (const Entity* entity : declarations) reach(entity);
    std::vector<Subject> subjects;
    while (subjects.size() < reached.size()) {
      const Entity& entity = *reached[subjects.size()];
      Subject& subject = subjects.emplace_back(Subject{.entity = &entity, .has_error = true});
      guarded(entity, [&] { subject = subject_of(checker_, entity); });
      for (const Mention& mention : subject.mentions) reach(mention.entity);
    }
    return subjects;
  }

  const Entity* awaited_by(const Group& group, const Waiting& waiting) const {
    for (const Subject* member : group) {
      const Entity& entity = *member->entity;
      if (is_value(entity) && entity.home == checker_.module &&
          as_definition(entity).state == Definition::State::declared)
        return &entity;
      for (const Mention& mention : member->mentions) {
        if (const auto found = waiting.find(mention.entity); found != waiting.end()) return found->second;
      }
    }
    return nullptr;
  }

  void conclude(const Group& group) {
    Status status{.is_admitted = std::ranges::none_of(group, &Subject::has_error)};
    for (const Subject* member : group) inherit(*member, status);
    std::vector<Flaw> flaws;
    for (const Subject* member : group) {
      if (is_for_safety_) std::ranges::move(noted_assumptions(*member->entity), std::back_inserter(flaws));
    }
    if (std::exchange(status.is_admitted, false))
      guarded(*group.front()->entity, [&] { consult_kernel(group, status, flaws); });
    const std::size_t first = flaws_.size();
    for (Flaw& flaw : flaws) report(flaws_.emplace_back(std::move(flaw)));
    if (!flaws.empty()) status.flaw = &flaws_[first];
    for (const Subject* member : group) statuses_.emplace(member->entity, status);
  }

  /// A flaw is reported once: where it is if that was asked about, and otherwise where it is first reached.
  void inherit(const Subject& subject, Status& status) {
    for (const Mention& mention : subject.mentions) {
      const auto found = statuses_.find(mention.entity);
      if (found == statuses_.end() || (found->second.is_confirmed && found->second.flaw == nullptr)) continue;
      const Status& used = found->second;
      status = {status.flaw == nullptr ? used.flaw : status.flaw, status.is_admitted && used.is_admitted};
      const auto is_same = [&](const Mention& other) { return other.entity == mention.entity; };
      const bool is_first = &*std::ranges::find_if(subject.mentions, is_same) == &mention;
      if (is_for_safety_ && is_first && asked_.contains(subject.entity) && !asked_.contains(mention.entity))
        report_use(subject.location_of(mention), *mention.entity, used.flaw);
    }
  }

  void consult_kernel(const Group& group, Status& status, std::vector<Flaw>& flaws) {
    // What a flawed name computes may never end, and the file is rejected whatever the kernel finds.
    constexpr std::uint64_t steps_beside_a_flaw = 2'000'000;
    const bool reaches_flaw = status.flaw != nullptr;
    const bool is_known_to_trust = reaches_flaw || !flaws.empty();
    const Budget::Ration ration(checker_.budget, reaches_flaw ? steps_beside_a_flaw : UINT64_MAX);
    const kernel::Answer answer = answer_for(group);
    if (answer.verdict == kernel::Answer::Verdict::gave_up) {
      if (reaches_flaw && checker_.budget.stopped() == Stop::none) return;
      throw Stopped();
    }
    for (const kernel::Objection& objection : answer.objections) {
      if (is_known_to_trust && std::holds_alternative<kernel::TakenOnTrust>(objection)) continue;
      if (std::optional<Flaw> flaw = flaw_of(checker_, group, objection)) flaws.push_back(std::move(*flaw));
    }
    status.is_admitted = !is_ill_typed(answer);
    status.is_confirmed = answer.verdict == kernel::Answer::Verdict::confirmed;
  }

  static bool is_ill_typed(const kernel::Answer& answer) {
    return !answer.objections.empty() && std::holds_alternative<kernel::IllTyped>(answer.objections.front());
  }

  /// A solution may stand where a type is to be inferred. Finding annotations for that takes as long as
  /// elaborating, so it waits until the kernel has asked for one.
  kernel::Answer answer_for(const Group& group) try {
    std::uint64_t steps = 0;
    for (const Subject* member : group) steps += member->entity->advice.steps;
    door_.expect(steps);
    kernel::Answer answer = kernel_.admit(translation_.of(group));
    if (!is_ill_typed(answer) ||
        std::ranges::none_of(group, [](const Subject* it) { return it->entity->home->infers; }))
      return answer;
    std::vector<Subject> spelt;
    for (const Subject* member : group) spelt.push_back(annotated(checker_, *member));
    Group again;
    for (const Subject& member : spelt) again.push_back(&member);
    return kernel_.admit(translation_.of(again));
  } catch (const Stopped&) {
    return {kernel::Answer::Verdict::gave_up, {}};
  }

  /// Runs `work` in the entity's own module. A limit that is reached is reported.
  template <class Work> void guarded(const Entity& entity, Work work) {
    Module* module = std::exchange(checker_.module, entity.home);
    auto source = std::exchange(checker_.source, entity.location.source);
    const bool is_observed = std::exchange(checker_.is_observed, false);
    within_limits(checker_, entity.location.span, entity.name, std::ref(work));
    checker_.evaluator.forget_resumptions();
    checker_.module = module;
    checker_.source = std::move(source);
    checker_.is_observed = is_observed;
  }

  void report(const Flaw& flaw) {
    const Diagnostic& error = flaw.diagnostic;
    if (error.code != Code::taken_on_trust)
      findings.push_back({flaw.kind, error.location, flaw.entity->name});
    const bool is_reported =
        flaw.kind == Assumption::Kind::hole && checker_.evaluator.dialect() != Dialect::tutorial;
    if ((!asked_.contains(flaw.entity) && error.code != Code::kernel_refusal) || is_reported) return;
    // It takes the place of the warning.
    std::erase_if(checker_.diagnostics, [&](const Diagnostic& it) {
      return it.code == Code::missing_definition && it.location.source == error.location.source &&
             it.location.span == error.location.span;
    });
    checker_.report(error);
  }

  void report_use(Location use, const Entity& used, const Flaw* flaw) {
    if (flaw == nullptr && (has_earlier_error_ || checker_.reached_limits > 0)) return;
    Diagnostic error{.code = Code::unsafe_use, .location = std::move(use)};
    if (flaw == nullptr) {
      error.message = in_quotes(used) + " is not safe: it rests on something that has an error";
    } else {
      error.message = flaw->entity == &used ? in_quotes(used) + " is not safe"
                                            : fmt::format("{} is not safe: it reaches {}", in_quotes(used),
                                                          in_quotes(*flaw->entity));
      error.labels = {{flaw->diagnostic.location, flaw->diagnostic.message}};
    }
    checker_.report(std::move(error));
  }

  Checker& checker_;
  bool is_for_safety_;
  Door door_;
  kernel::Kernel kernel_;
  Translation translation_;
  std::deque<Flaw> flaws_;
  boost::unordered_flat_map<const Entity*, Status> statuses_;
  boost::unordered_flat_set<const Entity*> asked_;
  bool has_earlier_error_ = false;
};

Safety::Safety(Checker& checker) : examination_(std::make_unique<Examination>(checker)) {}
Safety::~Safety() = default;

void Safety::examine_file(const Module& module) {
  examination_->examine(module.exports, Examination::Undefined::report);
}

void Safety::examine_entries(const Module& module) {
  examination_->examine(module.exports, Examination::Undefined::wait);
}

void Safety::examine_expression(const Definition& expression) {
  examination_->examine_expression(expression);
}

const std::vector<Assumption>& Safety::findings() const { return examination_->findings; }

bool is_about_safety(Code code) { return code >= Code::taken_on_trust && code <= Code::kernel_refusal; }

}  // namespace pi
