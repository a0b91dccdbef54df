// Comments that are nearly a pragma of ours.
#include "tests/support/catch.hpp"
#include "tests/syntax/parsed.hpp"

namespace pi::test {
namespace {

/// The hint of the one warning that the text gets, which chooses nothing.
std::string hint_for(const std::string& text) {
  INFO(text);
  Parsed parsed(text);
  const named::Module module = parsed.module();
  CHECK_FALSE(module.is_safe);
  CHECK_FALSE(module.dialect);
  REQUIRE(parsed.diagnostics.size() == 1);
  CHECK(parsed.diagnostics[0].code == Code::bad_pragma);
  CHECK(parsed.diagnostics[0].severity == Severity::warning);
  return parsed.diagnostics[0].hints.at(0);
}

std::string above_header(const std::string& comment) { return comment + "\nmodule M where"; }

}  // namespace

TEST_CASE("what is nearly SAFE gets a warning with the right spelling") {
  const std::string hint = "write exactly {-# SAFE #-}, above the module header";
  for (const char* comment :
       {"{-# safe #-}", "{-# Safe #-}", "{-# SAFE, X #-}", "{-# X, SAFE #-}", "{-# SAFE X #-}",
        "{-# SAEF #-}", "{-# SAF #-}", "{-# --safe #-}", "{-# SAFE_MODE #-}", "{-# OPTIONS --safe #-}",
        "{-# OPTIONS --without-K --safe #-}", "{-# LANGUAGE Safe #-}", "{- SAFE -}", "{- # SAFE # -}"}) {
    INFO(comment);
    CHECK(hint_for(above_header(comment)) == hint);
  }
  CHECK(hint_for("module M where\n{-# SAFE #-}") == hint);
  CHECK(hint_for("module M where\n{-# safe #-}") == hint);
}

TEST_CASE("so does what is nearly DIALECT") {
  for (const char* comment :
       {"{-# dialect tutorial #-}", "{-# Dialect Tutorial #-}", "{-# DIALET tutorial #-}",
        "{-# DIALECT: tutorial #-}", "{-# DIALECT=tutorial #-}", "{-# TUTORIAL #-}",
        "{-# LANGUAGE tutorial #-}", "{-# OPTIONS --dialect=tutorial #-}", "{- DIALECT tutorial -}"}) {
    INFO(comment);
    CHECK(hint_for(above_header(comment)) ==
          "write exactly {-# DIALECT tutorial #-}, above the module header");
  }
  CHECK(hint_for(above_header("{-# dialect #-}")) ==
        "write exactly {-# DIALECT NAME #-}, above the module header");
  CHECK(hint_for(above_header("{-# SAFE, DIALECT implicit #-}")) ==
        "write exactly {-# DIALECT implicit #-} and {-# SAFE #-}, above the module header");
}

TEST_CASE("a pragma in the REPL has no effect") {
  for (const char* entry : {"{-# SAFE #-} x = y", "{-# DIALECT tutorial #-} x = y"}) {
    Parsed parsed(entry);
    parsed.declarations();
    REQUIRE(parsed.diagnostics.size() == 1);
    CHECK(parsed.diagnostics[0].severity == Severity::warning);
    CHECK(parsed.diagnostics[0].hints.at(0).ends_with("of a file, and load that"));
  }
}

TEST_CASE("other pragmas and comments are silent") {
  for (const char* comment : {"{-# OPTIONS --without-K #-}", "{-# OPTIONS_GHC -Wall -fno-safe-infer #-}",
                              "{-# LANGUAGE ImplicitParams #-}", "{-# INLINE safe #-}", "{-# UNSAFE #-}",
                              "{-# WARNING f \"not SAFE\" #-}", "{-# SCC implicit #-}", "{-##-}", "{--}",
                              "{- safe -}", "{- This is SAFE -}", "-- {-# safe #-}", "{- {-# SAFE #-} -}"}) {
    INFO(comment);
    Parsed parsed(above_header(comment));
    CHECK_FALSE(parsed.module().is_safe);
    CHECK(parsed.diagnostics.empty());
  }
}

}  // namespace pi::test
