#include "app/cli/json.hpp"

#include <nlohmann/json.hpp>

#include "app/render/diagnostic.hpp"

namespace pi::app::json {
namespace {

using Json = nlohmann::ordered_json;

/// In ASCII, so that no control character is raw. Bytes that are not UTF-8 become U+FFFD.
std::string line(const Json& object) {
  return object.dump(-1, ' ', true, Json::error_handler_t::replace) + '\n';
}

Json located(Json object, const Location& location) {
  const Position begin = location.source->position(location.span.begin);
  const Position end = location.source->position(location.span.end);
  object["file"] = location.source->name();
  object["line"] = begin.line;
  object["column"] = begin.column;
  object["end_line"] = end.line;
  object["end_column"] = end.column;
  return object;
}

Json with_cost(Json object, const Cost& cost) {
  object["seconds"] = cost.time.count();
  object["allocated_bytes"] = cost.allocated_bytes;
  return object;
}

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

Json describe(const Goal& goal) {
  Json context = Json::array();
  for (const Goal::Variable& variable : goal.variables) {
    context.push_back({{"name", variable.name},
                       {"type", variable.type},
                       {"value", text_or_null(variable.value)},
                       {"irrelevant", variable.irrelevant}});
  }
  return {{"context", std::move(context)},
          {"learned", goal.learned},
          {"type", goal.type},
          {"reduced", text_or_null(goal.reduced)},
          {"stuck_on", text_or_null(goal.stuck_on)}};
}

Json describe(const Mismatch& mismatch) {
  return {{"expected", mismatch.expected},
          {"found", mismatch.found},
          {"expected_part", text_or_null(mismatch.expected_part)},
          {"found_part", text_or_null(mismatch.found_part)},
          {"expected_reduced", text_or_null(mismatch.expected_reduced)},
          {"found_reduced", text_or_null(mismatch.found_reduced)}};
}

const char* key_of(Phase phase) {
  return phase == Phase::parsing          ? "parsing"
         : phase == Phase::scope_checking ? "scope_checking"
                                          : "type_checking";
}

}  // namespace

std::string diagnostic(const Diagnostic& diagnostic) {
  Json object = located({{"kind", "diagnostic"},
                         {"severity", render::severity_word(diagnostic.severity)},
                         {"code", pi::name_of(diagnostic.code)}},
                        diagnostic.location);
  object["message"] = diagnostic.message;
  object["labels"] = Json::array();
  for (const Label& label : diagnostic.labels)
    object["labels"].push_back(located({{"message", label.text}}, label.location));
  object["hints"] = diagnostic.hints;
  if (diagnostic.mismatch) object["mismatch"] = describe(*diagnostic.mismatch);
  if (diagnostic.goal) object["goal"] = describe(*diagnostic.goal);
  if (!diagnostic.candidates.empty()) object["candidates"] = diagnostic.candidates;
  return line(object);
}

std::string unreadable(std::string_view file, std::string_view message) {
  return line({{"kind", "unreadable"}, {"severity", "error"}, {"file", file}, {"message", message}});
}

std::string module_text(std::string_view file, std::string_view text) {
  return line({{"kind", "module"}, {"file", file}, {"text", text}});
}

std::string assumption(std::string_view reason, std::string_view declaration, const Location& location) {
  return line(located({{"kind", "assumption"}, {"reason", reason}, {"name", declaration}}, location));
}

std::string verdict(std::string_view file, std::string_view verdict, std::size_t errors, std::size_t holes,
                    std::size_t warnings) {
  return line({{"kind", "verdict"},
               {"file", file},
               {"verdict", verdict},
               {"errors", errors},
               {"holes", holes},
               {"warnings", warnings}});
}

std::string statistics(const Statistics& statistics) {
  std::string lines;
  for (const DeclarationCost& declaration : statistics.declarations) {
    Json object = located({{"kind", "declaration"}, {"name", name_of(declaration)}}, declaration.name);
    object["steps"] = declaration.steps;
    lines += line(with_cost(std::move(object), declaration.cost));
  }
  for (const Phase phase : all_phases)
    lines += line(with_cost({{"kind", "phase"}, {"phase", key_of(phase)}}, statistics.of(phase)));
  Json total = with_cost({{"kind", "total"}}, statistics.total);
  total["peak_bytes"] = statistics.peak_bytes;
  return lines + line(total);
}

}  // namespace pi::app::json
