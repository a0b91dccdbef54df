// Lines of source with parts of them underlined.
#pragma once

#include <span>
#include <string>

#include "app/render/style.hpp"
#include "syntax/diagnostic.hpp"

namespace pi::render {

/// `FILE:LINE:COLUMN`.
std::string place(const Location& location);

/// The lines of `location`, underlined in `ink`, and those of the labels.
std::string excerpt(const Location& location, Ink ink, std::span<const Label> labels, const Style& style);

}  // namespace pi::render
