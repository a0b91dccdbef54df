// WebAssembly's standard library has no file streams. CLI11 mentions one, to read the configuration files
// that pi-forall does not have.
#pragma once

#include <sstream>
#include <string>

#define CLI11_HAS_FILESYSTEM 0

template <> class std::basic_ifstream<char> : public std::istringstream {
 public:
  explicit basic_ifstream(const std::string& /*name*/) { setstate(failbit); }
};
