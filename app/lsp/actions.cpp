#include "app/lsp/actions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "app/lsp/field_names.hpp"

namespace pi::lsp {
namespace {

bool overlaps(Span a, Span b) { return a.begin <= b.end && b.begin <= a.end; }

/// A constructor from a module that is not imported would be read as a variable, or not be found.
bool can_be_written(Analysis& analysis, const std::vector<std::string>& patterns) {
  return std::ranges::all_of(patterns, [&](std::string_view pattern) {
    return pattern.starts_with('(') || analysis.is_constructor(pattern.substr(0, pattern.find(' ')));
  });
}

void add_repairs(Analysis& analysis, const Diagnostic& error, std::vector<Action>& actions) {
  const Outline& outline = analysis.outline();
  if (error.code == Code::unknown_name) {
    for (const std::string& module : error.candidates) {
      const std::string title = fmt::format("Import {}", module);
      if (std::ranges::find(actions, title, &Action::title) == actions.end())
        actions.push_back({title, add_import(outline, module), &error});
    }
  } else if (error.code == Code::missing_branch && can_be_written(analysis, error.candidates)) {
    const std::uint32_t begin = error.location.span.begin;
    if (const auto editor = Editor::at(outline, begin)) {
      const std::vector<std::string> patterns = with_named_fields(analysis, begin, error.candidates);
      actions.push_back({"Add the missing branches", editor->add_branches(patterns), &error});
    }
  }
}

void add_steps(Analysis& analysis, const Token& token, std::vector<Action>& actions) {
  constexpr std::size_t most_variables = 100;
  const Hole* hole = analysis.hole_at(token.span.begin);
  // Neither a lambda nor a `case` can stand where the type is not known.
  if (hole == nullptr || hole->type->kind == Kind::unknown) return;
  const auto editor = Editor::at(analysis.outline(), token.span.begin);
  if (!editor) return;
  if (const std::string lambda = analysis.session().introduce(*hole); !lambda.empty())
    actions.push_back({fmt::format("Introduce {}", lambda), editor->introduce(lambda)});
  std::set<std::string_view> hiding;
  for (const Local& local : hole->locals | std::views::reverse | std::views::take(most_variables)) {
    const std::string_view name = local.binder.name.text();
    if (local.binder.name.is_wildcard() || !hiding.insert(name).second) continue;
    const auto patterns = analysis.session().split(*hole, local);
    if (patterns && can_be_written(analysis, *patterns))
      actions.push_back({fmt::format("Split {}", name), editor->split(name, *patterns)});
  }
}

}  // namespace

std::vector<Action> actions_at(Analysis& analysis, Span selection) {
  std::vector<Action> actions;
  for (const Diagnostic& error : analysis.diagnostics()) {
    if (!error.candidates.empty() && overlaps(error.location.span, selection))
      add_repairs(analysis, error, actions);
  }
  // Titles do not say which hole they mean, so only the first one has its steps offered.
  const Outline& outline = analysis.outline();
  const Token* token = outline.token_at(selection.begin, TokenKind::printme);
  if (token == nullptr) token = outline.token_from(selection.begin);
  while (token->kind != TokenKind::end && token->kind != TokenKind::printme &&
         token->span.end < selection.end)
    ++token;
  if (token->kind == TokenKind::printme && overlaps(token->span, selection))
    add_steps(analysis, *token, actions);
  return actions;
}

}  // namespace pi::lsp
