// A document's diagnostics, as an editor shows them.
#pragma once

#include <string>
#include <vector>

#include "app/lsp/interruptible.hpp"
#include "app/lsp/project.hpp"
#include "syntax/diagnostic.hpp"

namespace pi::lsp {

struct Problem {
  enum class Level : std::uint8_t { error = 1, warning, information };  // as the protocol numbers them

  struct Related {
    Place place;
    std::string message;
  };

  Range range;
  Level level;
  Code code;
  std::string message;
  std::vector<Related> related;
};

using Publish = std::function<void(const std::vector<Problem>&)>;

/// Runs the check that is due, and notes in `document` what is due then. A quick check that runs out of
/// steps says where, and leaves a full one due. It calls `publish` before it spends time on freeing memory,
/// or throws `Abandoned`.
void find_problems(const Project& project, Document& document, const ShouldGoOn& should_go_on,
                   const Publish& publish);

}  // namespace pi::lsp
