#include <algorithm>

#include "tests/support/catch.hpp"
#include "tests/typecheck/checking.hpp"

namespace pi::testing {
namespace {

using Listed = std::vector<std::string>;

constexpr std::string_view trusting_library = R"(module Library where
axiom : Bool
trusted = (TRUSTME : Bool)
viaAxiom = axiom
viaBoth = if viaAxiom then trusted else False
honest = True
data Odd : Type where { Plain; Strange of (TRUSTME) }
)";

/// `KIND in NAME:LINE` for each assumption of an accepted module that imports the library.
Listed assumed_by(std::string_view declarations) {
  Options options = Mode{Dialect::tutorial}.options();
  options.unsaved = [](const std::filesystem::path& path) {
    return path.filename() == "Library.pi" ? source_of(std::string(trusting_library), path.string())
                                           : nullptr;
  };
  Workspace workspace(options);
  const Module& module =
      workspace.check(source_of(fmt::format("module Test where\nimport Library\n{}", declarations)));
  REQUIRE(verdict_of(workspace.take_diagnostics()) == Verdict::accepted);
  constexpr std::array kinds{"trustme", "hole", "undefined"};
  Listed listed;
  for (const Assumption& it : assumptions_of(module)) {
    listed.push_back(fmt::format("{} in {}:{}", kinds.at(static_cast<std::size_t>(it.kind)),
                                 it.declaration.text(), line_of(it.location)));
  }
  std::ranges::sort(listed);
  return listed;
}

}  // namespace

TEST_CASE("a module rests on its own TRUSTMEs, holes and undefined names") {
  CHECK(assumed_by("a : Bool\na = TRUSTME") == Listed{"trustme in a:4"});
  CHECK(assumed_by("a : TRUSTME\na = PRINTME") == Listed{"hole in a:4", "trustme in a:3"});
  CHECK(assumed_by("a : Bool") == Listed{"undefined in a:3"});
  CHECK(assumed_by("data T : Type where { Make of (TRUSTME) }") == Listed{"trustme in T:3"});
}

TEST_CASE("and on those of the imported names that it reaches, once each") {
  CHECK(assumed_by("a = honest").empty());
  CHECK(assumed_by("a = viaAxiom") == Listed{"undefined in axiom:2"});
  CHECK(assumed_by("a = viaBoth\nb = (Refl : trusted = trusted)") ==
        Listed{"trustme in trusted:3", "undefined in axiom:2"});
  CHECK(assumed_by("a = Odd") == Listed{"trustme in Odd:7"});
  CHECK(assumed_by("a = Plain") == Listed{"trustme in Odd:7"});
}

TEST_CASE("what is under fail is not assumed") {
  CHECK(assumed_by("a : Bool\nfail a = if trusted then TRUSTME else ()\na = True").empty());
}

TEST_CASE("a body that is checked twice lists its assumptions once") {
  CHECK(assumed_by("F : [Type] -> Type\nF = \\[A]. A -> TRUSTME -> F [A]") == Listed{"trustme in F:4"});
}

}  // namespace pi::testing
