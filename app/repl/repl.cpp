// The loop that reads, evaluates and prints.
#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <rebound/stack.hpp>

#include "app/cli/commands.hpp"
#include "app/render/excerpt.hpp"
#include "app/render/notes.hpp"
#include "app/repl/command_table.hpp"
#include "app/repl/completion.hpp"
#include "app/repl/entries.hpp"
#include "app/repl/external_editor.hpp"
#include "app/repl/inspect.hpp"
#include "app/repl/layout.hpp"
#include "app/repl/paths.hpp"
#include "app/repl/responder.hpp"
#include "app/repl/search.hpp"
#include "app/system/signals.hpp"
#include "syntax/spelling.hpp"
#include "syntax/text.hpp"
#include "typecheck/modules/files.hpp"
#include "typecheck/report/suggestions.hpp"

namespace pi::app {
namespace {

std::shared_ptr<const Source> entered(std::string_view text) {
  return std::make_shared<const Source>("<repl>", std::string(text));
}

Options observed_by(Options options, Observer& observer) {
  options.observer = &observer;
  return options;
}

std::string with_suggestion(std::string message, std::string_view nearest) {
  return nearest.empty() ? std::move(message) : fmt::format("{}; did you mean `{}`?", message, nearest);
}

class Repl {
 public:
  Repl(const Options& options, Console& console)
      : console_(console),
        watcher_(console.err),
        responder_(console, watcher_),
        state_(observed_by(options, watcher_)) {}

  ExitStatus run(const std::vector<std::string>& files) {
    catch_interrupts();
    const bool is_interactive = responder_.is_interactive();
    if (is_interactive) say("pi-forall " PI_FORALL_VERSION ". Type :help for the commands.\n");
    if (!files.empty() && !load(files.front())) return responder_.worst();
    const std::unique_ptr<Input> input =
        is_interactive ? terminal_input([this](std::string_view text) { return complete(state_, text); })
                       : script_input(state_.options().limits.file_size);
    EntryReader reader(*input);
    while (!has_quit_ && !responder_.has_broken_off() && is_worth_going_on()) {
      if (is_interactive && take_interrupt()) reader.drop_the_rest();
      watcher_.rest();
      take(reader.read(prompt()));
    }
    return is_interactive ? ExitStatus::accepted : responder_.worst();
  }

 private:
  std::string prompt() const {
    return state_.hole() == nullptr ? "pi> " : fmt::format("hole {}> ", state_.hole_number());
  }

  void say(std::string_view text) { responder_.say(text); }
  void refuse(std::string_view message, ExitStatus status = ExitStatus::rejected) {
    responder_.refuse(message, status);
  }

  /// When the reader of its output has gone, a script still owes its status, unless it may be endless.
  bool is_worth_going_on() {
    constexpr std::size_t most_unread_entries = 100'000;
    const int failure = console_.out.failure();
    if (failure != EPIPE) return failure == 0;
    if (++unread_entries_ <= most_unread_entries) return true;
    refuse(fmt::format("the output was closed {} entries ago, so the rest are not run", most_unread_entries),
           ExitStatus::bad_usage);
    return false;
  }

  void take(const Line& entry) {
    if (!responder_.is_interactive() && is_interrupted()) return break_off_before(entry);
    if (entry.kind == Line::Kind::text) return handle_safely(entry.text);
    has_quit_ = entry.kind != Line::Kind::cancelled;
    if (entry.kind == Line::Kind::unreadable)
      refuse("cannot read standard input: " + entry.text, ExitStatus::bad_usage);
    if (entry.kind == Line::Kind::too_long) {
      refuse(fmt::format("a line is longer than {} MiB; --max-file-size raises the limit",
                         state_.options().limits.file_size / mebibyte),
             ExitStatus::limit_reached);
    }
  }

  /// Shows how far a script has come.
  void break_off_before(const Line& entry) {
    if (entry.kind != Line::Kind::text) return responder_.break_off("interrupted");
    const std::shared_ptr<const Source> source = entered(entry.text);
    const Location whole{source, {0, static_cast<std::uint32_t>(source->text().size())}};
    responder_.report(Findings({{.code = Code::interrupted,
                                 .severity = Severity::limit,
                                 .location = whole,
                                 .message = "interrupted"}}));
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
      responder_.report(state_.declare(entered(entry)));
    } else if (kind == EntryKind::header) {
      refuse("no header is needed here; to work inside a file, use :load FILE");
    } else if (const auto answer = evaluate(entry, Unfolding::all,
                                            responder_.is_interactive() ? screenful_of_nodes : SIZE_MAX)) {
      say(typing(answer->value, answer->type) + '\n');
    }
  }

  std::optional<Session::Answer> evaluate(std::string_view text, Unfolding unfolding,
                                          std::size_t most_nodes) {
    auto [answer, diagnostics] = state_.evaluate(entered(text), unfolding, most_nodes);
    responder_.report(diagnostics);
    return answer;
  }

  void run_command(const CommandLine& line) {
    using Action = ReplCommand::Action;
    if (line.command == nullptr) return refuse_command(line.word);
    const std::string operand = line.command->operand == ReplCommand::Operand::file
                                    ? path_in(line.operand)
                                    : std::string(line.operand);
    if (operand.empty() ? line.command->need == ReplCommand::Need::required
                        : line.command->operand == ReplCommand::Operand::none)
      return refuse(fmt::format("the form of this command is `{}`", line.command->usage()));
    switch (line.command->action) {
      case Action::type: return show_type(operand);
      case Action::normalize: return show_value(operand, Unfolding::all);
      case Action::whnf: return show_value(operand, Unfolding::head);
      case Action::info: return show_information(composed(operand));
      case Action::browse: return show_names(composed(operand));
      case Action::search: return show_matches(operand);
      case Action::load: return static_cast<void>(load(operand));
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
    refuse(nearest.best().empty() ? message + "; :help lists them"
                                  : with_suggestion(message, nearest.best()));
  }

  void show_type(std::string_view expression) {
    if (const std::string text = type_of_bare_name(state_, expression); !text.empty()) return say(text);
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
    refuse(with_suggestion(fmt::format("`{}` is not in scope", name), nearest.best()));
  }

  void show_names(std::string_view module_name) {
    if (module_name.empty()) {
      const std::string names = browse_own(state_);
      return say(names.empty() ? "Nothing is declared.\n" : names);
    }
    if (const Module* imported = imported_as(state_.session().module(), module_name))
      return say(browse(state_, *imported));
    for (const auto& module : state_.workspace().modules()) {
      if (module->name.text() == module_name || module_name_of(module->source->name()) == module_name)
        return say(browse(state_, *module));
    }
    refuse(fmt::format("no module `{0}` is loaded; try `import {0}` first", module_name));
  }

  void show_matches(std::string_view query) {
    const Found found = search(state_, query);
    if (const std::string explanation = explain_missing_library(state_.options()); !explanation.empty())
      responder_.remark("The standard library is missing, and was not searched:\n" + explanation);
    if (found.unknown.empty() || is_interrupted())
      return say(found.listing.empty() ? "No type mentions all of that.\n" : found.listing);
    refuse(with_suggestion(fmt::format("`{}` is neither in scope nor in the standard library", found.unknown),
                           found.nearest));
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
    const auto read = read_root(file_meant_by(file), state_.options().limits, responder_.reporter());
    if (const auto* failure = std::get_if<ExitStatus>(&read)) {
      responder_.count(*failure);
      unread_file_ = file;
      return false;
    }
    unread_file_.clear();
    start_over(std::get<std::shared_ptr<const Source>>(read));
    return true;
  }

  void reload() {
    const std::string wanted = unread_file_;
    if (!wanted.empty() && load(wanted)) return;
    // The name may have been a slip, so the file at hand does not go stale meanwhile.
    if (state_.file() == nullptr) return start_over(nullptr);
    const std::string current = state_.file()->source->name();
    if (current != wanted && load(current)) unread_file_ = wanted;
  }

  void clear() {
    state_.forget_entries();
    if (state_.load(state_.file() == nullptr ? nullptr : state_.file()->source).was_interrupted)
      responder_.break_off("interrupted; the entries will go at the next :reload");
  }

  void start_over(const std::shared_ptr<const Source>& source) {
    const ReplState::Loaded loaded = state_.load(source);
    if (loaded.was_interrupted) return responder_.break_off("interrupted; the session is as it was");
    responder_.report(loaded.diagnostics);
    for (const std::string& remark : loaded.remarks) responder_.remark(render::one_line(remark));
    if (source && responder_.is_interactive()) responder_.reporter().summary(*source, loaded.diagnostics);
    const auto first = std::ranges::find(
        loaded.diagnostics, source, [](const Diagnostic& diagnostic) { return diagnostic.location.source; });
    trouble_ = first == loaded.diagnostics.end() ? Location() : first->location;
  }

  void edit(std::string file) {
    if (file.empty()) file = state_.file() != nullptr ? state_.file()->source->name() : unread_file_;
    if (file.empty()) return refuse("no file is loaded; use :edit FILE");
    const Location& start = state_.hole() != nullptr ? state_.hole()->location : trouble_;
    const bool has_line = start.source && start.source->name() == file;
    const auto [failure, was_interrupted] =
        run_editor(file, has_line ? start.source->position(start.span.begin).line : 0);
    if (was_interrupted) return responder_.break_off(failure);
    if (!failure.empty()) return refuse(failure);
    load(file);
  }

  Console& console_;
  Watcher watcher_;
  Responder responder_;
  ReplState state_;
  bool has_quit_ = false;
  std::size_t unread_entries_ = 0;  // since the output was closed
  std::string unread_file_;         // that of the last :load, if it failed
  Location trouble_;                // the first diagnostic of the loaded file
};

}  // namespace

ExitStatus run_repl(const Invocation& invocation, Console& console) {
  return Repl(invocation.options, console).run(invocation.files);
}

}  // namespace pi::app
