// Evaluating a term in a document, as the REPL would: the document may have holes and errors.
#pragma once

#include <optional>
#include <string>

#include "app/lsp/interruptible.hpp"
#include "app/lsp/project.hpp"
#include "typecheck/modules/session.hpp"

namespace pi::lsp {

struct Evaluation {
  std::optional<Session::Answer> answer;
  std::string diagnostics;  ///< of the term, as the command line shows them
};

Evaluation evaluation_of(const Project& project, const Document& document, std::string term,
                         const ShouldGoOn& should_go_on);

}  // namespace pi::lsp
