#pragma once

#include <array>
#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

namespace lambda {

/// The contents of a file, or of standard input for `-`. It throws `std::system_error` if it cannot be read.
inline std::string read_file(const std::string& path) {
  std::FILE* const file = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
  if (file == nullptr) throw std::system_error(errno, std::generic_category(), "cannot read " + path);
  std::string text;
  std::array<char, 1 << 16> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), file))
    text.append(block.data(), size);
  const int error = std::ferror(file) != 0 ? errno : 0;
  if (file != stdin) std::fclose(file);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot read " + path);
  return text;
}

}  // namespace lambda
