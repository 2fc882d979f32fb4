#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <Eigen/Geometry>

namespace ergoswarm {

// docs/targets.md lists the same limits.
inline constexpr double kMaxRasterSide = 1e6;
/// Of a file that is read a row at a time.
inline constexpr double kMaxRasterCells = 4e8;
/// Of a file that is held in memory, and of its cells.
inline constexpr size_t kMaxHeldBytes = 256'000'000;
inline constexpr double kMaxHeldCells = 64e6;

struct RasterRow {
  /// Not finite where there is no data.
  Eigen::ArrayXd values;
  /// From 0 to 1.
  Eigen::ArrayXd opacity;
};

/// Cells from a file of any format, to be read a row at a time.
struct Raster {
  /// How a camera's picture is to be shown: these steps, in this order.
  struct Turn {
    bool transposed = false;
    bool mirrored = false;
    bool upside_down = false;
  };

  /// For people, as in "PNG picture".
  std::string kind;
  /// Columns, rows and levels.
  std::array<int, 3> cells{1, 1, 1};
  bool first_row_north = false;
  Turn turn;
  /// The value of white, if the values are a picture's brightness.
  std::optional<double> white;
  /// From a column and a row, counted from the first cell's outer corner, to the file's own
  /// coordinates. Absent if the file has no position.
  std::optional<Eigen::Affine2d> to_world;
  /// Of those coordinates, as in projection.h. Empty if the file does not say.
  std::string crs;
  /// Overwrites the values, and the opacity if the file has one. Rows count on through the levels.
  std::function<void(int, RasterRow&)> fill_row;

  /// Throws BadInput if the file is damaged there.
  [[nodiscard]] RasterRow row(int index) const;

  /// Of a raster with a position, in its own coordinates.
  [[nodiscard]] Eigen::AlignedBox2d extent() const;
};

/// Throws BadInput unless the counts are whole, positive and within the limits.
[[nodiscard]] std::array<int, 3> checked_cells(const std::filesystem::path& file,
                                               const std::array<double, 3>& counts, double most);

/// What a message says after this file's name, as "line 3: ..." if it gives a line. A message about
/// another file stays whole.
[[nodiscard]] std::string cause_in_file(const std::filesystem::path& file,
                                        std::string_view message);

/// Over values that run along each row in turn.
[[nodiscard]] Raster raster_of_values(std::string kind, const std::array<int, 3>& cells,
                                      std::vector<double> values);

}  // namespace ergoswarm
