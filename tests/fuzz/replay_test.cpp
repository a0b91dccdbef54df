#include <filesystem>
#include <fstream>
#include <rebound/stack.hpp>
#include <sstream>

#include "tests/fuzz/targets.hpp"
#include "tests/support/catch.hpp"

namespace pi::fuzz {

TEST_CASE("each target keeps its promises on the kept inputs") {
  for (const Target& target : targets) {
    const auto folder = std::filesystem::path(PI_FORALL_SOURCE_DIR) / "tests/fuzz/kept" / target.name;
    CAPTURE(folder);
    REQUIRE_FALSE(std::filesystem::is_empty(folder));
    for (const std::filesystem::path& file : std::filesystem::directory_iterator(folder)) {
      CAPTURE(file);
      std::ostringstream input;
      input << std::ifstream(file, std::ios::binary).rdbuf();
      CHECK_NOTHROW(rebound::run_on_deep_stack([&] { target.run(input.str()); }, stack_bytes));
    }
  }
}

}  // namespace pi::fuzz
