// The JSON forms of what several messages hold.
#pragma once

#include "app/lsp/problems.hpp"
#include "app/lsp/protocol/messages.hpp"

namespace pi::lsp {

// The JSON library finds these by their name.
void to_json(Json& json, const Point& point);
void to_json(Json& json, const Range& range);
void to_json(Json& json, const Place& place);
void to_json(Json& json, const Problem& problem);

/// These throw a `Refusal` if the member `key` is missing or of another form.
Point point_at(const Json& object, const char* key);
Range range_at(const Json& object, const char* key);
/// The open document that `params` names.
Document& document_in(Project& project, const Json& params);

}  // namespace pi::lsp
