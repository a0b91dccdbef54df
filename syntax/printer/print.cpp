#include "syntax/print.hpp"

#include <algorithm>
#include <limits>
#include <rebound/stack.hpp>

#include "syntax/printer/document.hpp"

namespace pi {
namespace {

using namespace named;

/// The levels of the grammar, loosest first.
enum class Level : std::uint8_t { product, arrow, equality, application, atom };

/// What comes after a term. `by_nothing` includes the tokens that only end one, such as `)` and `in`.
enum class Followed : std::uint8_t { by_nothing, by_arrow, by_more };

/// Where a term stands, which decides whether it needs parentheses.
struct Place {
  Level level = Level::product;
  Followed followed = Followed::by_nothing;
};

enum class Blocks : std::uint8_t { by_layout, in_braces };

template <class Form> const Form* as(const Expr* expr) { return std::get_if<Form>(&expr->form); }

/// `A -> B` is an operator, where `(x : A) -> B` and `[A] -> B` reach as far right as they can.
bool is_operator(const Pi& pi) {
  const Pi* next = as<Pi>(pi.codomain);
  return pi.binder.name.is_wildcard() && pi.binder.brackets == Brackets::none &&
         (next == nullptr || !next->binder.shares_type);
}

struct NeedsParentheses {
  Place place;

  /// For the forms that reach as far right as they can. As a last argument they get parentheses for the eye.
  bool is_hemmed_in() const { return place.level == Level::atom || place.followed != Followed::by_nothing; }

  bool operator()(const Apply& /*form*/) const { return place.level > Level::application; }
  bool operator()(const Equality& /*form*/) const { return place.level > Level::equality; }
  bool operator()(const Pi& pi) const {
    return is_operator(pi) ? place.level > Level::arrow : is_hemmed_in();
  }
  bool operator()(const Sigma& sigma) const {
    return sigma.binder.name.is_wildcard() && place.level > Level::product;
  }
  /// `(x : A) -> B` would bind x.
  bool operator()(const Annotation& annotation) const {
    const Name* name = as<Name>(annotation.term);
    return place.followed == Followed::by_arrow && name != nullptr && name->name != known::unit;
  }
  bool operator()(const Labelled& /*form*/) const { return false; }
  template <class Form> bool operator()(const Form& /*form*/) const {
    constexpr bool is_closed = std::is_same_v<Form, Name> || std::is_same_v<Form, Constant> ||
                               std::is_same_v<Form, Numeral> || std::is_same_v<Form, Pair> ||
                               std::is_same_v<Form, Blank> || std::is_same_v<Form, Elided>;
    return !is_closed && is_hemmed_in();
  }
};

/// Whether an annotation of this term would read as a group of binders, `(x y : A)`.
bool looks_like_binders(const Expr* expr) {
  const auto is_bindable = [](const Expr* part) {
    return as<Blank>(part) != nullptr || (as<Name>(part) != nullptr && as<Name>(part)->name != known::unit);
  };
  const auto is_plain = [&](const Argument& it) {
    return it.brackets == Brackets::none && is_bindable(it.value);
  };
  const auto* call = as<Apply>(expr);
  return call == nullptr ? is_bindable(expr)
                         : is_bindable(call->head) && std::ranges::all_of(call->arguments, is_plain);
}

bool needs_parentheses(const Expr* expr, Place place) {
  return std::visit(NeedsParentheses{place}, expr->form);
}

/// Every line break inside a branch or a declaration is indented beyond its start, as the layout rule
/// demands.
class Printer {
 public:
  explicit Printer(int width, Blocks blocks = Blocks::by_layout, bool has_groups = false)
      : out_(width), blocks_(blocks), has_groups_(has_groups) {}

  std::string render() const { return out_.render(); }

  void term(const Expr* expr, Place place = {}) {
    rebound::check_stack();
    const bool could_bind = has_groups_ && place.followed != Followed::by_nothing &&
                            as<Annotation>(expr) != nullptr && looks_like_binders(as<Annotation>(expr)->term);
    if (could_bind || needs_parentheses(expr, place)) {
      out_.text("(");
      term(expr);
      return out_.text(")");
    }
    std::visit([&](const auto& form) { write(form, place); }, expr->form);
  }

  void pattern(const Pattern& pattern, Level level = Level::application) {
    rebound::check_stack();
    const bool is_square = pattern.head.brackets == Brackets::square;
    const bool is_round =
        pattern.is_pair || (!is_square && level == Level::atom && pattern.argument_count > 0);
    if (is_square) out_.text("[");
    if (is_round) out_.text("(");
    if (pattern.numeral != nullptr) {
      out_.text(std::to_string(*pattern.numeral));
    } else if (!pattern.is_pair) {
      out_.text(pattern.head.name.text());
    }
    for (const Pattern& argument : pattern.arguments()) {
      if (!pattern.is_pair) out_.text(" ");
      if (pattern.is_pair && &argument != pattern.first_argument) out_.text(", ");
      this->pattern(argument, pattern.is_pair ? Level::application : Level::atom);
    }
    if (is_round) out_.text(")");
    if (is_square) out_.text("]");
  }

  void declaration(const Declaration& declaration) {
    rebound::check_stack();
    std::visit([&](const auto& form) { declare(declaration.name.name.text(), form); }, declaration.form);
  }

 private:
  void enclosed(std::string_view open, const Expr* expr, std::string_view close) {
    out_.text(open);
    out_.indented([&] { term(expr); });
    out_.text(close);
  }

  /// `(x y : A)`, `[x : A]` or `[x = a]`; with no separator, `(A)` or `[A]`.
  void typed(std::span<const Binder> binders, std::string_view separator, const Expr* type) {
    const bool is_square = binders.front().brackets == Brackets::square;
    out_.text(is_square ? "[" : "(");
    for (const Binder& binder : separator.empty() ? std::span<const Binder>() : binders) {
      if (binder.shares_type) out_.text(" ");
      out_.text(binder.name.text());
    }
    enclosed(separator, type, is_square ? "]" : ")");
  }

  /// What follows `=`, `.` or `->`: on the same line if it fits or breaks well there, and otherwise below.
  void body(const Expr* expr) {
    if (as<Lambda>(expr) != nullptr || as<Case>(expr) != nullptr) {
      out_.text(" ");
      return term(expr);
    }
    out_.group([&] { below(expr); });
  }

  void below(const Expr* expr) {
    out_.indented([&] {
      out_.line();
      term(expr);
    });
  }

  void write(const Name& name, Place /*place*/) { out_.text(name.name.text()); }
  void write(const Numeral& numeral, Place /*place*/) { out_.text(std::to_string(numeral.value)); }
  void write(const Blank& /*form*/, Place /*place*/) { out_.text("_"); }
  void write(const Labelled& form, Place /*place*/) {
    out_.text(form.label.name.text());
    enclosed(" := ", form.value, "");
  }
  void write(const Elided& /*form*/, Place /*place*/) { out_.text("..."); }

  void write(const Constant& constant, Place /*place*/) {
    switch (constant.keyword) {
      case Keyword::type: return out_.text("Type");
      case Keyword::refl: return out_.text("Refl");
      case Keyword::trustme: return out_.text("TRUSTME");
      case Keyword::printme: return out_.text("PRINTME");
    }
  }

  /// The last argument, if it applies the same name again, as the rest of a list does.
  static const Apply* next_link(const Apply& apply) {
    const Argument& last = apply.arguments.back();
    const Apply* next = last.brackets == Brackets::none ? as<Apply>(last.value) : nullptr;
    const Name* name = as<Name>(apply.head);
    const Name* next_name = next == nullptr ? nullptr : as<Name>(next->head);
    return name != nullptr && next_name != nullptr && name->name == next_name->name ? next : nullptr;
  }

  /// A chain of links fills its lines, where nesting would push each one further right.
  void write(const Apply& first, Place place) {
    if (next_link(first) == nullptr) return call(first.head, first.arguments, place.followed);
    out_.group([&] {
      std::size_t depth = 0;
      const Apply* link = &first;
      for (; const Apply* next = next_link(*link); link = next, ++depth) {
        call(link->head, link->arguments.first(link->arguments.size() - 1), Followed::by_more);
        out_.indented([&] { out_.line_if_needed(); });
        out_.text("(");
      }
      out_.indented([&] { call(link->head, link->arguments, Followed::by_nothing); });
      out_.text(std::string(depth, ')'));
    });
  }

  void call(const Expr* head, std::span<const Argument> arguments, Followed followed) {
    out_.group([&] {
      term(head, {Level::atom, Followed::by_more});
      for (const Argument& argument : arguments) {
        out_.indented([&] {
          out_.line_if_needed();
          if (argument.brackets == Brackets::square) return enclosed("[", argument.value, "]");
          term(argument.value, {Level::atom, &argument == &arguments.back() ? followed : Followed::by_more});
        });
      }
    });
  }

  void write(const Lambda& lambda, Place /*place*/) {
    std::string_view before = "\\";
    for (std::size_t i = 0, count = 1; i < lambda.binders.size(); i += std::exchange(count, 1)) {
      out_.text(std::exchange(before, " "));
      while (i + count < lambda.binders.size() && lambda.binders[i + count].shares_type) ++count;
      if (lambda.types.empty() || lambda.types[i] == nullptr) {
        pattern({.head = lambda.binders[i]});
      } else {
        typed(lambda.binders.subspan(i, count), " : ", lambda.types[i]);
      }
    }
    out_.text(".");
    body(lambda.body);
  }

  void write(const Pi& first, Place place) {
    out_.group([&] {
      for (const Pi* pi = &first;;) {
        const bool is_plain = is_operator(*pi);
        std::vector<Binder> group{pi->binder};
        for (const Pi* next = as<Pi>(pi->codomain); next && next->binder.shares_type;
             next = as<Pi>(pi->codomain))
          group.push_back((pi = next)->binder);
        if (is_plain) {
          term(pi->domain, {Level::equality, Followed::by_arrow});
        } else {
          typed(group, group.size() == 1 && pi->binder.name.is_wildcard() ? "" : " : ", pi->domain);
        }
        out_.text(" ->");
        out_.line_if_needed();
        place.level = is_plain ? Level::arrow : Level::product;
        const Expr* rest = pi->codomain;
        pi = as<Pi>(rest);
        if (pi == nullptr || needs_parentheses(rest, place)) return term(rest, place);
      }
    });
  }

  void write(const Sigma& sigma, Place place) {
    if (sigma.binder.name.is_wildcard()) {
      return infix(sigma.first, Level::arrow, " *", sigma.second, {Level::product, place.followed});
    }
    out_.text("{");
    out_.text(sigma.binder.name.text());
    two_parts(" : ", sigma.first, " |", sigma.second, "}");
  }

  void write(const Equality& equality, Place place) {
    infix(equality.left, Level::equality, " =", equality.right, {Level::application, place.followed});
  }

  void infix(const Expr* left, Level left_level, std::string_view mark, const Expr* right,
             Place right_place) {
    out_.group([&] {
      term(left, {left_level, Followed::by_more});
      out_.text(mark);
      out_.line();
      term(right, right_place);
    });
  }

  void write(const Pair& pair, Place /*place*/) { two_parts("(", pair.first, ",", pair.second, ")"); }
  void write(const Annotation& form, Place /*place*/) { two_parts("(", form.term, " :", form.type, ")"); }

  void two_parts(std::string_view open, const Expr* first, std::string_view mark, const Expr* second,
                 std::string_view close) {
    out_.group([&] {
      enclosed(open, first, mark);
      below(second);
      out_.text(close);
    });
  }

  void write(const Let& let, Place /*place*/) { lets({.head = let.binder}, let.value, let.body); }
  void write(const LetPair& let, Place /*place*/) { lets(*let.pair, let.value, let.body); }

  /// A chain of lets is a loop, so that its length costs no stack.
  void lets(const Pattern& bound, const Expr* value, const Expr* rest) {
    out_.group([&] {
      binding(bound, value);
      for (;;) {
        if (const Let* let = as<Let>(rest)) {
          binding({.head = let->binder}, let->value);
          rest = let->body;
        } else if (const auto* pair = as<LetPair>(rest)) {
          binding(*pair->pair, pair->value);
          rest = pair->body;
        } else {
          return term(rest);
        }
      }
    });
  }

  void binding(const Pattern& bound, const Expr* value) {
    out_.text("let ");
    pattern(bound);
    out_.text(" =");
    body(value);
    out_.text(" in");
    out_.line();
  }

  void write(const If& form, Place /*place*/) {
    out_.group([&] {
      enclosed("if ", form.condition, "");
      clause("then ", form.then_branch);
      clause("else ", form.else_branch);
    });
  }

  void write(const Subst& subst, Place /*place*/) {
    out_.group([&] {
      enclosed("subst ", subst.body, "");
      clause("by ", subst.proof);
    });
  }

  void clause(std::string_view keyword, const Expr* expr) {
    out_.line();
    enclosed(keyword, expr, "");
  }

  void write(const Contra& contra, Place /*place*/) { enclosed("contra ", contra.proof, ""); }

  void write(const Case& form, Place /*place*/) {
    enclosed("case ", form.scrutinee, " of");
    block(form.branches, [&](const Branch& branch) {
      pattern(branch.pattern);
      out_.text(" ->");
      body(branch.body);
    });
  }

  /// Layout needs a step of indentation for the items and one for their further lines. Braces need none.
  template <class Item, class Write> void block(std::span<const Item> items, Write write_item) {
    if (items.empty()) return out_.text(" {}");
    const bool has_braces = blocks_ == Blocks::in_braces || !out_.can_indent(2);
    if (has_braces) out_.text(" {");
    out_.group([&] {
      out_.indented([&] {
        for (const Item& item : items) {
          if (has_braces || items.size() == 1) {
            out_.line();
          } else {
            out_.new_line();
          }
          write_item(item);
          if (has_braces) out_.text(&item == &items.back() ? " }" : ";");
        }
      });
    });
  }

  void telescope(std::span<const TelescopeEntry> entries) {
    out_.group([&] {
      for (auto next = entries.begin(); next != entries.end();) {
        const TelescopeEntry& entry = *next;
        std::vector<Binder> group;
        do group.push_back(next++->binder);
        while (next != entries.end() && next->binder.shares_type);
        if (entry.is_equation) group.front().brackets = Brackets::square;
        // A square field keeps its `_ :`, since `[x = a]` would be an equation.
        const bool is_bare =
            group.size() == 1 && entry.binder.name.is_wildcard() && group.front().brackets == Brackets::none;
        out_.indented([&] {
          out_.line_if_needed();
          typed(group, entry.is_equation ? " = " : (is_bare ? "" : " : "), entry.expr);
        });
      }
    });
  }

  void declare(std::string_view name, const Signature& signature) {
    out_.text(name);
    enclosed(" : ", signature.type, "");
  }

  void declare(std::string_view name, const Definition& definition) {
    out_.text(name);
    out_.text(" =");
    body(definition.body);
  }

  void declare(std::string_view name, const Data& data) {
    out_.text("data ");
    out_.text(name);
    telescope(data.parameters);
    out_.text(" : Type where");
    if (data.constructors.empty()) return out_.text(" {}");
    for (const Constructor& constructor : data.constructors) {
      out_.indented([&] {
        out_.new_line();
        out_.text(constructor.name.name.text());
        if (!constructor.fields.empty()) out_.text(" of");
        telescope(constructor.fields);
      });
    }
  }

  void declare(std::string_view /*name*/, const Fail& fail) {
    out_.text("fail ");
    declaration(*fail.declaration);
  }

  void declare(std::string_view name, const Broken& /*form*/) {
    out_.text("-- did not parse: ");
    out_.text(name);
  }

  detail::Document out_;
  Blocks blocks_;
  bool has_groups_;  ///< whether the text is for the `implicit` dialect
};

bool defines(const Declaration& definition, const Declaration& signature) {
  return std::holds_alternative<Signature>(signature.form) &&
         std::holds_alternative<Definition>(definition.form) && signature.name.name == definition.name.name;
}

}  // namespace

std::string print(const Expr& expr, int width) {
  Printer printer(width);
  printer.term(&expr);
  return printer.render();
}

std::string print_on_one_line(const Expr& expr) {
  Printer printer(std::numeric_limits<int>::max(), Blocks::in_braces);
  printer.term(&expr);
  return printer.render();
}

std::string print(const Declaration& declaration, int width) {
  Printer printer(width);
  printer.declaration(declaration);
  return printer.render();
}

std::string print(const Pattern& pattern) {
  Printer printer(default_width);
  printer.pattern(pattern);
  return printer.render();
}

std::string print(const Module& module, int width) {
  std::string text;
  if (module.dialect) text.append("{-# DIALECT ").append(name_of(*module.dialect)).append(" #-}\n");
  if (module.is_safe) text.append("{-# SAFE #-}\n");
  text.append("module ").append(module.name.name.text()).append(" where\n");
  if (!module.imports.empty()) text += '\n';
  for (const Binder& imported : module.imports)
    text.append("import ").append(imported.name.text()).append("\n");
  const Declaration* previous = nullptr;
  for (const Declaration& declaration : module.declarations) {
    if (previous == nullptr || !defines(declaration, *previous)) text += '\n';
    Printer printer(width, Blocks::by_layout, module.infers);
    printer.declaration(declaration);
    text.append(printer.render()).append("\n");
    previous = &declaration;
  }
  return text;
}

}  // namespace pi
