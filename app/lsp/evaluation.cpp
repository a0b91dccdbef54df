#include "app/lsp/evaluation.hpp"

#include "app/render/diagnostic.hpp"

namespace pi::lsp {

Evaluation evaluation_of(const Project& project, const Document& document, std::string term,
                         const ShouldGoOn& should_go_on) {
  constexpr std::size_t most_nodes = 10'000;
  Interruptible observer(should_go_on);
  Options options = project.full_options();
  options.observer = &observer;
  Workspace workspace(options);
  const Module& root = workspace.check(document.source);
  workspace.take_diagnostics();
  Evaluation evaluation{Session(workspace, &root)
                            .evaluate(std::make_shared<const Source>("<expression>", std::move(term)),
                                      Unfolding::all, most_nodes)};
  observer.finish();
  for (const Diagnostic& it : workspace.take_diagnostics()) evaluation.diagnostics += render::text(it, {});
  return evaluation;
}

}  // namespace pi::lsp
