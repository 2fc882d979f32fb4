#pragma once

#include <map>
#include <string>
#include <string_view>

#include "ergoswarm/proto/keys.pb.h"

namespace ergoswarm {

/// Whose keys count now, and whose once did.
class AllowList {
 public:
  explicit AllowList(const v1::Trust& trust) { replace(trust); }

  /// Holders with a key of the wrong length are left out.
  void replace(const v1::Trust& trust);

  /// These are null if there is none.
  [[nodiscard]] const v1::Trust::Holder* holder_of(std::string_view public_key) const;
  [[nodiscard]] const std::string* key_of(std::string_view name) const;
  [[nodiscard]] const std::string* former_holder_of(std::string_view public_key) const;

 private:
  template <typename Value>
  using ByText = std::map<std::string, Value, std::less<>>;

  ByText<v1::Trust::Holder> holders_;
  ByText<std::string> keys_;
  ByText<std::string> former_holders_;
};

}  // namespace ergoswarm
