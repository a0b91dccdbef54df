// Which known name a misspelt one was meant to be.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pi {

/// Keeps the nearest of the names that it is shown, if any is near.
class NearestName {
 public:
  explicit NearestName(std::string_view misspelt);

  void consider(std::string_view known);
  /// Empty if none was near.
  const std::string& best() const { return best_; }

 private:
  std::string_view misspelt_;
  std::string best_;
  std::size_t distance_;
};

}  // namespace pi
