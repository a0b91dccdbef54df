// The outermost block of a file: its header, its imports, and going on after an error.
#include "syntax/parse.hpp"

#include <algorithm>
#include <utility>

#include "syntax/parser/broken.hpp"
#include "syntax/parser/explain.hpp"
#include "syntax/parser/pragmas.hpp"
#include "syntax/slips/find.hpp"
#include "syntax/slips/foreign_words.hpp"

namespace pi {
namespace {

using enum TokenKind;
using detail::Failure;
using detail::is_soft_keyword;
namespace expectation = detail::expectation;

Binder binder_of(const Token& token) { return {token.name, token.span}; }

class Parser {
 public:
  explicit Parser(const ParseRequest& request)
      : request_(request),
        lexed_(lex(*request.source, request.symbols)),
        state_{{*request.source, lexed_, request.arena}, request.max_nesting},
        next_(lexed_.tokens.data()),
        unmeasured_(next_) {}

  named::Module file() {
    if (!is_soft_keyword(next_, "module")) {
      report(detail::explain_missing_header(request_.source, *next_));
      if (request_.diagnostics.back().code == Code::bad_encoding) return module_;
      // A misspelt header is no declaration either.
      const std::uint32_t column = next_->column;
      while (next_->kind != end && !is_soft_keyword(next_, "module") && !starts_declaration(column)) ++next_;
    }
    if (is_soft_keyword(next_, "module")) header();
    return declarations(detail::Text::file);
  }

  named::Module declarations(detail::Text text) {
    detail::read_pragmas(request_, text, lexed_.comments, lexed_.tokens.front().span.begin, module_);
    choose_syntax();
    constexpr std::size_t usual_tokens = 16;
    declarations_.reserve(lexed_.tokens.size() / usual_tokens);
    const bool is_braced = next_->kind == open_brace && module_.header != Span{};
    if (is_braced) {
      braced_items();
    } else {
      aligned_items();
    }
    module_.imports = request_.arena.copy<Binder>(imports_);
    module_.declarations = request_.arena.copy<named::Declaration>(declarations_);
    return module_;
  }

  const named::Expr* expression() {
    choose_syntax();
    const Token* start = next_;
    auto failure = excess_brackets();
    if (!failure) failure = detail::match_term(next_, state_);
    if (!failure && next_->kind != end) failure = Failure{next_, "the end of the term"};
    if (!failure) return state_.builder.take_term();
    report(diagnose(start, *failure));
    return nullptr;
  }

 private:
  void report(Diagnostic diagnostic) { request_.diagnostics.push_back(std::move(diagnostic)); }
  void report(const Token* start, const Failure& failure) {
    report(detail::explain(request_.source, start, failure, state_));
  }
  void report(Code code, Span span, const char* message, const char* hint) {
    report({.code = code, .location = {request_.source, span}, .message = message, .hints = {hint}});
  }

  /// The error for the declaration or term at `start`: its cause if that is a known slip, or else its
  /// symptom.
  Diagnostic diagnose(const Token* start, const Failure& failure) const {
    if (failure.cause == Failure::Cause::unexpected_token) {
      if (auto slip = slips::in_misfit(request_.source, start, failure.found, failure.expected))
        return std::move(*slip);
    }
    return detail::explain(request_.source, start, failure, state_);
  }

  void choose_syntax() {
    module_.infers =
        request_.dialect.value_or(module_.dialect.value_or(request_.default_dialect)) == Dialect::implicit;
    if (module_.infers) state_.implicit.emplace(lexed_.tokens);
  }

  /// module Name where
  void header() {
    const Token* start = next_++;
    if (next_->kind == name) module_.name = binder_of(*next_++);
    if (!module_.name.name.is_wildcard() && next_->kind == where) {
      ++next_;
    } else {
      state_.declaration_column = start->column;
      report(start, {next_, module_.name.name.is_wildcard() ? "the module's name" : "`where`"});
      while (next_->column > start->column && next_[-1].kind != where) ++next_;
    }
    module_.header = detail::Match{start, next_}.span();
  }

  bool starts_declaration(std::uint32_t column) const {
    return next_->column <= column &&
           (detail::looks_like_declaration(next_) || slips::foreign_keyword(next_) != nullptr);
  }

  void skip_semicolons() {
    while (next_->kind == semicolon) ++next_;
  }

  void aligned_items() {
    for (skip_semicolons(); next_->kind != end; skip_semicolons()) {
      // The imports and the declarations are two blocks, and each may have a column of its own.
      if (!has_declared_) state_.declaration_column = next_->column;
      if (next_->column < state_.declaration_column) {
        report(Code::parse_error, next_->span, "this line starts further left than the declarations above it",
               "declarations all start in the same column");
        state_.declaration_column = next_->column;
      }
      item(semicolon);
    }
  }

  void braced_items() {
    const Token* start = next_++;
    const std::size_t earlier_errors = request_.diagnostics.size();
    for (skip_semicolons(); !(close_brace | end).contains(next_->kind); skip_semicolons()) {
      item(semicolon | close_brace);
    }
    if (request_.diagnostics.size() != earlier_errors) return;  // recovery may have skipped a brace
    if (next_->kind == end) {
      report(start, {next_, "`}`"});
    } else if (next_[1].kind != end) {
      report(start, {next_ + 1, "the end of the file"});
    }
  }

  void item(TokenSet terminators) {
    const Token* start = next_;
    state_.layout = {state_.declaration_column, start};
    state_.nesting = 0;
    const Token* previous = std::exchange(last_declaration_, nullptr);
    if (is_soft_keyword(start, "import")) return import_();

    auto failure = excess_brackets();
    if (!failure) failure = detail::match_declaration(next_, state_);
    if (!failure && state_.layout.admits(*next_) && !terminators.contains(next_->kind)) {
      failure = Failure{next_, expectation::declaration_end};
    }
    if (failure) {
      add_broken(previous, start, *failure);
    } else {
      last_declaration_ = start;
      declarations_.push_back(state_.builder.take_declaration());
    }
    has_declared_ = has_declared_ || !failure || detail::looks_like_declaration(start);
  }

  /// Reports a declaration that does not parse. It may be the rest of the one at `previous`, which did.
  [[gnu::noinline]] void add_broken(const Token* previous, const Token* start, const Failure& failure) {
    std::optional<Diagnostic> runaway;
    if (previous != nullptr && failure.cause == Failure::Cause::unexpected_token)
      runaway = slips::in_runaway_line(request_.source, previous, start);
    const Token* first = runaway ? previous : start;
    if (runaway) {
      declarations_.pop_back();
      report(std::move(*runaway));
    } else if (!is_further_clause(start, failure)) {
      report(diagnose(start, failure));
    }
    skip_rest(start, failure);
    declarations_.push_back(detail::broken_declaration(*request_.source, {first, next_},
                                                       state_.builder.comment_above(*first), request_.arena));
    clauses_of_ = is_clause(start, failure) ? start->name : Symbol();
  }

  /// `f Zero = a`
  static bool is_clause(const Token* start, const Failure& failure) {
    return failure.found == start + 1 && failure.expected == expectation::colon_or_equals &&
           slips::foreign_keyword(start) == nullptr;
  }

  /// The error of the first clause stands for all those of a function.
  bool is_further_clause(const Token* start, const Failure& failure) const {
    return is_clause(start, failure) && start->name == clauses_of_ &&
           declarations_.back().name.name == clauses_of_;
  }

  /// import Name
  void import_() {
    const Token* start = next_++;
    if (next_->kind != name || !state_.layout.admits(*next_))
      return recover(start, {next_, "a module's name"});
    const Binder imported = binder_of(*next_++);
    if (next_->kind != dot) imports_.push_back(imported);  // `Data.List` does not ask for `Data`
    if (has_declared_) {
      report(Code::parse_error, detail::Match{start, next_}.span(),
             "an import must come before all declarations", "move it up, below the module header");
    }
    const bool on_same_line =
        next_->column > next_[-1].column &&
        request_.source->text({start->span.end, next_->span.begin}).find('\n') == std::string_view::npos;
    if (on_same_line && !(semicolon | close_brace).contains(next_->kind))
      recover(start, {next_, "the end of the import"});
  }

  /// Finds too many open brackets by counting, which is far quicker than descending into them and unwinding.
  std::optional<Failure> excess_brackets() {
    if (next_ < unmeasured_ || lexed_.tokens.size() <= state_.max_nesting) return std::nullopt;
    std::int64_t depth = 0;
    for (unmeasured_ = next_; state_.layout.admits(*unmeasured_); ++unmeasured_) {
      if (tokens::closing.contains(unmeasured_->kind)) --depth;
      // Two brackets may nest nothing: those of a field, and those of `()`.
      if (tokens::opening.contains(unmeasured_->kind) && ++depth > std::int64_t{state_.max_nesting} + 2) {
        return Failure{unmeasured_, {}, Failure::Cause::too_deep};
      }
    }
    return std::nullopt;
  }

  void recover(const Token* start, const Failure& failure) {
    report(start, failure);
    skip_rest(start, failure);
  }

  /// Moves on from a failure to the next line that could start a declaration.
  void skip_rest(const Token* start, const Failure& failure) {
    state_.builder.clear();
    const std::uint32_t column = state_.declaration_column == 0 ? start->column : state_.declaration_column;
    next_ = std::max(failure.found, start + 1);
    while (next_->kind != end && !starts_declaration(column)) {
      // These would be errors whatever came before them.
      const bool is_independent =
          next_->kind == unclosed_comment || (next_->kind == stray && next_->column <= column);
      if (is_independent && next_ > failure.found) report(start, {next_, {}});
      ++next_;
    }
  }

  const ParseRequest& request_;
  Lexed lexed_;
  detail::ParserState state_;
  const Token* next_;
  const Token* unmeasured_;  // where `excess_brackets` stopped
  const Token* last_declaration_ =
      nullptr;         // the start of the last item, if that was a declaration and parsed
  Symbol clauses_of_;  // the function that the last broken declaration was a clause of
  bool has_declared_ = false;
  named::Module module_;
  std::vector<Binder> imports_;
  std::vector<named::Declaration> declarations_;
};

}  // namespace

named::Module parse_module(const ParseRequest& request) { return Parser(request).file(); }

named::Module parse_declarations(const ParseRequest& request) {
  return Parser(request).declarations(detail::Text::repl_entry);
}

const named::Expr* parse_expression(const ParseRequest& request) { return Parser(request).expression(); }

std::optional<Misfit> find_misfit(const Source& text, bool infers) {
  Symbols symbols;
  Arena arena;
  const Lexed lexed = lex(text, symbols);
  const Token* const first = lexed.tokens.data();
  detail::ParserState state{{text, lexed, arena}, default_max_nesting};
  if (infers) state.implicit.emplace(lexed.tokens);
  state.declaration_column = first->column;
  state.layout = {first->column, first};
  const Token* next = first;
  if (const auto failure = detail::match_declaration(next, state)) {
    next = failure->found;
  } else if ((end | semicolon).contains(next->kind)) {
    return std::nullopt;
  }
  return Misfit{next->span, next == first ? 0 : next[-1].span.end};
}

}  // namespace pi
