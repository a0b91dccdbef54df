// Run-time checks for the scope mistakes that types cannot see. They change no layout, and `NDEBUG` turns
// them off.
#pragma once

#include <cxxabi.h>

#include <array>
#include <boost/core/demangle.hpp>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <string_view>
#include <typeinfo>

namespace rebound::detail {

#ifdef NDEBUG
inline constexpr bool checked = false;
#else
inline constexpr bool checked = true;
#endif

[[noreturn, gnu::cold]] inline void fault(const char* message) {
  std::fprintf(stderr, "rebound: %s\n", message);
  std::abort();
}

[[gnu::always_inline]] inline void check_in_scope(bool is_in_scope) {
  if (checked && !is_in_scope) fault("a variable is used outside its scope");
}

/// Views that were assigned lately, by address. A view cannot tell that it is the base of a `Term`, but the
/// term can find itself here before it drops a reference that it does not own.
struct AssignedView {
  const void* view;
  const void* node;
};
inline constinit thread_local std::array<AssignedView, 64> assigned_views{};

[[gnu::always_inline]] inline AssignedView& assignment_to(const void* view) {
  return assigned_views[reinterpret_cast<std::uintptr_t>(view) / sizeof(void*) % assigned_views.size()];
}

/// Stands in for an exception whose type names a scope that it has left.
template <class Base> struct LeftItsScope : Base {
  using Base::Base;
};

/// Called in a handler. The same type means another scope outside, so no handler there may see the type.
/// Handlers for its standard base, or for anything, still get their exception.
[[noreturn, gnu::noinline]] inline void rethrow_without_scope() {
#if defined(__GLIBCXX__) && defined(__cpp_rtti)
  const auto is_scoped = [](const std::type_info& type) {
    const std::string_view mangled = type.name();
    if (mangled.find("8abstract1") == mangled.npos && mangled.find("5BrandI") == mangled.npos) return false;
    const std::string name = boost::core::demangle(type.name());
    return name.find("rebound::abstract::") != name.npos || name.find("rebound::detail::Brand") != name.npos;
  };
  const std::type_info* thrown = abi::__cxa_current_exception_type();
  if (thrown == nullptr || !is_scoped(*thrown)) throw;
  const std::type_info* base = thrown;
  while (is_scoped(*base) && typeid(*base) == typeid(abi::__si_class_type_info))
    base = static_cast<const abi::__si_class_type_info*>(base)->__base_type;
  if (is_scoped(*base) && typeid(*base) == typeid(abi::__class_type_info)) {
    throw LeftItsScope<std::logic_error>("rebound: an exception carries a term out of its scope: " +
                                         boost::core::demangle(thrown->name()));
  }
  try {
    throw;
  } catch (const std::exception& error) {
    if (*base == typeid(std::logic_error)) throw LeftItsScope<std::logic_error>(error.what());
    if (*base == typeid(std::runtime_error) || *base == typeid(std::exception))
      throw LeftItsScope<std::runtime_error>(error.what());
    throw;
  }
#else
  throw;
#endif
}

}  // namespace rebound::detail
