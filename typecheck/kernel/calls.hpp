// The calls within a recursive group, as the typing rules meet them.
//
// The value of a `let`, and any term that is applied, is a local function. It takes the parameters of the
// function around it and then its own, and each mention of it is a call.
#pragma once

#include <map>

#include "typecheck/kernel/sizes.hpp"

namespace pi::kernel {

/// What a term is to the function that it is in. The variables that a result or a signature starts by binding
/// are the function's parameters.
enum class Role : std::uint8_t { part, result, signature };

/// Switched off, it notes nothing.
class Calls {
 public:
  Calls(Engine& engine, std::span<Declaration* const> members, bool is_on);

  bool is_on() const { return is_on_; }
  std::size_t count() const { return calls_.size(); }
  std::size_t functions() const { return functions_; }

  void begin(const Declaration& caller);
  /// For a check that is to be repeated.
  void forget_after(std::size_t count);
  /// A local function that is never mentioned counts as called where it stands.
  std::vector<Call> finish();

  void note_field(const Local<Z>& variable, const Typed& scrutinee);
  void note_pattern(const Typed& pattern);

  /// While it lasts, `variable` is a parameter if its binder has the `wanted` role.
  class Binding {
   public:
    Binding(Calls& calls, const Value& variable, Role role, Role wanted);
    Binding(const Binding&) = delete;
    Binding& operator=(const Binding&) = delete;
    ~Binding();

    /// That of the binder's body.
    Role role() const { return role_; }

   private:
    Calls& calls_;
    Role role_;
  };

  /// While it lasts, calls are those of a new local function.
  class LocalFunction {
   public:
    explicit LocalFunction(Calls& calls);

    /// The call of it without arguments; nothing if it makes no call itself.
    std::optional<Call> call(Name name) const;
    void bind(const Local<Z>& variable) const;

   private:
    Calls& calls_;
    std::size_t calls_before_;
    Function outer_;
    Temporarily<Function> caller_;
  };

 private:
  friend class Spine;

  struct Bound {
    Call call;
    bool is_mentioned = false;
  };

  Engine& engine_;
  bool is_on_;
  std::uint32_t functions_ = 0;
  boost::unordered_flat_map<const Declaration*, Function> members_;
  std::map<rebound::Level, Bound> local_functions_;
  Function caller_{};
  std::vector<Value> parameters_;
  Matches matches_;
  std::vector<Call> calls_;
};

/// A function and its arguments, as they are checked from left to right.
class Spine {
 public:
  explicit Spine(Calls& calls) : calls_(calls) {}

  void begin_with(const Declaration& declaration);
  void begin_with(const Local<Z>& variable);
  void begin_with(const Calls::LocalFunction& function);

  /// Whether the function can lead back to its caller. Only then do the others matter.
  bool is_call() const { return call_ != nullptr; }
  void add(Typed argument, Place place);
  /// `type` is that of the whole.
  void end(Place place, Value type, Role role);

 private:
  Calls& calls_;
  std::unique_ptr<Call> call_;
  Sequence<Typed> arguments_;
};

}  // namespace pi::kernel
