#include "typecheck/modules/setting.hpp"

namespace pi {

/// A name that is defined again keeps the signature that was written for it.
void ReplSetting::lend_signature(const Module& module, Definition& definition) const {
  const Namespace::Meaning* meaning = module.globals.find(definition.name);
  if (meaning == nullptr || meaning->global == nullptr) return;
  if (meaning->global->kind != Global::Kind::value || meaning->global_origin < Origin::loaded) return;
  const Definition& older = as_definition(*meaning->global);
  if (!(older.signature || older.inherits_signature) || older.type->kind == Kind::unknown) return;
  definition.type = older.type;
  definition.inherits_signature = true;
  definition.signer = older.signature ? &older : older.signer;
}

}  // namespace pi
