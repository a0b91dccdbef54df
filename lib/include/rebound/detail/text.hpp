// What `show` and `read` agree on.
#pragma once

#include <boost/core/demangle.hpp>
#include <string>
#include <typeindex>

#include <rebound/substitute.hpp>

namespace rebound::detail {

/// The last name in a demangled `outer::Name<scope>`.
inline std::string plain_name(const std::type_info& constructor) {
  std::string name = boost::core::demangle(constructor.name());
  name.erase(name.rfind('<'));
  return name.substr(name.rfind(':') + 1);
}

template <class T> inline constexpr bool is_closed_term = false;
template <class L> inline constexpr bool is_closed_term<Term<L, Z>> = true;

template <class T> inline constexpr bool is_named = false;
template <class Name> inline constexpr bool is_named<Named<Name>> = true;

/// Whether a pattern says more than the names that follow it.
template <class Pattern> inline constexpr bool is_written = !std::is_empty_v<Pattern> && !is_named<Pattern>;

struct TextVariable {
  std::type_index sort;
  std::string name;
};

}  // namespace rebound::detail
