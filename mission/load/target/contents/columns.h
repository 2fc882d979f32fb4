#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/mission/load/target/contents/contents.h"

// Telling what the columns of a table or an array mean.
namespace ergoswarm {

inline constexpr size_t kMaxFilePoints = 5'000'000;

[[noreturn]] void refuse_too_many_points();

struct PointColumns {
  /// x or the longitude, and then the others that the area has.
  std::vector<size_t> axes;
  std::optional<size_t> weight;
  bool in_degrees = false;
  /// Whether they were taken by their places alone.
  bool assumed = false;

  /// With no points yet. `what` is the kind of file, and `names` may be empty.
  [[nodiscard]] PointSet empty_set(std::string_view what,
                                   const std::vector<std::string>& names) const;
};

/// By `columns`, or else by their usual names. Nothing unless all that are needed are there.
[[nodiscard]] std::optional<PointColumns> find_columns(const std::vector<std::string>& names,
                                                       const FileRequest& request,
                                                       const v1::Area& area);

/// Numbers with no names, in the columns from `first_column` on.
struct BareNumbers {
  size_t rows = 0;
  size_t first_column = 0;
  size_t columns = 0;
  bool is_text = false;
};

/// The columns if the numbers are points, and nothing if they are a grid. Throws BadInput where
/// they could be either, or where a column has no clear meaning.
[[nodiscard]] std::optional<PointColumns> columns_if_points(const BareNumbers& numbers,
                                                            const FileRequest& request,
                                                            const v1::Area& area);

}  // namespace ergoswarm
