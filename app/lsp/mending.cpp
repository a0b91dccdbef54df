#include "app/lsp/mending.hpp"

#include <algorithm>
#include <array>

#include "syntax/parse.hpp"

namespace pi::lsp {
namespace {

/// What may be inserted, in order of preference. TRUSTME fits after almost anything, so it comes late.
constexpr auto fillers =
    std::to_array<std::string_view>({" )", " ]", " }", " of", " in", " then", " else", " by", " .", " |",
                                     " where", " TRUSTME", " ->", " =", " :", " Type", " _"});

/// One declaration under repair. The parser is the only judge of what fits, so no grammar is repeated here.
class Repair {
 public:
  /// `effort` is how many more bytes may be parsed.
  Repair(std::string text, bool infers, std::size_t& effort)
      : text_(std::move(text)), infers_(infers), effort_(effort) {}

  bool run() {
    for (auto misfit = misfit_in(text_); misfit; misfit = misfit_in(text_)) {
      if (effort_ == 0) return false;
      if (fill(*misfit)) continue;
      const auto [begin, end] = misfit->token;
      if (begin == end) return false;
      text_.replace(begin, end - begin, end - begin, ' ');
    }
    return true;
  }

  const std::string& text() const { return text_; }
  const std::vector<Span>& insertions() const { return insertions_; }

 private:
  std::optional<Misfit> misfit_in(std::string text) {
    constexpr std::size_t overhead = 1000;  // of a parse that fails
    effort_ -= std::min(effort_, text.size() + overhead);
    return find_misfit(Source("", std::move(text)), infers_);
  }

  /// Inserts tokens before the misfit until the parser gets past it. False if no such run is found.
  bool fill(const Misfit& misfit) {
    constexpr int longest_run = 64;
    const std::uint32_t at = misfit.previous_end;
    if (!insertions_.empty() && at < insertions_.back().end) return false;
    std::string run;
    for (int count = 0; count < longest_run && effort_ > 0; ++count) {
      std::string_view fitting;
      for (const std::string_view filler : fillers) {
        if (filler == " TRUSTME" && run.ends_with(filler)) continue;
        const std::string longer = run + std::string(filler);
        const auto size = static_cast<std::uint32_t>(longer.size());
        std::string attempt = std::string(text_).insert(at, longer);
        const std::optional<Misfit> next = misfit_in(attempt);
        if (!next || next->token.begin > misfit.token.begin + size) {
          text_ = std::move(attempt);
          insertions_.push_back({at, at + size});
          return true;
        }
        if (fitting.empty() && next->previous_end >= at + size) fitting = filler;
      }
      // An operator that is only followed by more operands leads nowhere.
      if (fitting.empty() || (fitting == " ->" && run.ends_with(" TRUSTME"))) break;
      run += fitting;
    }
    return false;
  }

  std::string text_;
  std::vector<Span> insertions_;
  bool infers_;
  std::size_t& effort_;
};

}  // namespace

Mended::Mended(const Outline& outline) : source_(outline.source()) {
  constexpr std::uint32_t longest = 100'000;  // a repair parses its declaration dozens of times
  std::size_t effort = 4'000'000;
  std::string text;
  std::uint32_t copied = 0;
  for (const named::Declaration& declaration : outline.tree().declarations) {
    const auto* broken = std::get_if<named::Broken>(&declaration.form);
    if (broken == nullptr || broken->kind == named::Broken::Kind::unknown || effort == 0) continue;
    const Span span = declaration.span;
    if (span.end - span.begin > longest) continue;
    const std::uint32_t margin = outline.token_from(span.begin)->column - 1;
    Repair repair(std::string(margin, ' ').append(source_->text(span)), outline.tree().infers, effort);
    if (!repair.run()) continue;
    text += source_->text({copied, span.begin});
    const auto start = static_cast<std::uint32_t>(text.size());
    std::uint32_t inserted = 0;
    for (const auto [begin, end] : repair.insertions()) {
      insertions_.push_back(
          {span.begin + (begin - margin) - inserted, {start + (begin - margin), start + (end - margin)}});
      inserted += end - begin;
    }
    text += std::string_view(repair.text()).substr(margin);
    copied = span.end;
  }
  if (copied != 0)
    source_ = std::make_shared<const Source>(source_->name(), text.append(source_->text().substr(copied)));
}

std::uint32_t Mended::from_original(std::uint32_t offset) const {
  const auto after =
      std::ranges::partition_point(insertions_, [&](const Insertion& it) { return it.original < offset; });
  return after == insertions_.begin() ? offset : after[-1].mended.end + (offset - after[-1].original);
}

std::uint32_t Mended::to_original(std::uint32_t offset) const {
  const auto after = std::ranges::partition_point(
      insertions_, [&](const Insertion& it) { return it.mended.begin < offset; });
  if (after == insertions_.begin()) return offset;
  return after[-1].original + (offset - std::min(offset, after[-1].mended.end));
}

}  // namespace pi::lsp
