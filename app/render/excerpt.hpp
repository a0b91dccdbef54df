// Lines of source with parts of them underlined.
#pragma once

#include <span>
#include <string>

#include "app/render/style.hpp"
#include "syntax/diagnostic.hpp"

namespace pi::render {

/// `FILE:LINE:COLUMN`.
std::string place(const Location& location);

/// How much of a span of several lines is shown.
enum class Extent : std::uint8_t { both_ends, first_line };

/// The lines of `location`, underlined in `ink`, and those of the labels.
std::string excerpt(const Location& location, Ink ink, std::span<const Label> labels, const Style& style,
                    Extent extent);

}  // namespace pi::render
