#include "app/lsp/references.hpp"

#include "typecheck/files.hpp"

namespace pi::lsp {
namespace {

std::shared_ptr<const Source> current_source(const Project& project, const std::filesystem::path& file) {
  if (const Document* document = project.find_file(file_id(file))) return document->source;
  ReadResult read = read_source(file, {});
  auto* source = std::get_if<std::shared_ptr<const Source>>(&read);
  return source == nullptr ? nullptr : std::move(*source);
}

}  // namespace

std::vector<Reference> references_in(const Project& project, const Analysis& analysis,
                                     const Mention& wanted) {
  if (!wanted.definition.source) return {};
  const FileId home = file_id(wanted.definition.source->name());
  const Source& source = *analysis.outline().source();
  const std::string uri = project.uri(source);
  Positions positions = project.positions(source);
  std::map<const Source*, bool> is_home;
  std::vector<Reference> references;
  for (const Mention& mention : analysis.mentions()) {
    const auto& [defining, span] = mention.definition;
    if (!defining || span != wanted.definition.span) continue;
    const auto [known, is_new] = is_home.try_emplace(defining.get());
    if (is_new) known->second = file_id(defining->name()) == home;
    if (known->second)
      references.push_back({{uri, positions.range(mention.span)}, analysis.is_declaration(mention)});
  }
  return references;
}

std::vector<Reference> all_references(const Project& project, const Analysis& analysis, const Mention& wanted,
                                      const ShouldGoOn& should_go_on) {
  std::vector<Reference> references = references_in(project, analysis, wanted);
  if (wanted.kind == Mention::Kind::local || !project.place(wanted.definition)) return references;
  const std::filesystem::path home = wanted.definition.source->name();
  const FileId home_id = file_id(home);
  const std::string_view name = analysis.outline().source()->text(wanted.span);
  std::set<FileId> seen{file_id(analysis.outline().source()->name())};
  for (const std::filesystem::path& file : project.files_around(home)) {
    if (!should_go_on()) throw Abandoned();
    const FileId id = file_id(file);
    const auto source = seen.insert(id).second ? current_source(project, file) : nullptr;
    const auto has = [&](std::string_view word) {
      return source->text().find(word) != std::string_view::npos;
    };
    // A name is seen only by a file that imports its module directly.
    if (!source || (id != home_id && !(has(name) && has(home.stem().string())))) continue;
    std::ranges::move(references_in(project, Analysis(project, source, should_go_on), wanted),
                      std::back_inserter(references));
  }
  return references;
}

}  // namespace pi::lsp
