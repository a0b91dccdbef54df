// The lines of `--format json`. Each is one valid object, with its line end.
#pragma once

#include <string>

#include "app/cli/statistics.hpp"
#include "syntax/diagnostic.hpp"

namespace pi::app::json {

std::string diagnostic(const Diagnostic& diagnostic);
std::string unreadable(std::string_view file, std::string_view message);
std::string module_text(std::string_view file, std::string_view text);
std::string assumption(std::string_view reason, std::string_view declaration, const Location& location);

/// A line for each declaration and each phase, and one for the total.
std::string verdict(std::string_view file, std::string_view verdict, std::size_t errors, std::size_t holes,
                    std::size_t warnings);
std::string statistics(const Statistics& statistics);

}  // namespace pi::app::json
