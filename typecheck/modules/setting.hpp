// What a declaration may declare and what it leaves behind, which depends on where it stands.
#pragma once

#include "typecheck/savepoint.hpp"

namespace pi {

class Setting {
 public:
  virtual ~Setting() = default;

  /// Whether the declaration may introduce its name. If not, that has been reported.
  virtual bool admits(Checker& checker, const named::Declaration& declaration) const = 0;
  /// For a definition that has no signature of its own.
  virtual void lend_signature(const Module& /*module*/, Definition& /*definition*/) const {}
  /// Whether a declaration that began at `start` stays in the module.
  virtual bool keeps(const Savepoint& start) const = 0;
  virtual bool keeps_everything() const { return false; }

  /// For a declaration that did not parse, which has been reported.
  virtual void salvage(Checker& /*checker*/, const named::Declaration& /*broken*/) const {}
  /// After the last declaration.
  virtual void finish(Checker& /*checker*/) const {}
};

/// A name is declared once, and a declaration that fails still leaves its name.
class FileSetting final : public Setting {
 public:
  bool admits(Checker& checker, const named::Declaration& declaration) const override;
  bool keeps(const Savepoint& /*start*/) const override { return true; }
  bool keeps_everything() const override { return true; }
  void salvage(Checker& checker, const named::Declaration& broken) const override;
  void finish(Checker& checker) const override;
};

/// A name can be declared again, and a declaration that fails or has a hole leaves things as they were.
class ReplSetting final : public Setting {
 public:
  bool admits(Checker& /*checker*/, const named::Declaration& /*declaration*/) const override { return true; }
  void lend_signature(const Module& module, Definition& definition) const override;
  bool keeps(const Savepoint& start) const override { return !start.has_fault() && !start.has_hole(); }
};

}  // namespace pi
