#include "app/cli/command_line.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

#include "syntax/spelling.hpp"

namespace pi::app {
namespace {

struct CommandName {
  Command command;
  std::string_view name;
  const char* summary;
};

constexpr std::array commands{
    CommandName{Command::check, "check", "Type check files, with all that they import."},
    CommandName{Command::eval, "eval", "Check a file, and print the normal form of an expression in it."},
    CommandName{Command::repl, "repl", "Evaluate, declare and explore goals interactively."},
    CommandName{Command::lsp, "lsp", "Serve an editor, over standard input and output."},
};

constexpr std::string_view overview = R"(A type checker for pi-forall, a small language with dependent types.

Usage: pi-forall check [OPTIONS] FILE...     type check files; - is standard input
       pi-forall eval [OPTIONS] FILE EXPR    print the normal form of an expression
       pi-forall repl [OPTIONS] [FILE]       evaluate, declare and explore goals
       pi-forall lsp [OPTIONS]               be an editor's language server
       pi-forall [OPTIONS] FILE              check and print a file as the Haskell checkers do
       pi-forall COMMAND --help              list the options of a command
       pi-forall --version

Exit status: 0 accepted, 1 rejected, 2 bad usage or unreadable file, 3 a limit was reached.
)";

std::uint64_t number_in(const std::string& text, const char* flag, std::uint64_t most) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc() && end == text.data() + text.size() && number >= 1 && number <= most)
    return number;
  throw CLI::ValidationError(fmt::format("{} takes a whole number from 1 to {}, not `{}`", flag, most, text));
}

Dialect dialect_in(std::string_view name, const char* setting) {
  if (const std::optional<Dialect> dialect = dialect_named(name)) return *dialect;
  throw CLI::ValidationError(
      fmt::format("{} is `implicit`, `rebound` or `tutorial`, not `{}`", setting, name));
}

/// CLI11 takes `[a,b]` among several operands for a list. This ending, which no argument has, prevents that.
constexpr char literal_mark = '\0';

/// Unlike a plain `CLI::App`, it starts without even a flag for help.
struct BareApp final : CLI::App {
  BareApp(std::string summary, std::string name) : App(std::move(summary), std::move(name), nullptr) {}
};

/// Tells CLI11 the arguments of one command, and where their values go.
class Grammar {
 public:
  Grammar(Invocation& invocation, std::span<const char* const> words, std::string name, const char* summary)
      : invocation_(invocation), words_(words), app_(summary, std::move(name)) {
    if (is_needed("--help")) app_.set_help_flag("-h,--help", "Print this help message and exit");
    if (invocation.command == Command::check) add_reports();
    if (invocation.command == Command::lsp) add_serving();
    add_checking();
    add_limits();
    add_operands();
  }

  void parse() {
    std::vector<std::string> words(words_.rbegin(), words_.rend());
    for (std::string& word : words) {
      if (invocation_.command == Command::check && word.starts_with('[')) word += literal_mark;
    }
    app_.parse(std::move(words));
    if (const std::string_view name = environment("PI_FORALL_DIALECT"); !name.empty()) {
      invocation_.options.default_dialect = dialect_in(name, "PI_FORALL_DIALECT");
      invocation_.has_default_dialect = true;
    }
  }

  std::string help() {
    app_.get_formatter()->column_width(34);
    return app_.help();
  }

 private:
  void add_reports() {
    add_option("--format", "text|json", "With json, print one object a line",
               [this](const std::string& name) {
                 if (name != "text" && name != "json")
                   throw CLI::ValidationError(fmt::format("--format is `text` or `json`, not `{}`", name));
                 invocation_.format = name == "json" ? Format::json : Format::text;
               });
    add_flag("--verbose", "End each file with its verdict, in a pipe too", invocation_.wants_verdict);
    add_flag("--print", "Print an accepted module back", invocation_.wants_module);
    add_flag("--explicit", "Print it with all that was inferred", invocation_.wants_explicit_form);
    add_flag("--stats", "Show where time and memory go", invocation_.wants_statistics);
    add_flag("--assumptions", "List the TRUSTMEs, holes and undefined names that a file rests on",
             invocation_.wants_assumptions);
  }

  void add_serving() {
    // A server lives long, and keeps the memory that a runaway check has taken.
    invocation_.options.limits.memory = 1024 * mebibyte;
    app_.add_flag_callback("--stdio", [] {}, "Does nothing: some editors always pass it");
    add_option("--clientProcessId", "PID", "Does nothing: the server ends when its input does",
               [](const std::string& /*id*/) {});
  }

  void add_checking() {
    Options& options = invocation_.options;
    add_option("-I", "DIR", "Look for imports in this folder too; may be repeated",
               [&](const std::string& folder) { options.include_folders.emplace_back(folder); });
    add_option("--dialect", "rebound|tutorial|implicit",
               "Square brackets mean nothing, irrelevance, or inference",
               [&](const std::string& name) { options.dialect = dialect_in(name, "--dialect"); });
    add_flag("--flat-patterns", "Refuse nested patterns", options.flat_patterns);
    if (is_needed("--safe")) {
      app_.add_flag_callback(
          "--safe", [&] { options.safe = Options::Safe::always; },
          "Accept only proofs: no loops, paradoxes or assumptions");
    }
    add_flag("--recheck", "Have the kernel confirm the typing of what is accepted", options.recheck);
  }

  void add_limits() {
    Limits& limits = invocation_.options.limits;
    add_limit("--max-steps", "N", "Steps of evaluation for each declaration", limits.steps, 1, INT64_MAX);
    add_limit("--max-memory", "MIB", "Memory for terms and values", limits.memory, mebibyte, 1U << 24U);
    add_limit("--max-nesting", "N", "Depth of the terms in a file", limits.nesting, 1, INT32_MAX);
    add_limit("--max-file-size", "MIB", "Size of a file", limits.file_size, mebibyte, 2048);
  }

  void add_operands() {
    const Command command = invocation_.command;
    if (command == Command::lsp) return;
    CLI::Option* files =
        add("FILE", command == Command::repl ? "A file to load" : "A .pi file, or - for standard input",
            [this](const std::string& file) { invocation_.files.push_back(file); });
    if (command != Command::repl) files->required();
    if (command == Command::check) files->expected(1, -1)->allow_extra_args();
    if (command != Command::eval) return;
    add("EXPR", "An expression, which may use the file's names", [this](const std::string& text) {
      invocation_.expression = text;
    })->required();
  }

  using Store = std::function<void(const std::string&)>;

  CLI::Option* add(const char* name, std::string description, Store store) {
    const auto store_each = [store = std::move(store)](const CLI::results_t& values) {
      for (const std::string& value : values) store(value.substr(0, value.find(literal_mark)));
      return true;
    };
    return app_.add_option(name, store_each, std::move(description));
  }

  /// Telling CLI11 an option takes as long as checking ten lines, so it hears only of those that can matter.
  bool is_needed(std::string_view flag) const {
    return std::ranges::any_of(words_, [&](std::string_view word) {
      return word.starts_with(flag) || word.starts_with("-h") || word.starts_with("--help");
    });
  }

  void add_option(const char* flag, const char* value_name, std::string description, Store store) {
    if (is_needed(flag))
      add(flag, std::move(description), std::move(store))->type_name(value_name)->take_all();
  }

  void add_flag(const char* flag, const char* description, bool& is_set) {
    if (is_needed(flag)) app_.add_flag_callback(flag, [&] { is_set = true; }, description);
  }

  template <class Number>
  void add_limit(const char* flag, const char* value_name, const char* description, Number& limit,
                 std::uint64_t unit, std::uint64_t most) {
    if (!is_needed(flag)) return;
    add_option(flag, value_name, fmt::format("{} (default {})", description, limit / unit),
               [=, &limit](const std::string& text) {
                 const std::uint64_t largest =
                     std::numeric_limits<Number>::max();  // of 32 bits, in WebAssembly
                 limit = static_cast<Number>(std::min(number_in(text, flag, most) * unit, largest));
               });
  }

  Invocation& invocation_;
  std::span<const char* const> words_;
  BareApp app_;
};

/// With no command, several operands most likely mean that a command is misspelt or misplaced.
std::string explain_missing_command(std::span<const char* const> words) {
  NearestName nearest(words.front());
  for (const CommandName& known : commands) {
    if (std::ranges::find(words, known.name) != words.end())
      return fmt::format("the command `{}` goes first, before its options", known.name);
    nearest.consider(known.name);
  }
  if (nearest.best().empty()) return {};
  return fmt::format("there is no command `{}`; did you mean `{}`?", words.front(), nearest.best());
}

}  // namespace

std::variant<Invocation, ExitStatus> parse_command_line(std::span<const char* const> arguments,
                                                        Console& console) {
  if (arguments.empty()) {
    console.err.write(overview);
    return ExitStatus::bad_usage;
  }
  const std::string_view first = arguments.front();
  if (first == "--help" || first == "-h" || first == "help" || first == "--version") {
    console.out.write(first == "--version" ? "pi-forall " PI_FORALL_VERSION "\n" : overview);
    return ExitStatus::accepted;
  }
  const auto named = std::ranges::find(commands, first, &CommandName::name);
  const bool is_classic = named == commands.end();
  Invocation invocation{.command = is_classic ? Command::classic : named->command,
                        .format = is_classic ? Format::classic : Format::text,
                        .wants_module = is_classic};
  const std::string name = is_classic ? "pi-forall" : "pi-forall " + std::string(first);
  Grammar grammar(invocation, arguments.subspan(is_classic ? 0 : 1), name,
                  is_classic ? "Check and print a file as the Haskell checkers do." : named->summary);
  try {
    grammar.parse();
    return invocation;
  } catch (const CLI::CallForHelp&) {
    console.out.write(grammar.help());
    return ExitStatus::accepted;
  } catch (const CLI::ParseError& error) {
    const std::string better = is_classic ? explain_missing_command(arguments) : "";
    console.complain(better.empty() ? error.what() : better);
    console.err.write(fmt::format("Try `{} --help`.\n", name));
    return ExitStatus::bad_usage;
  }
}

}  // namespace pi::app
