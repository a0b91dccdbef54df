#include "app/lsp/rename.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "app/lsp/references.hpp"
#include "app/lsp/respelling.hpp"
#include "typecheck/modules/importable.hpp"

namespace pi::lsp {
namespace {

std::string line_of(const Source& source, std::uint32_t offset) {
  return fmt::format("line {} of {}", source.position(offset).line,
                     std::filesystem::path(source.name()).filename().string());
}

/// Numerals, `if` and pairs use these names without spelling them.
bool has_notation(std::string_view name) {
  constexpr std::array all{known::zero, known::succ, known::true_, known::false_, known::prod, known::sigma};
  return std::ranges::find(all, name, &Symbol::text) != all.end();
}

/// The form and the extent, in tokens, of each term: all that layout decides.
std::vector<std::array<std::ptrdiff_t, 3>> shape_of(const Outline& outline) {
  const auto index = [&](std::uint32_t offset) {
    return outline.token_from(offset) - outline.tokens().data();
  };
  std::vector<std::array<std::ptrdiff_t, 3>> shape;
  const auto enter = [&](const named::Expr& expr, std::span<const Binder>) {
    shape.push_back(
        {static_cast<std::ptrdiff_t>(expr.form.index()), index(expr.span.begin), index(expr.span.end)});
    return true;
  };
  for (const named::Declaration& declaration : outline.tree().declarations)
    walk(declaration, Namespace(), {enter});
  return shape;
}

/// Other warnings are about style, or follow from an error.
bool is_harm(const Diagnostic& diagnostic) {
  return diagnostic.severity != Severity::warning || diagnostic.code == Code::ambiguous_name ||
         diagnostic.code == Code::duplicate_definition;
}

class Renaming {
 public:
  Renaming(const Project& project, const Mention& wanted, const std::string& new_name)
      : project_(project), trial_(project), wanted_(wanted), new_name_(new_name) {}

  /// Renames in one file of the trial, and notes what its names meant.
  void add(const Analysis& analysis) {
    const Outline& outline = analysis.outline();
    const Source& source = *outline.source();
    std::vector<Span> spans;
    for (const Mention* mention : mentions_like(analysis, wanted_)) spans.push_back(mention->span);
    const std::vector<Edit> edits = respelled(outline, spans, new_name_);
    const std::string uri = project_.uri(source);
    Positions positions = project_.positions(source);
    for (const Edit& edit : edits) replacements_.push_back({{uri, positions.range(edit.span)}, edit.text});

    trial_.open(uri, 0, with_edits(source.text(), edits));
    const Outline after(trial_.find(uri)->source, trial_.options());
    if (after.tokens().size() != outline.tokens().size() || shape_of(after) != shape_of(outline))
      refuse(fmt::format("the layout of {} would change its meaning", source.name()));
    std::map<std::uint32_t, std::uint32_t>& moved = moved_[file_id(source.name())];
    for (std::size_t i = 0; i < after.tokens().size(); ++i)
      moved[outline.tokens()[i].span.begin] = after.tokens()[i].span.begin;
    files_.push_back({after.source(), analysis.mentions(), analysis.diagnostics()});
  }

  std::vector<Replacement> finish(const ShouldGoOn& should_go_on) {
    for (const File& file : files_) {
      const Analysis after(trial_, file.renamed, should_go_on);
      compare_diagnostics(file, after,
                          [](const Diagnostic& it) { return it.code == Code::duplicate_definition; });
      compare_mentions(file, after);
      compare_diagnostics(file, after, is_harm);
    }
    return std::move(replacements_);
  }

 private:
  /// A file in the trial, and what was known of it before.
  struct File {
    std::shared_ptr<const Source> renamed;
    std::vector<Mention> mentions;
    std::vector<Diagnostic> diagnostics;
  };

  [[noreturn]] void refuse(std::string_view reason) const {
    throw CannotRename(fmt::format("cannot rename to `{}`: {}", new_name_, reason));
  }

  const FileId& id_of(const Source& source) {
    const auto [known, is_new] = ids_.try_emplace(source.name());
    if (is_new) known->second = file_id(source.name());
    return known->second;
  }

  bool is_same_definition(const Location& before, const Location& after) {
    if (!before.source || !after.source) return !before.source && !after.source;
    const FileId& id = id_of(*before.source);
    const auto moved = moved_.find(id);
    return id == id_of(*after.source) &&
           after.span.begin == (moved == moved_.end() ? before.span.begin : moved->second[before.span.begin]);
  }

  void compare_mentions(const File& file, const Analysis& after) {
    for (std::size_t i = 0; i < file.mentions.size(); ++i) {
      const Mention& now = after.mentions()[i];
      if (now.kind == file.mentions[i].kind &&
          is_same_definition(file.mentions[i].definition, now.definition))
        continue;
      refuse(fmt::format("the `{}` on {} would be captured, and mean something else",
                         file.renamed->text(now.span), line_of(*file.renamed, now.span.begin)));
    }
  }

  void compare_diagnostics(const File& file, const Analysis& after, bool (*counts)(const Diagnostic&)) const {
    std::map<Code, int> allowed;
    for (const Diagnostic& it : file.diagnostics) allowed[it.code] += counts(it) ? 1 : 0;
    for (const Diagnostic& it : after.diagnostics()) {
      if (counts(it) && --allowed[it.code] < 0)
        refuse(fmt::format("on {}, {}", line_of(*file.renamed, it.location.span.begin), it.message));
    }
  }

  const Project& project_;
  Project trial_;
  const Mention& wanted_;
  const std::string& new_name_;
  std::vector<File> files_;
  std::map<FileId, std::map<std::uint32_t, std::uint32_t>> moved_;  // where each token goes
  std::map<std::string, FileId> ids_;
  std::vector<Replacement> replacements_;
};

/// Throws if a name that is spelt as `wanted` is may or may not mean it.
void require_certain(const Analysis& analysis, const Mention& wanted, std::string_view name) {
  const Outline& outline = analysis.outline();
  const named::Declaration* home = declaration_at(outline.tree(), wanted.span.begin);
  for (const Mention& mention : analysis.mentions()) {
    if (outline.token_from(mention.span.begin)->name.text() != name) continue;
    const named::Declaration* declaration = declaration_at(outline.tree(), mention.span.begin);
    if (declaration == nullptr || (wanted.kind == Mention::Kind::local && declaration != home)) continue;
    if (!mention.is_guess && !std::holds_alternative<named::Broken>(declaration->form)) continue;
    throw CannotRename(fmt::format("cannot rename: an error leaves it open what `{}` means on {}", name,
                                   line_of(*outline.source(), mention.span.begin)));
  }
}

}  // namespace

void require_renamable(const Project& project, const Analysis& analysis, const Mention& mention) {
  const auto refuse = [&](std::string_view reason) {
    throw CannotRename(
        fmt::format("cannot rename `{}`: {}", analysis.outline().source()->text(mention.span), reason));
  };
  if (mention.kind == Mention::Kind::keyword) refuse("it is a keyword");
  if (mention.kind == Mention::Kind::module) refuse("a module is named by its file");
  if (!mention.definition.source) refuse("it is not in scope");
  if (!project.place(mention.definition)) refuse("it is built in");
  const std::filesystem::path home = file_id(mention.definition.source->name());
  if (mention.kind != Mention::Kind::local && home.parent_path() == project.full_options().standard_library)
    refuse("it belongs to the standard library");
}

std::vector<Replacement> rename(const Project& project, const Analysis& analysis, const Mention& wanted,
                                const std::string& new_name, const ShouldGoOn& should_go_on) {
  require_renamable(project, analysis, wanted);
  const bool starts_declaration = new_name == "module" || new_name == "import" || new_name == "fail";
  if (!is_name(new_name) || (starts_declaration && wanted.kind != Mention::Kind::local))
    throw CannotRename(fmt::format("cannot rename to `{}`: it is a keyword, or not a name", new_name));
  const std::string_view old_name = analysis.outline().token_from(wanted.span.begin)->name.text();
  Renaming renaming(project, wanted, new_name);
  require_certain(analysis, wanted, old_name);
  renaming.add(analysis);
  const bool is_implicit = has_notation(old_name) || has_notation(new_name);
  for_each_other_file(project, analysis, wanted, should_go_on, [&](const auto& source) {
    const bool has_either = may_mention(source->text(), old_name) || may_mention(source->text(), new_name);
    const bool is_seen = has_either && may_see(project, source, wanted);
    if (!is_seen && !is_implicit) return;
    const Analysis other(project, source, should_go_on);
    if (is_seen) require_certain(other, wanted, old_name);
    renaming.add(other);
  });
  return renaming.finish(should_go_on);
}

}  // namespace pi::lsp
