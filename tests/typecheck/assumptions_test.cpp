#include <algorithm>

#include "tests/support/catch.hpp"
#include "tests/typecheck/checking.hpp"
#include "typecheck/modules/session.hpp"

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
data Pinned (A : Type) : Type where { Pin of (b : Bool) [b = TRUSTME] (A) }
)";

/// `KIND in NAME:LINE` for each assumption.
Listed listed_for(const Module& module) {
  constexpr std::array kinds{"trustme", "hole", "undefined"};
  Listed listed;
  for (const Assumption& it : assumptions_of(module)) {
    listed.push_back(fmt::format("{} in {}:{}", kinds.at(static_cast<std::size_t>(it.kind)),
                                 it.declaration.text(), line_of(it.location)));
  }
  std::ranges::sort(listed);
  return listed;
}

/// For an accepted module that imports the library.
Listed assumed_by(std::string_view declarations, Dialect dialect = Dialect::tutorial) {
  Options options = Mode{dialect}.options();
  options.unsaved = [](const std::filesystem::path& path) {
    return path.filename() == "Library.pi" ? source_of(std::string(trusting_library), path.string())
                                           : nullptr;
  };
  Workspace workspace(options);
  const Module& module =
      workspace.check(source_of(fmt::format("module Test where\nimport Library\n{}", declarations)));
  REQUIRE(verdict_of(workspace.take_diagnostics()) == Verdict::accepted);
  return listed_for(module);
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

TEST_CASE("a TRUSTME that a solution copies out of a type is assumed") {
  CHECK(
      assumed_by("a = let b : Bool = _ in let f = (\\(u : let w = Pin b () in Unit). u : Unit -> Unit) in b",
                 Dialect::implicit) == Listed{"trustme in a:3"});
  CHECK(assumed_by("a = Pin _ ()", Dialect::implicit) == Listed{"trustme in Pinned:8", "trustme in a:3"});
  CHECK(assumed_by("data T : Type where { Make of (b : Bool) [b = let w = Pin _ () in True] }",
                   Dialect::implicit) == Listed{"trustme in Pinned:8", "trustme in T:3"});
}

TEST_CASE("so is one in a signature that the REPL hands on") {
  Workspace workspace(Mode{Dialect::implicit}.options());
  const Module& loaded =
      workspace.check(source_of("module Test where\ndata Sing (v : Bool) : Type where { One of (w : Bool) [v "
                                "= w] }\np : Sing TRUSTME\np = One _"));
  Session session(workspace, &loaded);
  session.declare(source_of("p = One _"));
  session.declare(source_of("\np = p"));
  REQUIRE(verdict_of(workspace.take_diagnostics()) == Verdict::accepted);
  CHECK(listed_for(session.module()) == Listed{"trustme in p:1", "trustme in p:2"});
}

}  // namespace pi::testing
