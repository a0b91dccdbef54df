#include "app/lsp/completion.hpp"

#include <algorithm>

#include "typecheck/modules/importable.hpp"

namespace pi::lsp {
namespace {

constexpr TokenSet words = [] {
  TokenSet kinds = TokenKind::name;
  for (int kind = 0; kind < static_cast<int>(TokenKind::end); ++kind) {
    if (is_keyword(static_cast<TokenKind>(kind))) kinds = kinds | static_cast<TokenKind>(kind);
  }
  return kinds;
}();

bool is_in_comment(const Outline& outline, std::uint32_t offset) {
  return outline.token_at(offset, TokenKind::unclosed_comment) != nullptr ||
         std::ranges::any_of(outline.comments(), [&](Span comment) {
           const bool reaches_line_end = outline.source()->text(comment).starts_with("--");
           return comment.begin < offset && offset < comment.end + (reaches_line_end ? 1 : 0);
         });
}

bool follows_import(const Outline& outline, std::uint32_t offset) {
  const Token* next = outline.token_from(offset);
  return next != outline.tokens().data() && next[-1].name.text() == "import" &&
         outline.is_on_one_line({next[-1].span.end, offset});
}

class Offers {
 public:
  explicit Offers(std::string_view typed) : typed_(typed) {}

  /// Whether `name` matches what is typed, and is not hidden by an earlier offer.
  bool wants(std::string_view name) const {
    const auto lower = [](char letter) {
      return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
    };
    std::string_view missing = typed_;
    for (const char letter : name) {
      if (!missing.empty() && lower(letter) == lower(missing.front())) missing.remove_prefix(1);
    }
    return missing.empty() && !offered_.contains(name);
  }

  void add(std::string_view name, const Mention& meaning) {
    if (!wants(name)) return;
    offered_.emplace(name);
    // A datatype is described by its whole declaration, and a long type takes several lines.
    std::string detail;
    for (const char letter : meaning.description) {
      if (letter == '\n' && meaning.kind == Mention::Kind::datatype) break;
      const bool is_space = letter == ' ' || letter == '\n';
      if (!is_space || !detail.ends_with(' ')) detail += is_space ? ' ' : letter;
    }
    items_.push_back({std::string(name), meaning.kind, std::move(detail), documentation_of(meaning)});
  }

  std::vector<Completion> take() { return std::move(items_); }

 private:
  std::string_view typed_;
  std::set<std::string, std::less<>> offered_;
  std::vector<Completion> items_;
};

void offer_modules(const Project& project, const std::filesystem::path& importer, Offers& offers) {
  const Options options = project.full_options();
  Importable importable(options, importer, importer.parent_path());
  for (const Importable::File& file : importable.files()) {
    if (offers.wants(file.name) && importable.is_usable(file))
      offers.add(file.name, {.kind = Mention::Kind::module, .description = file.path.string()});
  }
}

/// Checks the file with a name in the place of `word`, which may be empty or happen to be a keyword.
void offer_names(const Project& project, const Source& source, Span word, const ShouldGoOn& should_go_on,
                 Offers& offers) {
  std::string text(source.text());
  text.replace(word.begin, word.end - word.begin, std::max(word.end - word.begin, 1U), 'x');
  const Outline whole(std::make_shared<const Source>(source.name(), std::move(text)), project.options());
  Analysis analysis(project, cut_after_declaration(whole, word.begin), should_go_on, word.begin);
  for (const Mention* binder : analysis.locals_at(word.begin)) {
    if (binder->span.begin != word.begin) offers.add(whole.source()->text(binder->span), *binder);
  }

  // A name is not in scope in its own signature.
  const named::Declaration* current = declaration_at(whole.tree(), word.begin);
  const auto is_being_declared = [&](const Mention& it) {
    return current != nullptr && it.definition.source == analysis.outline().source() &&
           it.definition.span.begin >= current->span.begin &&
           (it.kind != Mention::Kind::datatype || it.definition.span.begin == word.begin);
  };
  std::vector<Symbol> names;
  for (const auto& [name, meaning] : analysis.globals().all()) {
    if (name != known::unit && offers.wants(name.text())) names.push_back(name);
  }
  std::ranges::sort(names, {}, &Symbol::text);
  for (const Symbol name : names) {
    if (const Mention meaning = analysis.look_up(name); !is_being_declared(meaning))
      offers.add(name.text(), meaning);
  }
}

void offer_keywords(Offers& offers) {
  const Mention keyword{.kind = Mention::Kind::keyword};
  for (auto kind = TokenKind::type; is_keyword(kind);
       kind = static_cast<TokenKind>(static_cast<int>(kind) + 1)) {
    offers.add(spelling(kind), keyword);
  }
  for (const char* name : {"module", "import", "fail"}) offers.add(name, keyword);
}

}  // namespace

Completions completions_at(const Project& project, const Outline& outline, std::uint32_t offset,
                           const ShouldGoOn& should_go_on) {
  const Source& source = *outline.source();
  const Token* token = outline.token_at(offset, words);
  const Span word = token == nullptr ? Span{offset, offset} : token->span;
  const Span typed{word.begin, offset};
  if (is_in_comment(outline, offset)) return {typed, {}};
  Offers offers(source.text(typed));
  if (follows_import(outline, word.begin)) {
    offer_modules(project, source.name(), offers);
  } else {
    offer_names(project, source, word, should_go_on, offers);
    offer_keywords(offers);
  }
  return {typed, offers.take()};
}

}  // namespace pi::lsp
