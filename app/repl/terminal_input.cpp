// Line editing, on libedit.
#include <histedit.h>
#include <langinfo.h>

#include <algorithm>
#include <clocale>
#include <cstdio>
#include <filesystem>

#include "app/console.hpp"
#include "app/repl/input.hpp"
#include "app/repl/layout.hpp"
#include "app/watcher.hpp"

namespace pi::app {
namespace {

/// Empty if the user has no home.
std::filesystem::path history_file() {
  std::filesystem::path state = environment("XDG_STATE_HOME");
  if (state.empty() && environment("HOME").empty()) return {};
  if (state.empty()) state = std::filesystem::path(environment("HOME")) / ".local/state";
  return state / "pi-forall/history";
}

/// libedit decodes keys by the locale, and drops those that it cannot. Sources are UTF-8 in any locale.
void use_utf8() {
  std::setlocale(LC_CTYPE, "");
  if (std::string_view(nl_langinfo(CODESET)) != "UTF-8") std::setlocale(LC_CTYPE, "C.UTF-8");
}

/// The whole characters with which all of the choices start.
std::string common_start(const std::vector<std::string>& choices) {
  const auto is_inside_character = [](char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
  };
  const std::string& first = choices.front();
  auto end = first.end();
  for (const std::string& choice : choices) end = std::min(end, std::ranges::mismatch(first, choice).in1);
  while (end != first.end() && end != first.begin() && is_inside_character(*end)) --end;
  return {first.begin(), end};
}

class TerminalInput final : public Input {
 public:
  explicit TerminalInput(Completer completer)
      : completer_(std::move(completer)),
        history_(history_init(), history_end),
        editor_(el_init("pi-forall", stdin, stdout, stderr), el_end) {
    constexpr int remembered_lines = 1000;
    if (!history_ || !editor_) throw std::bad_alloc();
    tell_history(H_SETSIZE, remembered_lines);
    tell_history(H_SETUNIQUE, 1);
    tell_history(H_LOAD, file_.c_str());

    EditLine* editor = editor_.get();
    el_set(editor, EL_CLIENTDATA, this);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    el_set(editor, EL_HIST, history, history_.get());
    el_set(editor, EL_PROMPT, +[](EditLine* from) { return owner_of(from).prompt_.data(); });
    // The narrow call would make copies of the two strings, and never free them.
    el_wset(
        editor, EL_ADDFN, L"complete", L"Complete a word",
        +[](EditLine* from, int) { return owner_of(from).complete(); });
    bind("^I", "complete");
    bind("^R", "em-inc-search-prev");
    bind("^W", "ed-delete-prev-word");
    bind("\\e[3~", "ed-delete-next-char");
    bind("\\e[1;5C", "em-next-word");
    bind("\\e[1;5D", "ed-prev-word");
    el_source(editor, nullptr);
  }

  Line read(std::string_view prompt) override {
    prompt_ = prompt;
    // libedit would change the terminal's mode only after the prompt, and quick keys would be echoed twice.
    el_set(editor_.get(), EL_PREP_TERM, 1);
    int count = 0;
    const char* typed = el_gets(editor_.get(), &count);
    if (typed == nullptr) {
      screen_.write("\n");
      return {take_interrupt() ? Line::Kind::cancelled : Line::Kind::end};
    }
    std::string text = typed;
    text.erase(text.find_last_not_of("\r\n") + 1);
    if (!trimmed(text).empty()) remember(text);
    return {Line::Kind::text, std::move(text)};
  }

 private:
  static TerminalInput& owner_of(EditLine* editor) {
    void* owner = nullptr;
    el_get(editor, EL_CLIENTDATA, &owner);
    return *static_cast<TerminalInput*>(owner);
  }

  void bind(const char* keys, const char* action) { el_set(editor_.get(), EL_BIND, keys, action, nullptr); }

  template <class Argument> void tell_history(int operation, Argument argument) {
    HistEvent event{};
    history(history_.get(), &event, operation, argument);
  }

  /// Saves at once, so that closing the terminal loses nothing. A history that cannot be saved is done
  /// without.
  void remember(const std::string& line) {
    tell_history(H_ENTER, line.c_str());
    std::error_code ignored;
    std::filesystem::create_directories(file_.parent_path(), ignored);
    tell_history(H_SAVE, file_.c_str());
  }

  unsigned char complete() {
    const LineInfo& line = *el_line(editor_.get());
    const std::string before(line.buffer, line.cursor);
    if (trimmed(before).empty()) return insert("  ");
    const auto [typed, choices] = completer_(before);
    if (choices.empty()) return CC_ERROR;
    std::string more = common_start(choices).substr(typed);
    if (choices.size() == 1 && !choices.front().ends_with('/')) more += ' ';
    if (!more.empty()) return insert(more);
    screen_.write('\n' + in_columns(choices, screen_.style().width));
    return CC_REDISPLAY;
  }

  unsigned char insert(const std::string& text) {
    return el_insertstr(editor_.get(), text.c_str()) == 0 ? CC_REFRESH : CC_ERROR;
  }

  Completer completer_;
  Stream screen_{1};
  std::string prompt_;
  std::filesystem::path file_ = history_file();
  std::unique_ptr<History, void (*)(History*)> history_;
  std::unique_ptr<EditLine, void (*)(EditLine*)> editor_;
};

}  // namespace

std::unique_ptr<Input> terminal_input(Completer completer) {
  use_utf8();
  return std::make_unique<TerminalInput>(std::move(completer));
}

}  // namespace pi::app
