#include "app/lsp/protocol/conversions.hpp"

#include <algorithm>

namespace pi::lsp {

void to_json(Json& json, const Point& point) {
  json = {{"line", point.line}, {"character", point.character}};
}
void to_json(Json& json, const Range& range) { json = {{"start", range.start}, {"end", range.end}}; }
void to_json(Json& json, const Place& place) { json = {{"uri", place.uri}, {"range", place.range}}; }

void to_json(Json& json, const Problem& problem) {
  json = {{"range", problem.range},
          {"severity", problem.level},
          {"code", name_of(problem.code)},
          {"source", "pi-forall"},
          {"message", problem.message}};
  for (const auto& [place, message] : problem.related) {
    json["relatedInformation"].push_back({{"location", place}, {"message", message}});
  }
}

Point point_at(const Json& object, const char* key) {
  const auto coordinate = [&](const char* name) {
    const std::int64_t number = integer_at(object, {key, name});
    if (number < 0) throw Refusal(ErrorCode::invalid_params, "a position cannot be negative");
    return static_cast<std::uint32_t>(std::min<std::int64_t>(number, INT32_MAX));
  };
  return {coordinate("line"), coordinate("character")};
}

Range range_at(const Json& object, const char* key) {
  const Json* range = member(object, {key});
  if (range == nullptr) throw Refusal(ErrorCode::invalid_params, "a range is missing");
  return {point_at(*range, "start"), point_at(*range, "end")};
}

Document& document_in(Project& project, const Json& params) {
  const std::string& uri = string_at(params, {"textDocument", "uri"});
  Document* document = project.find(uri);
  if (document == nullptr) throw Refusal(ErrorCode::invalid_params, uri + " is not open");
  return *document;
}

}  // namespace pi::lsp
