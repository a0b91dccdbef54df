// The loop that reads, evaluates and prints.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <rebound/stack.hpp>

#include "app/commands.hpp"
#include "app/render/excerpt.hpp"
#include "app/render/notes.hpp"
#include "app/repl/command_table.hpp"
#include "app/repl/completion.hpp"
#include "app/repl/entries.hpp"
#include "app/repl/external_editor.hpp"
#include "app/repl/inspect.hpp"
#include "app/repl/layout.hpp"
#include "app/watcher.hpp"
#include "syntax/spelling.hpp"
#include "syntax/text.hpp"

namespace pi::app {
namespace {

std::shared_ptr<const Source> entered(std::string_view text) {
  return std::make_shared<const Source>("<repl>", std::string(text));
}

Options observed_by(Options options, Observer& observer) {
  options.observer = &observer;
  return options;
}

std::string with_suggestion(std::string message, const NearestName& nearest) {
  return nearest.best().empty() ? std::move(message)
                                : fmt::format("{}; did you mean `{}`?", message, nearest.best());
}

class Repl {
 public:
  Repl(const Options& options, Console& console)
      : console_(console),
        reporter_(console, Format::text),
        watcher_(console.err),
        state_(observed_by(options, watcher_)),
        is_interactive_(isatty(STDIN_FILENO) != 0 && console.out.is_terminal()) {}

  ExitStatus run(const std::vector<std::string>& files) {
    catch_interrupts();
    if (is_interactive_) say("pi-forall " PI_FORALL_VERSION ". Type :help for the commands.\n");
    if (!files.empty() && !load(files.front())) return worst_;
    const std::size_t most_bytes = state_.options().limits.file_size;
    const std::unique_ptr<Input> input =
        is_interactive_ ? terminal_input([this](std::string_view text) { return complete(state_, text); })
                        : script_input(most_bytes);
    EntryReader reader(*input);
    while (!has_quit_ && console_.out.failure() == 0) {
      take_interrupt();
      watcher_.rest();
      const Line entry = reader.read(prompt());
      if (entry.kind == Line::Kind::end) break;
      if (entry.kind == Line::Kind::text) handle_safely(entry.text);
      if (entry.kind != Line::Kind::too_long) continue;
      refuse(fmt::format("a line is longer than {} MiB; --max-file-size raises the limit",
                         most_bytes / mebibyte),
             ExitStatus::limit_reached);
      break;
    }
    return is_interactive_ ? ExitStatus::accepted : worst_;
  }

 private:
  std::string prompt() const {
    return state_.hole() == nullptr ? "pi> " : fmt::format("hole {}> ", state_.hole_number());
  }

  void say(std::string_view text) {
    watcher_.rest();
    console_.out.write(printable(text));
  }

  void refuse(std::string_view message, ExitStatus status = ExitStatus::rejected) {
    watcher_.rest();
    console_.err.write(fmt::format("{} {}\n", console_.err.style().paint(render::Ink::error, "error:"),
                                   render::one_line(message)));
    worst_ = std::max(worst_, status);
  }

  void report(std::vector<Diagnostic> diagnostics) {
    watcher_.rest();
    if (std::ranges::any_of(diagnostics, is_mistake)) worst_ = std::max(worst_, status_of(diagnostics));
    const bool was_interrupted = is_interactive_ && std::erase_if(diagnostics, is_interruption) != 0;
    reporter_.diagnostics(diagnostics);
    if (was_interrupted) console_.out.write("\rInterrupted.\n");  // over the echo of Ctrl-C
  }

  void handle_safely(std::string_view entry) {
    try {
      handle(entry);
    } catch (const rebound::StackExhausted&) {
      refuse("a term is too deep for the stack; --max-memory raises the limit", ExitStatus::limit_reached);
    } catch (const std::bad_alloc&) {
      refuse("out of memory; --max-memory raises the limit", ExitStatus::limit_reached);
    }
  }

  void handle(std::string_view entry) {
    // On a terminal a huge or endless value is cut short; :normalize shows it all.
    constexpr std::size_t screenful_of_nodes = 1000;
    const EntryKind kind = kind_of_entry(entry);
    if (kind == EntryKind::command) {
      run_command(split_command(entry));
    } else if (kind == EntryKind::declarations) {
      report(state_.declare(entered(entry)));
    } else if (kind == EntryKind::header) {
      refuse("no header is needed here; to work inside a file, use :load FILE");
    } else if (const auto answer =
                   evaluate(entry, Unfolding::all, is_interactive_ ? screenful_of_nodes : SIZE_MAX)) {
      say(typing(answer->value, answer->type) + '\n');
    }
  }

  std::optional<Session::Answer> evaluate(std::string_view text, Unfolding unfolding,
                                          std::size_t most_nodes) {
    auto [answer, diagnostics] = state_.evaluate(entered(text), unfolding, most_nodes);
    report(std::move(diagnostics));
    return answer;
  }

  void run_command(const CommandLine& line) {
    using Action = ReplCommand::Action;
    if (line.command == nullptr) return refuse_command(line.word);
    const std::string_view operand = line.operand;
    if (operand.empty() ? line.command->need == ReplCommand::Need::required
                        : line.command->operand == ReplCommand::Operand::none)
      return refuse(fmt::format("the form of this command is `{}`", line.command->usage()));
    switch (line.command->action) {
      case Action::type: return show_type(operand);
      case Action::normalize: return show_value(operand, Unfolding::all);
      case Action::whnf: return show_value(operand, Unfolding::head);
      case Action::info: return show_information(composed(operand));
      case Action::browse: return show_names(operand);
      case Action::load: return static_cast<void>(load(expand_path(operand)));
      case Action::reload: return reload();
      case Action::edit: return edit(operand);
      case Action::clear: return clear();
      case Action::help: return say(repl_help());
      case Action::holes: return say(state_.holes().empty() ? "No holes.\n" : list_holes(state_));
      case Action::goal: return go_to_hole(operand);
      case Action::quit: has_quit_ = true;
    }
  }

  void refuse_command(std::string_view word) {
    NearestName nearest(word);
    for (const ReplCommand& command : repl_commands()) nearest.consider(command.name);
    const std::string message = fmt::format("there is no command `{}`", word);
    refuse(nearest.best().empty() ? message + "; :help lists them" : with_suggestion(message, nearest));
  }

  void show_type(std::string_view expression) {
    if (const auto answer = evaluate(expression, Unfolding::none, 1))
      say(typing(expression, answer->type) + '\n');
  }

  void show_value(std::string_view expression, Unfolding unfolding) {
    if (const auto answer = evaluate(expression, unfolding, SIZE_MAX)) say(answer->value + '\n');
  }

  void show_information(const std::string& name) {
    if (const std::string text = information(state_, name); !text.empty()) return say(text);
    NearestName nearest(name);
    for (const std::string& known : names_in_scope(state_)) nearest.consider(known);
    refuse(with_suggestion(fmt::format("`{}` is not in scope", name), nearest));
  }

  void show_names(std::string_view module_name) {
    if (module_name.empty()) {
      const std::string names = browse_own(state_);
      return say(names.empty() ? "Nothing is declared.\n" : names);
    }
    for (const auto& module : state_.workspace().modules()) {
      if (module->name.text() == module_name ||
          std::filesystem::path(module->source->name()).stem() == module_name)
        return say(browse(state_, *module));
    }
    refuse(fmt::format("no module `{0}` is loaded; try `import {0}` first", module_name));
  }

  void go_to_hole(std::string_view operand) {
    if (operand.empty()) return state_.stand_in(0);
    const std::size_t count = state_.holes().size();
    std::size_t number = 0;
    if (std::from_chars(operand.begin(), operand.end(), number).ptr != operand.end() || number < 1 ||
        number > count)
      return refuse(count == 0 ? "there are no holes"
                               : fmt::format("the holes are numbered from 1 to {}", count));
    state_.stand_in(number);
    const Hole& hole = *state_.hole();
    say(fmt::format("Hole {} at {}, in `{}`:\n", number, render::place(hole.location),
                    hole.declaration.text()));
    console_.out.write(render::notes(hole.goal, console_.out.style()));
  }

  /// Whether the file could be read.
  bool load(const std::string& file) {
    if (file == "-") {
      refuse("standard input is where the entries come from, so it cannot be loaded", ExitStatus::bad_usage);
      return false;
    }
    const auto read = read_root(file_meant_by(file), state_.options().limits, reporter_);
    if (const auto* failure = std::get_if<ExitStatus>(&read)) {
      worst_ = std::max(worst_, *failure);
      return false;
    }
    start_over(std::get<std::shared_ptr<const Source>>(read));
    return true;
  }

  void reload() {
    if (state_.file() == nullptr) return start_over(nullptr);
    load(std::string(state_.file()->source->name()));
  }

  void clear() {
    state_.forget_entries();
    if (state_.load(state_.file() == nullptr ? nullptr : state_.file()->source).was_interrupted)
      refuse("interrupted; the entries will go at the next :reload", ExitStatus::limit_reached);
  }

  void start_over(const std::shared_ptr<const Source>& source) {
    const ReplState::Loaded loaded = state_.load(source);
    if (loaded.was_interrupted)
      return refuse("interrupted; the session is as it was", ExitStatus::limit_reached);
    report(loaded.diagnostics);
    for (const std::string& remark : loaded.remarks) console_.err.write(render::one_line(remark) + '\n');
    if (source && is_interactive_) reporter_.summary(*source, loaded.diagnostics);
    const auto first = std::ranges::find(
        loaded.diagnostics, source, [](const Diagnostic& diagnostic) { return diagnostic.location.source; });
    trouble_ = first == loaded.diagnostics.end() ? Location() : first->location;
  }

  void edit(std::string_view operand) {
    if (operand.empty() && state_.file() == nullptr) return refuse("no file is loaded; use :edit FILE");
    const std::string file = operand.empty() ? state_.file()->source->name() : expand_path(operand);
    const Location& start = state_.hole() != nullptr ? state_.hole()->location : trouble_;
    const bool has_line = start.source && start.source->name() == file;
    const std::string failure =
        run_editor(file, has_line ? start.source->position(start.span.begin).line : 0);
    take_interrupt();  // that was for the editor
    if (!failure.empty()) return refuse(failure);
    load(file);
  }

  Console& console_;
  Reporter reporter_;
  Watcher watcher_;
  ReplState state_;
  bool is_interactive_;
  bool has_quit_ = false;
  ExitStatus worst_ = ExitStatus::accepted;
  Location trouble_;  // the first diagnostic of the loaded file
};

}  // namespace

ExitStatus run_repl(const Invocation& invocation, Console& console) {
  return Repl(invocation.options, console).run(invocation.files);
}

}  // namespace pi::app
