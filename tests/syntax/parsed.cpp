#include "tests/syntax/parsed.hpp"

#include <array>

namespace pi::test {
namespace {

struct Shape {
  template <class... Parts> std::string node(const std::string& head, const Parts&... parts) const {
    return "(" + (head + ... + (" " + (*this)(parts))) + ")";
  }
  static std::string bracketed(Brackets brackets, const std::string& text) {
    return brackets == Brackets::square ? "[" + text + "]" : text;
  }

  template <class Part> std::string operator()(std::span<const Part> parts) const {
    std::string text;
    for (const Part& part : parts) text += (text.empty() ? "" : " ") + (*this)(part);
    return parts.empty() ? "-" : text;
  }

  std::string operator()(const Binder& binder) const {
    return bracketed(binder.brackets, std::string(binder.name.text()));
  }
  std::string operator()(const named::Pattern& pattern) const {
    if (pattern.numeral != nullptr) return std::to_string(*pattern.numeral);
    const std::string head = pattern.is_pair ? "," : std::string(pattern.head.name.text());
    return bracketed(pattern.head.brackets,
                     pattern.argument_count == 0 ? head : node(head, pattern.arguments()));
  }
  std::string operator()(const named::Argument& argument) const {
    return bracketed(argument.brackets, (*this)(argument.value));
  }
  std::string operator()(const named::Branch& branch) const { return node("|", branch.pattern, branch.body); }

  std::string operator()(const named::Expr* expr) const { return std::visit(*this, expr->form); }
  std::string operator()(const named::Name& form) const { return std::string(form.name.text()); }
  std::string operator()(const named::Constant& form) const {
    return std::array{"#type", "#refl", "#trustme", "#printme"}.at(static_cast<std::size_t>(form.keyword));
  }
  std::string operator()(const named::Numeral& form) const { return std::to_string(form.value); }
  std::string operator()(const named::Apply& form) const { return node("@", form.head, form.arguments); }
  std::string operator()(const named::Lambda& form) const {
    std::string binders = (*this)(form.binders);
    for (const named::Expr* type : form.types) binders += " :" + (type == nullptr ? "" : (*this)(type));
    return node("fun " + binders, form.body);
  }
  std::string operator()(const named::Pi& form) const {
    return node("pi", form.binder, form.domain, form.codomain);
  }
  std::string operator()(const named::Sigma& form) const {
    return node("sigma", form.binder, form.first, form.second);
  }
  std::string operator()(const named::Pair& form) const { return node(",", form.first, form.second); }
  std::string operator()(const named::Annotation& form) const { return node(":", form.term, form.type); }
  std::string operator()(const named::Equality& form) const { return node("=", form.left, form.right); }
  std::string operator()(const named::Let& form) const {
    return node("let", form.binder, form.value, form.body);
  }
  std::string operator()(const named::LetPair& form) const {
    return node("let", *form.pair, form.value, form.body);
  }
  std::string operator()(const named::If& form) const {
    return node("if", form.condition, form.then_branch, form.else_branch);
  }
  std::string operator()(const named::Case& form) const {
    return node("case", form.scrutinee, form.branches);
  }
  std::string operator()(const named::Subst& form) const { return node("subst", form.body, form.proof); }
  std::string operator()(const named::Contra& form) const { return node("contra", form.proof); }
  std::string operator()(const named::Blank& /*form*/) const { return "_"; }
  std::string operator()(const named::Labelled& form) const { return node(":=", form.label, form.value); }
  std::string operator()(const named::Elided& /*form*/) const { return "..."; }

  std::string operator()(const named::TelescopeEntry& entry) const {
    return node(entry.is_equation ? "=" : ":", entry.binder, entry.expr);
  }
  std::string operator()(const named::Constructor& constructor) const {
    return node((*this)(constructor.name), constructor.fields);
  }
  std::string operator()(const named::Declaration& declaration) const {
    return "(" + (*this)(declaration.name) + " " + std::visit(*this, declaration.form) + ")";
  }
  std::string operator()(const named::Signature& form) const { return ": " + (*this)(form.type); }
  std::string operator()(const named::Definition& form) const { return "= " + (*this)(form.body); }
  std::string operator()(const named::Data& form) const {
    return "data " + (*this)(form.parameters) + " where " + (*this)(form.constructors);
  }
  std::string operator()(const named::Fail& form) const { return "fail " + (*this)(*form.declaration); }
  std::string operator()(const named::Broken& form) const {
    const std::array kinds{"broken", "broken signature", "broken definition", "broken data "};
    return kinds.at(static_cast<std::size_t>(form.kind)) +
           (form.constructors.empty() ? "" : (*this)(form.constructors));
  }
};

}  // namespace

std::string Parsed::errors() const {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    const Position position = source->position(diagnostic.location.span.begin);
    text += (text.empty() ? "" : "\n") + std::to_string(position.line) + ":" +
            std::to_string(position.column) + " " + std::string(name_of(diagnostic.code)) + ": " +
            diagnostic.message;
  }
  return text;
}

std::string shape(const named::Expr& expr) { return Shape()(&expr); }

std::string shape(const named::Module& module) {
  return (module.imports.empty() ? "" : Shape().node("import", module.imports) + " ") +
         Shape()(module.declarations);
}

std::string term_shape(const std::string& text) {
  Parsed parsed(text);
  const named::Expr* expr = parsed.expression();
  return expr != nullptr ? shape(*expr) : parsed.errors();
}

std::string declarations_shape(const std::string& text) {
  Parsed parsed(text);
  const named::Module module = parsed.declarations();
  return parsed.diagnostics.empty() ? shape(module) : parsed.errors();
}

std::string module_shape(const std::string& text) {
  Parsed parsed(text);
  const named::Module module = parsed.module();
  return parsed.diagnostics.empty() ? shape(module) : parsed.errors();
}

std::string repeated(std::string_view text, std::size_t count) {
  std::string result;
  for (; count > 0; --count) result += text;
  return result;
}

}  // namespace pi::test
