#include "app/lsp/field_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <rebound/stack.hpp>

#include "syntax/parse.hpp"
#include "syntax/print.hpp"

namespace pi::lsp {
namespace {

std::string initial_of(const named::Expr& type) {
  if (std::holds_alternative<named::Pi>(type.form)) return "f";
  if (std::holds_alternative<named::Equality>(type.form)) return "p";
  const auto* applied = std::get_if<named::Apply>(&type.form);
  const auto* head = std::get_if<named::Name>(applied == nullptr ? &type.form : &applied->head->form);
  const auto letter = static_cast<unsigned char>(head == nullptr ? 'x' : head->name.text().front());
  return {letter < 0x80 ? static_cast<char>(std::tolower(letter)) : 'x'};
}

/// Names the fields of one pattern.
class FieldNamer {
 public:
  FieldNamer(Analysis& analysis, std::set<std::string> taken)
      : analysis_(analysis), taken_(std::move(taken)) {}

  std::string spelt_out(const std::string& pattern) {
    const auto source = std::make_shared<const Source>("", fmt::format("case x of {{ {} -> x }}", pattern));
    std::vector<Diagnostic> ignored;
    const named::Expr* term = parse_expression({source, symbols_, arena_, ignored});
    return term == nullptr ? pattern
                           : print(filled(std::get<named::Case>(term->form).branches.front().pattern));
  }

 private:
  named::Pattern filled(named::Pattern pattern) {
    rebound::check_stack();
    const std::vector<std::string> stems = stems_for(pattern);
    auto stem = stems.begin();
    pattern.first_argument = arena_
                                 .transform(pattern.arguments(),
                                            [&](named::Pattern field) {
                                              const std::string& own = *stem++;
                                              if (!field.head.name.is_wildcard()) return filled(field);
                                              field.head.name = fresh(own);
                                              return field;
                                            })
                                 .data();
    return pattern;
  }

  /// Of several constructors with the name, any with so many fields will do.
  std::vector<std::string> stems_for(const named::Pattern& pattern) {
    const std::string_view name = pattern.head.name.text();
    const Namespace::Meaning* meaning = analysis_.find_global(name);
    if (meaning != nullptr && !pattern.is_pair) {
      for (const Global* datatype : meaning->datatypes) {
        std::vector<std::string> stems = declared_stems(as_datatype(*datatype), name);
        if (stems.size() == pattern.argument_count) return stems;
      }
    }
    std::vector<std::string> stems(pattern.argument_count, "x");
    return stems;
  }

  std::vector<std::string> declared_stems(const Datatype& datatype, std::string_view name) {
    std::vector<std::string> stems;
    const named::Data* data = analysis_.session().written(datatype);
    if (data == nullptr) return stems;
    for (const named::Constructor& constructor : data->constructors) {
      if (constructor.name.name.text() != name) continue;
      for (const auto& [span, binder, type, is_equation] : constructor.fields) {
        if (!is_equation && (binder.brackets == Brackets::none || !analysis_.outline().tree().infers))
          stems.emplace_back(binder.name.is_wildcard() ? initial_of(*type) : binder.name.text());
      }
    }
    return stems;
  }

  Symbol fresh(const std::string& stem) {
    std::string name = stem;
    for (int suffix = 1; analysis_.find_global(name) != nullptr || !taken_.insert(name).second; ++suffix)
      name = fmt::format("{}{}", stem, suffix);
    return symbols_.intern(name);
  }

  Analysis& analysis_;
  std::set<std::string> taken_;
  Symbols symbols_;
  Arena arena_;
};

}  // namespace

std::vector<std::string> with_named_fields(Analysis& analysis, std::uint32_t offset,
                                           std::vector<std::string> patterns) {
  std::set<std::string> locals;
  for (const Mention* binder : analysis.locals_at(offset))
    locals.emplace(analysis.outline().token_from(binder->span.begin)->name.text());
  for (std::string& pattern : patterns) pattern = FieldNamer(analysis, locals).spelt_out(pattern);
  return patterns;
}

}  // namespace pi::lsp
