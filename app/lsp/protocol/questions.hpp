// The requests that ask about a document.
#pragma once

#include "app/lsp/analysis.hpp"
#include "app/lsp/protocol/handshake.hpp"

namespace pi::lsp {

class Questions {
 public:
  Questions(Project& project, Client client, ShouldGoOn should_go_on)
      : project_(project), client_(std::move(client)), should_go_on_(std::move(should_go_on)) {}

  /// Throws a `Refusal`, or `Abandoned`.
  Json answer(const std::string& method, const Json& params);

  /// To be called when any document or file has changed.
  void forget() { analysis_.reset(); }

 private:
  Json hover(const Document& document, const Json& params);
  Json definition(const Document& document, const Json& params);
  Json references(const Document& document, const Json& params);
  Json highlights(const Document& document, const Json& params);
  Json symbols(const Document& document, const Json& params);
  Json completion(const Document& document, const Json& params);
  Json hints(const Document& document, const Json& params);
  Json tokens(const Document& document, const Json& params);
  Json actions(const Document& document, const Json& params);
  Json evaluate(const Document& document, const Json& params);
  Json execute(const Json& params);
  Json prepare_rename(const Document& document, const Json& params);
  Json rename(const Document& document, const Json& params);

  Analysis& analysis_of(const Document& document);
  std::uint32_t cursor(const Document& document, const Json& params) const;
  const Mention* mention_at_cursor(const Document& document, const Json& params);

  Project& project_;
  Client client_;
  ShouldGoOn should_go_on_;
  std::int64_t requests_sent_ = 0;
  std::optional<Analysis> analysis_;  // of the document that was asked about last
};

}  // namespace pi::lsp
