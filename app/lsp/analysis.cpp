#include "app/lsp/analysis.hpp"

#include <algorithm>
#include <ranges>

#include "syntax/text.hpp"
#include "typecheck/checker.hpp"

namespace pi::lsp {
namespace {

Mention::Kind kind_of(Occurrence::Kind kind) {
  switch (kind) {
    case Occurrence::Kind::local: return Mention::Kind::local;
    case Occurrence::Kind::value: return Mention::Kind::value;
    case Occurrence::Kind::datatype: return Mention::Kind::datatype;
    case Occurrence::Kind::constructor: return Mention::Kind::constructor;
    default: return Mention::Kind::unknown;
  }
}

std::string_view trimmed(std::string_view text, std::string_view left, std::string_view right) {
  text.remove_prefix(std::min(text.find_first_not_of(left), text.size()));
  return text.substr(0, text.find_last_not_of(right) + 1);
}

}  // namespace

/// Records what the checker finds. It knows more than scope: the types, and which constructor a name means.
class Analysis::Collector final : public Interruptible {
 public:
  Collector(Analysis& analysis, ShouldGoOn should_go_on, std::optional<std::uint32_t> focus,
            std::optional<Span> in_view)
      : Interruptible(std::move(should_go_on)), analysis_(analysis), focus_(focus), in_view_(in_view) {}

  bool wants_occurrences(const Source& source) override {
    return &source == analysis_.mended_.source().get();
  }

  void begin_declaration(const Location& /*name*/) override { binders_ = 0; }

  void occurrence(const Occurrence& name) override {
    Mention* mention = analysis_.claim(name.location.span);
    if (mention == nullptr) return;
    const Location definition = analysis_.as_typed(name.definition);
    *mention = {mention->span, kind_of(name.kind), definition,
                analysis_.as_typed({name.definition.source, name.comment}).span};
    const bool is_binder = mention->kind == Mention::Kind::local && mention->span == definition.span;
    binders_ += is_binder ? 1 : 0;
    if (!focus_ || mention->span.begin > *focus_) return;
    if (*focus_ <= mention->span.end + (is_binder ? reach() : 0)) mention->description = name.describe();
  }

  void solved(const Solved& unknown) override {
    const Span span = analysis_.as_typed(unknown.location).span;
    if (in_view_ && span.begin != span.end && touches(*in_view_, span.end))
      analysis_.solutions_.push_back({span, unknown.is_argument, unknown.describe()});
  }

 private:
  /// How many bytes before the focus a binder is described. Printing a type takes time for each variable in
  /// scope, so a declaration with thousands of them gets less.
  std::uint32_t reach() const { return std::min(8192U, 2'000'000U / binders_); }

  Analysis& analysis_;
  std::optional<std::uint32_t> focus_;
  std::optional<Span> in_view_;
  std::uint32_t binders_ = 0;  // in this declaration so far
};

Analysis::Analysis(const Project& project, std::shared_ptr<const Source> source,
                   const ShouldGoOn& should_go_on, std::optional<std::uint32_t> focus,
                   std::optional<Span> in_view)
    : outline_(std::move(source), project.options()),
      mended_(outline_),
      collector_(std::make_unique<Collector>(*this, should_go_on, focus, in_view)) {
  for (const Token& token : outline_.tokens()) {
    if (token.kind == TokenKind::name) mentions_.push_back({token.span});
  }
  is_claimed_.resize(mentions_.size());

  Options options = project.quick_options();
  options.observer = collector_.get();
  options.safe = Options::Safe::never;  // the kernel tells nothing about names
  options.recheck = false;
  workspace_ = std::make_unique<Workspace>(std::move(options));
  module_ = &workspace_->check(mended_.source());
  collector_->finish();
  for (Diagnostic& diagnostic : workspace_->take_diagnostics()) {
    if (diagnostic.location.source != mended_.source()) continue;
    diagnostic.location = as_typed(diagnostic.location);
    diagnostics_.push_back(std::move(diagnostic));
  }

  // The checker skips the inside of a term that is wrong. There, scope alone decides.
  resolve_modules();
  for (const named::Declaration& declaration : module_->tree.declarations) resolve_locals(declaration);
  resolve_globals();
  if (const Mention* at_focus = focus ? mention_at(*focus) : nullptr)
    describe(mentions_[at_focus - mentions_.data()]);
}

Analysis::~Analysis() = default;

Session& Analysis::session() { return session_ ? *session_ : session_.emplace(*workspace_, module_); }

std::optional<std::size_t> Analysis::unclaimed(Span mended) const {
  const Span span = mended_.to_original(mended);
  const Mention* mention = mention_at(span.begin);
  if (mention == nullptr || mention->span != span) return std::nullopt;
  const auto position = static_cast<std::size_t>(mention - mentions_.data());
  return is_claimed_[position] ? std::nullopt : std::optional(position);
}

Mention* Analysis::claim(Span mended) {
  const std::optional<std::size_t> position = unclaimed(mended);
  if (!position) return nullptr;
  is_claimed_[*position] = true;
  return &mentions_[*position];
}

Location Analysis::as_typed(const Location& location) const {
  if (location.source != mended_.source()) return location;
  return {outline_.source(), mended_.to_original(location.span)};
}

Symbol Analysis::symbol_of(const Mention& mention) const {
  return workspace_->loader().checker().symbols.intern(outline_.token_from(mention.span.begin)->name.text());
}

void Analysis::resolve_modules() {
  const auto mark = [&](Span span, Mention::Kind kind, Location definition) {
    if (Mention* mention = claim(span)) *mention = {mention->span, kind, std::move(definition)};
  };
  // The header and the imports come before all that is mended.
  const auto mark_with_keyword = [&](const Binder& name, Location definition) {
    if (name.name.is_wildcard()) return;
    mark(outline_.token_from(mended_.to_original(name.span).begin)[-1].span, Mention::Kind::keyword, {});
    mark(name.span, Mention::Kind::module, std::move(definition));
  };
  const named::Module& tree = module_->tree;
  mark_with_keyword(tree.name, {outline_.source(), tree.name.span});
  for (const Binder& name : tree.imports) {
    const Module* imported = imported_as(*module_, name.name.text());
    mark_with_keyword(name, imported ? Location{imported->source, imported->tree.name.span} : Location());
  }
  for (const named::Declaration& declaration : tree.declarations) {
    if (std::holds_alternative<named::Fail>(declaration.form))
      mark(declaration.name.span, Mention::Kind::keyword, {});
  }
}

void Analysis::resolve_locals(const named::Declaration& declaration) {
  const auto mark = [&](Span span, const Binder& binder) {
    if (Mention* mention = claim(span))
      *mention = {mention->span, Mention::Kind::local, as_typed({mended_.source(), binder.span})};
  };
  const auto enter = [&](const named::Expr& expr, std::span<const Binder> scope) {
    if (const auto* name = std::get_if<named::Name>(&expr.form); name != nullptr && unclaimed(expr.span)) {
      const auto binder = std::ranges::find(scope.rbegin(), scope.rend(), name->name, &Binder::name);
      if (binder != scope.rend()) mark(expr.span, *binder);
    }
    return true;
  };
  walk(declaration, globals(), {enter, [&](const Binder& binder) { mark(binder.span, binder); }});
}

void Analysis::resolve_globals() {
  for (std::size_t i = 0; i < mentions_.size(); ++i) {
    if (is_claimed_[i]) continue;
    const Span span = mentions_[i].span;
    mentions_[i] = meaning_of(symbol_of(mentions_[i]));
    mentions_[i].span = span;
  }
}

void Analysis::describe(Mention& mention) {
  if (!mention.description.empty()) return;
  if (mention.kind == Mention::Kind::local) {
    if (const Mention* binder = mention_at(mention.definition.span.begin))
      mention.description = binder->description;
  } else if (mention.kind >= Mention::Kind::value && mention.kind <= Mention::Kind::constructor) {
    mention.description = look_up(symbol_of(mention)).description;
  }
}

Mention Analysis::meaning_of(Symbol name) const {
  const Namespace::Meaning* meaning = globals().find(name);
  if (meaning == nullptr) return {};
  const auto defined = [&](Mention::Kind kind, const Global& global, Span span, Span comment) {
    const auto& source = global.location.source;
    return Mention{{}, kind, as_typed({source, span}), as_typed({source, comment}).span};
  };
  if (meaning->is_constructor()) {
    const Datatype& datatype = as_datatype(*meaning->datatypes.back());
    const Constructor& constructor = *datatype.find(name);
    Mention mention =
        defined(Mention::Kind::constructor, datatype, constructor.name_span, constructor.comment);
    mention.is_guess = meaning->datatypes.size() > 1;
    return mention;
  }
  const Global& global = *meaning->global;
  return defined(global.kind == Global::Kind::value ? Mention::Kind::value : Mention::Kind::datatype, global,
                 global.location.span, global.comment);
}

Mention Analysis::look_up(Symbol name) {
  Mention mention = meaning_of(name);
  if (mention.kind == Mention::Kind::constructor) {
    const Datatype& datatype = as_datatype(*globals().find(name)->datatypes.back());
    mention.description = Session::describe(datatype, *datatype.find(name));
  } else if (mention.kind != Mention::Kind::unknown) {
    mention.description = session().describe(*globals().find(name)->global);
  }
  return mention;
}

const Namespace::Meaning* Analysis::find_global(std::string_view name) const {
  return globals().find(workspace_->loader().checker().symbols.intern(name));
}

bool Analysis::is_constructor(std::string_view name) const {
  const Namespace::Meaning* meaning = find_global(name);
  return meaning != nullptr && !meaning->datatypes.empty();
}

const Mention* Analysis::mention_at(std::uint32_t offset) const {
  const auto found =
      std::ranges::partition_point(mentions_, [&](const Mention& it) { return it.span.end < offset; });
  return found != mentions_.end() && touches(found->span, offset) ? &*found : nullptr;
}

bool Analysis::is_declaration(const Mention& mention) const {
  if (mention.definition.source == outline_.source() && mention.definition.span == mention.span) return true;
  const named::Declaration* declaration = declaration_at(outline_.tree(), mention.span.begin);
  return mention.kind == Mention::Kind::value && declaration != nullptr &&
         declaration->name.span == mention.span;
}

std::vector<const Mention*> Analysis::locals_at(std::uint32_t offset) const {
  offset = mended_.from_original(offset);
  const named::Declaration* declaration = declaration_at(module_->tree, offset);
  if (declaration == nullptr) return {};
  std::vector<Binder> innermost;
  const auto enter = [&](const named::Expr& expr, std::span<const Binder> scope) {
    if (!touches(expr.span, offset)) return false;
    // Going inwards only adds variables.
    if (scope.size() > innermost.size())
      innermost.insert(innermost.end(), scope.begin() + std::ssize(innermost), scope.end());
    return true;
  };
  walk(*declaration, globals(), {enter});
  std::vector<const Mention*> binders;
  std::set<std::string_view> seen;
  for (const Binder& binder : innermost | std::views::reverse) {
    const Mention* mention = mention_at(mended_.to_original(binder.span).begin);
    if (mention != nullptr && seen.insert(binder.name.text()).second) binders.push_back(mention);
  }
  return binders;
}

const Hole* Analysis::hole_at(std::uint32_t offset) const {
  const auto begin = [&](const Hole& hole) { return mended_.to_original(hole.location.span).begin; };
  const auto found = std::ranges::find(module_->holes, offset, begin);
  return found == module_->holes.end() ? nullptr : &*found;
}

std::shared_ptr<const Source> cut_after_declaration(const Outline& outline, std::uint32_t offset) {
  const std::span declarations = outline.tree().declarations;
  const named::Declaration* last = declaration_at(outline.tree(), offset);
  const Source& source = *outline.source();
  // With inference, a definition can complete its signature.
  if (outline.tree().infers && last != nullptr && last != &declarations.back() &&
      last[1].name.name == last->name.name)
    ++last;
  if (declarations.empty() || last == &declarations.back()) return outline.source();
  const named::Declaration& next = last == nullptr ? declarations.front() : last[1];
  return std::make_shared<const Source>(source.name(), std::string(source.text({0, next.span.begin})));
}

std::string documentation_of(const Mention& mention) {
  if (!mention.definition.source) return {};
  std::string_view rest = mention.definition.source->text(mention.comment);
  const bool is_block = rest.starts_with("{-");
  if (is_block) rest = rest.substr(2, rest.size() - 4);
  std::string text;
  while (!rest.empty()) {
    std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    if (!is_block) line = trimmed(trimmed(line, " \t", ""), "-", "");
    text.append(trimmed(line, " \t", " \t")) += '\n';
  }
  return printable(trimmed(text, "| \n", "\n"));
}

}  // namespace pi::lsp
