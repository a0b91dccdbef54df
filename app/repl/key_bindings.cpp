#include "app/repl/key_bindings.hpp"

#include <algorithm>
#include <memory>
#include <new>
#include <span>
#include <string>

#include "app/repl/layout.hpp"
#include "app/system/console.hpp"
#include "typecheck/modules/files.hpp"

namespace pi::app {
namespace {

void bind_own_keys(EditLine* editor) {
  const auto bind = [&](const char* keys, const char* action) {
    el_set(editor, EL_BIND, keys, action, nullptr);
  };
  bind("^I", "complete");
  bind("^R", "em-inc-search-prev");
  // To vi, Escape is a key of its own, and cannot start a sequence.
  const wchar_t* mode = L"";
  if (el_wget(editor, EL_EDITOR, &mode) == 0 && std::wstring_view(mode) == L"vi") return;
  bind("^W", "ed-delete-prev-word");
  bind("\\e[3~", "ed-delete-next-char");
  bind("\\e[1;5C", "em-next-word");
  bind("\\e[1;5D", "ed-prev-word");
}

/// `bind -v` and `bind -e` set every key afresh.
bool resets_keys(std::span<const char*> words) {
  const auto is_among = [&](std::string_view word) { return std::ranges::find(words, word) != words.end(); };
  return (is_among("bind") || is_among("pi-forall:bind")) && (is_among("-v") || is_among("-e"));
}

/// As `el_source` does, but with the REPL's keys put back after each line that takes them away.
void obey_settings(EditLine* editor, const Source& settings) {
  const std::unique_ptr<Tokenizer, void (*)(Tokenizer*)> tokenizer(tok_init(nullptr), tok_end);
  if (!tokenizer) throw std::bad_alloc();
  for (std::uint32_t number = 1; number <= settings.line_count(); ++number) {
    const std::string line(trimmed(settings.text(settings.line(number))));
    int count = 0;
    const char** words = nullptr;
    tok_reset(tokenizer.get());
    if (line.starts_with('#') || tok_str(tokenizer.get(), line.c_str(), &count, &words) != 0 || count == 0)
      continue;
    el_parse(editor, count, words);
    if (resets_keys({words, static_cast<std::size_t>(count)})) bind_own_keys(editor);
  }
}

}  // namespace

void bind_keys(EditLine* editor) {
  el_set(editor, EL_EDITOR, "emacs");
  bind_own_keys(editor);
  std::string file(environment("EDITRC"));
  if (file.empty()) file = std::string(environment("HOME")) + "/.editrc";
  const ReadResult read = read_source(file, {.file_size = mebibyte});
  if (const auto* settings = std::get_if<std::shared_ptr<const Source>>(&read))
    obey_settings(editor, **settings);
  const std::string key{static_cast<char>(paste_key)};
  el_set(editor, EL_BIND, key.c_str(), "paste", nullptr);
  el_set(editor, EL_BIND, "-a", key.c_str(), "paste", nullptr);
}

}  // namespace pi::app
