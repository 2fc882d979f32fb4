#include "ergoswarm/mission/load/target/contents/table_grid.h"

#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/model/table/table_rows.h"

namespace ergoswarm {
namespace {

using TableCells = Eigen::Array<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

// The step from each to the next, if there is one that they all take.
std::optional<double> even_step(const Eigen::ArrayXd& labels) {
  const Eigen::Index count = labels.size();
  if (count < 2 || !labels.allFinite()) return std::nullopt;
  const double step = (labels[count - 1] - labels[0]) / (count - 1.0);
  const double worst = (labels.tail(count - 1) - labels.head(count - 1) - step).abs().maxCoeff();
  return worst < 0.05 * std::abs(step) ? std::optional(step) : std::nullopt;
}

bool counts_off(const Eigen::ArrayXd& labels) {
  return even_step(labels) == 1 && (labels[0] == 0 || labels[0] == 1);
}

// Empty fields at the table's edges and empty rows are padding, unless some among the numbers are
// empty too. Then that is how the table says "no data".
TableCells read_table_cells(const std::filesystem::path& file, const TableHeader& header,
                            const BareNumbers& numbers) {
  const size_t end = numbers.first_column + numbers.columns;
  std::vector<double> values;
  std::vector<Eigen::Index> filled_rows;
  size_t row_count = 0;
  size_t width = CsvRows::kMostFields;
  bool has_gaps = false;
  bool is_padded = true;
  TableRows rows(file, header);
  while (rows.next()) {
    if (rows.fields().size() < end) {
      rows.fail(
          fmt::format("the row has {} fields and another has {}; expected a grid's rows to "
                      "be equally long",
                      rows.fields().size(), end));
    }
    row_count += rows.blank_rows();
    filled_rows.push_back(static_cast<Eigen::Index>(row_count++));
    width = std::min(width, rows.fields().size());
    is_padded &= numbers.first_column == 0 || rows.field(0).empty();
    for (size_t column = numbers.first_column; column < end; ++column) {
      const bool is_corner = values.empty();
      has_gaps |= !is_corner && rows.field(column).empty();
      // A spreadsheet's corner may say what its labels are, as in "y\x".
      const bool is_caption =
          is_corner && rows.field(column).find_first_of("0123456789") == std::string::npos;
      values.push_back(is_caption ? NAN : rows.number_or_nan(column));
    }
  }
  const Eigen::Map<const TableCells> filled(values.data(), std::ssize(filled_rows),
                                            numbers.columns);
  if (!has_gaps) return filled;

  const size_t margin = is_padded ? numbers.first_column : 0;
  const CellCounts cells = checked_cells(
      file,
      {1.0 * (width - numbers.first_column + margin), 1.0 * (row_count + rows.blank_rows()), 1},
      kMaxHeldCells);
  TableCells all = TableCells::Constant(cells[1], cells[0], NAN);
  all(filled_rows, Eigen::seqN(margin, numbers.columns)) = filled;
  return all;
}

}  // namespace

Raster read_table_grid(const std::filesystem::path& file, const TableHeader& header,
                       const BareNumbers& numbers) {
  (void)checked_cells(file, {1.0 * numbers.columns, 1.0 * numbers.rows, 1}, kMaxHeldCells);
  const TableCells all = read_table_cells(file, header, numbers);
  const Eigen::ArrayXd across = all.row(0).tail(all.cols() - 1);
  const Eigen::ArrayXd down = all.col(0).tail(all.rows() - 1);
  const std::optional<double> step_x = even_step(across);
  const std::optional<double> step_y = even_step(down);

  // A short count could be the values themselves, and so could one above rows that also run evenly.
  constexpr int kFewestNumberedColumns = 6;
  const bool has_labels = std::isnan(all(0, 0)) && step_x && step_y;
  const bool numbered_columns = all.cols() >= kFewestNumberedColumns && all.rows() > 1 &&
                                counts_off(all.row(0)) && !even_step(all.row(1));
  const bool numbered_rows =
      !header.names.empty() && header.names[0].empty() && numbers.first_column == 0;
  // With no labels the corner is a cell, and a word in it is a mistake.
  if (TableRows rows(file, header); !has_labels && rows.next()) {
    rows.number_or_nan(numbers.first_column);
  }
  const TableCells cells =
      all.bottomRightCorner(all.rows() - (has_labels || numbered_columns ? 1 : 0),
                            all.cols() - (has_labels || numbered_rows ? 1 : 0));

  Raster raster = raster_of_values(
      cells.size() < all.size() ? "table, without its labels" : "table",
      checked_cells(file, {1.0 * cells.cols(), 1.0 * cells.rows(), 1}, kMaxHeldCells),
      {cells.data(), cells.data() + cells.size()});
  if (has_labels && !(counts_off(across) && counts_off(down))) {
    raster.to_world = Eigen::Translation2d(across[0] - *step_x / 2, down[0] - *step_y / 2) *
                      Eigen::Scaling(*step_x, *step_y);
    raster.first_row_north = *step_y < 0;
    raster.turn.mirrored = *step_x < 0;
  }
  return raster;
}

}  // namespace ergoswarm
