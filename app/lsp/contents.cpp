#include "app/lsp/contents.hpp"

namespace pi::lsp {
namespace {

Entry entry_for(const Binder& name, Mention::Kind kind, Span span) {
  return {std::string(name.name.text()), kind, name.span, span};
}

Entry entry_for(const Outline& outline, const named::Declaration& declaration) {
  Entry entry = entry_for(declaration.name, Mention::Kind::value, declaration.span);
  if (std::holds_alternative<named::Signature>(declaration.form)) {
    const Token* colon = outline.token_from(declaration.name.span.end);
    const std::string_view type = outline.source()->text({colon[1].span.begin, declaration.span.end});
    entry.detail = type.substr(0, type.find('\n'));
  } else if (const auto* data = std::get_if<named::Data>(&declaration.form)) {
    entry.kind = Mention::Kind::datatype;
    for (const auto& [name, fields, comment] : data->constructors) {
      const Span span{name.span.begin, fields.empty() ? name.span.end : fields.back().span.end};
      entry.constructors.push_back(entry_for(name, Mention::Kind::constructor, span));
    }
  } else if (const auto* broken = std::get_if<named::Broken>(&declaration.form)) {
    if (broken->kind == named::Broken::Kind::data) entry.kind = Mention::Kind::datatype;
    for (const Binder& name : broken->constructors)
      entry.constructors.push_back(entry_for(name, Mention::Kind::constructor, name.span));
  }
  return entry;
}

}  // namespace

std::vector<Entry> contents_of(const Outline& outline) {
  std::vector<Entry> entries;
  std::set<std::string> values;
  for (const named::Declaration& declaration : outline.tree().declarations) {
    if (declaration.name.name.is_wildcard()) continue;
    Entry entry = entry_for(outline, declaration);
    if (entry.kind == Mention::Kind::datatype || values.insert(entry.name).second) {
      entries.push_back(std::move(entry));
    } else if (entries.back().name == entry.name) {
      entries.back().span.end = entry.span.end;
    }
  }
  return entries;
}

}  // namespace pi::lsp
