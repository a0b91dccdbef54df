// Line editing, on libedit.
#include <histedit.h>
#include <langinfo.h>

#include <algorithm>
#include <clocale>
#include <cstdio>
#include <utility>

#include "app/repl/history.hpp"
#include "app/repl/input.hpp"
#include "app/repl/key_bindings.hpp"
#include "app/repl/keyboard.hpp"
#include "app/repl/layout.hpp"
#include "app/system/console.hpp"

namespace pi::app {
namespace {

/// libedit converts text by the locale, and drops what it cannot. Sources are UTF-8 in any locale.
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

/// Reads the keys for libedit, which knows nothing of pasting, and whose own handlers would pass each signal
/// on to the whole process group.
class TerminalInput final : public Input {
 public:
  explicit TerminalInput(Completer completer)
      : completer_(std::move(completer)), editor_(el_init("pi-forall", stdin, stdout, stderr), el_end) {
    if (!editor_) throw std::bad_alloc();
    EditLine* editor = editor_.get();
    el_set(editor, EL_CLIENTDATA, this);
    el_set(editor, EL_HIST, history, history_.lines());
    el_set(editor, EL_PROMPT, +[](EditLine* from) { return owner_of(from).prompt_.data(); });
    el_wset(editor, EL_GETCFN, +[](EditLine* from, wchar_t* key) { return owner_of(from).read_key(*key); });
    // The narrow call would make copies of the two strings, and never free them.
    el_wset(
        editor, EL_ADDFN, L"complete", L"Complete a word",
        +[](EditLine* from, int) { return owner_of(from).complete(); });
    el_wset(
        editor, EL_ADDFN, L"paste", L"Insert what was pasted", +[](EditLine* from, int) {
          return owner_of(from).insert(std::exchange(owner_of(from).insertion_, {}));
        });
    bind_keys(editor);
    int is_editing = 0;
    el_get(editor, EL_EDITMODE, &is_editing);
    can_bracket_ = is_editing != 0 && screen_.is_capable_terminal();
  }

  Line read(std::string_view prompt) override {
    prompt_ = prompt;
    HeldSignals signals({SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGCONT, SIGWINCH});
    signals_ = &signals;
    el_resize(editor_.get());
    // libedit would change the terminal's mode only after the prompt, and quick keys would be echoed twice.
    el_set(editor_.get(), EL_PREP_TERM, 1);
    if (std::exchange(is_first_line_, false)) bracket_pastes(true);
    int count = 0;
    const char* typed = el_gets(editor_.get(), &count);
    bracket_pastes(false);
    signals_ = nullptr;
    if (typed == nullptr || is_interrupted()) {
      screen_.write("\n");
      return {is_interrupted() ? Line::Kind::cancelled : Line::Kind::end};
    }
    std::string text = typed;
    text.erase(text.find_last_not_of("\r\n") + 1);
    if (!trimmed(text).empty()) history_.add(text);
    return {Line::Kind::text, std::move(text)};
  }

  std::string_view rest_of_paste() const override { return pasted_; }
  void drop_paste() override { pasted_.clear(); }

 private:
  static TerminalInput& owner_of(EditLine* editor) {
    void* owner = nullptr;
    el_get(editor, EL_CLIENTDATA, &owner);
    return *static_cast<TerminalInput*>(owner);
  }

  /// Asks the terminal to mark what is pasted, or to stop that.
  void bracket_pastes(bool is_wanted) {
    if (can_bracket_ && std::exchange(is_bracketing_, is_wanted) != is_wanted)
      screen_.write(is_wanted ? "\x1b[?2004h" : "\x1b[?2004l");
  }

  /// Returns 1 for a key, and 0 at Ctrl-C or the end of the input.
  int read_key(wchar_t& key) {
    using Kind = Keyboard::Event::Kind;
    while (pasted_.empty()) {
      bracket_pastes(true);
      Keyboard::Event event = keyboard_.next(*signals_);
      if (event.kind == Kind::end || event.signal == SIGINT) return 0;
      if (event.kind == Kind::signal) react_to(event.signal);
      pasted_ = std::move(event.pasted);
      if (event.kind != Kind::key) continue;
      key = static_cast<wchar_t>(event.key);
      if (key == L'\n' || key == L'\r') bracket_pastes(false);
      return 1;
    }
    // Each whole line is entered, and what follows the last one is left to be edited.
    const std::size_t end = std::min(pasted_.find('\n'), pasted_.size());
    key = end == 0 ? L'\n' : paste_key;
    if (end == 0) bracket_pastes(false);
    insertion_.append(pasted_, 0, end);
    pasted_.erase(0, std::max<std::size_t>(end, 1));
    return 1;
  }

  void react_to(int signal) {
    EditLine* editor = editor_.get();
    if (signal == SIGWINCH) return el_resize(editor);
    bracket_pastes(false);
    el_set(editor, EL_PREP_TERM, 0);
    if (signal != SIGCONT) HeldSignals::suffer(signal);
    el_set(editor, EL_PREP_TERM, 1);
    if (signal != SIGCONT) return;
    screen_.write("\r");
    el_set(editor, EL_REFRESH);
  }

  unsigned char complete() {
    const LineInfo& line = *el_line(editor_.get());
    const std::string before(line.buffer, line.cursor);
    // Not every terminal marks a paste. A tab that has no word to complete, and more behind it, is from one.
    const bool follows_word = trimmed(before).starts_with(':') || !last_name(before).empty();
    if (!follows_word && keyboard_.is_ahead()) return insert("\t");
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
  Keyboard keyboard_;
  HeldSignals* signals_ = nullptr;  // while a line is read
  std::string prompt_;
  std::string pasted_;
  std::string insertion_;  // the part of a paste that `paste_key` stands for
  bool can_bracket_ = false;
  bool is_bracketing_ = false;
  bool is_first_line_ = true;
  SavedHistory history_;
  std::unique_ptr<EditLine, void (*)(EditLine*)> editor_;
};

}  // namespace

std::unique_ptr<Input> terminal_input(Completer completer) {
  use_utf8();
  return std::make_unique<TerminalInput>(std::move(completer));
}

}  // namespace pi::app
