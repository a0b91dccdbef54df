#include "app/lsp/references.hpp"

#include <algorithm>

#include "typecheck/modules/files.hpp"
#include "typecheck/modules/importable.hpp"

namespace pi::lsp {
namespace {

std::shared_ptr<const Source> current_source(const Project& project, const std::filesystem::path& file) {
  if (const Document* document = project.find_file(file_id(file))) return document->source;
  ReadResult read = read_source(file, {});
  auto* source = std::get_if<std::shared_ptr<const Source>>(&read);
  return source == nullptr ? nullptr : std::move(*source);
}

}  // namespace

std::vector<const Mention*> mentions_like(const Analysis& analysis, const Mention& wanted) {
  if (!wanted.definition.source) return {};
  const FileId home = file_id(wanted.definition.source->name());
  std::map<const Source*, bool> is_home;
  std::vector<const Mention*> mentions;
  for (const Mention& mention : analysis.mentions()) {
    const auto& [defining, span] = mention.definition;
    if (!defining || span != wanted.definition.span) continue;
    const auto [known, is_new] = is_home.try_emplace(defining.get());
    if (is_new) known->second = file_id(defining->name()) == home;
    if (known->second) mentions.push_back(&mention);
  }
  return mentions;
}

bool may_see(const Project& project, const std::shared_ptr<const Source>& source, const Mention& wanted) {
  const FileId home = file_id(wanted.definition.source->name());
  const std::filesystem::path file = source->name();
  const std::vector folders = search_folders(project.full_options(), file.parent_path());
  const auto may_be_home = [&](const Binder& imported) {
    return std::ranges::any_of(folders, [&](const std::filesystem::path& folder) {
      return file_id(module_file(folder, imported.name.text())) == home;
    });
  };
  return file_id(file) == home || std::ranges::any_of(Outline(source, {}).tree().imports, may_be_home);
}

void for_each_other_file(const Project& project, const Analysis& analysis, const Mention& wanted,
                         const ShouldGoOn& should_go_on,
                         const std::function<void(const std::shared_ptr<const Source>&)>& visit) {
  if (wanted.kind == Mention::Kind::local || !project.place(wanted.definition)) return;
  std::set<FileId> seen{file_id(analysis.outline().source()->name())};
  for (const std::filesystem::path& file : project.files_around(wanted.definition.source->name())) {
    if (!should_go_on()) throw Abandoned();
    const auto source = seen.insert(file_id(file)).second ? current_source(project, file) : nullptr;
    if (source) visit(source);
  }
}

std::vector<Reference> references_in(const Project& project, const Analysis& analysis,
                                     const Mention& wanted) {
  const Source& source = *analysis.outline().source();
  const std::string uri = project.uri(source);
  Positions positions = project.positions(source);
  std::vector<Reference> references;
  for (const Mention* mention : mentions_like(analysis, wanted))
    references.push_back({{uri, positions.range(mention->span)}, analysis.is_declaration(*mention)});
  return references;
}

std::vector<Reference> all_references(const Project& project, const Analysis& analysis, const Mention& wanted,
                                      const ShouldGoOn& should_go_on) {
  std::vector<Reference> references = references_in(project, analysis, wanted);
  const std::string_view name = analysis.outline().token_from(wanted.span.begin)->name.text();
  for_each_other_file(project, analysis, wanted, should_go_on, [&](const auto& source) {
    if (!may_mention(source->text(), name) || !may_see(project, source, wanted)) return;
    std::ranges::move(references_in(project, Analysis(project, source, should_go_on), wanted),
                      std::back_inserter(references));
  });
  return references;
}

}  // namespace pi::lsp
