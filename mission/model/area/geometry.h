#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "ergoswarm/planner/basis.h"
#include "ergoswarm/planner/space/free_space.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Missing axes are 0, and any past the third are ignored.
[[nodiscard]] Point to_point(const google::protobuf::RepeatedField<double>& coordinates);

[[nodiscard]] std::vector<Point> to_points(
    const google::protobuf::RepeatedField<double>& coordinates, int dimensions);

/// Padded with the identity. Throws std::invalid_argument if the entries are too few or too many.
[[nodiscard]] Eigen::Matrix3d to_covariance(const google::protobuf::RepeatedField<double>& entries,
                                            int dimensions);

/// Missing axes are 1, and any past the third are ignored.
[[nodiscard]] std::array<int, 3> per_axis(
    const google::protobuf::RepeatedField<std::uint32_t>& counts);

[[nodiscard]] Box area_box(const v1::Mission& mission);

using Patches = google::protobuf::RepeatedPtrField<v1::Patch>;

/// Throws std::invalid_argument if a ring has not as many y as x.
[[nodiscard]] std::vector<Ring> rings_of(const v1::Patch& patch);
[[nodiscard]] std::vector<Ring> rings_of(const Patches& patches);

/// In square metres, and negative if it runs clockwise.
[[nodiscard]] double signed_area(const Ring& ring);

/// In square metres, without its holes.
[[nodiscard]] double area_of(const v1::Patch& patch);

/// Where the mission's agents may go.
[[nodiscard]] FreeSpace free_space(const v1::Mission& mission);

/// Takes a position or a velocity from the mission's axes to those that its agents plan on.
[[nodiscard]] Eigen::Matrix3d to_planning_axes(const v1::Mission& mission);

/// The basis that the mission's agents plan in, on those axes.
[[nodiscard]] Basis planning_basis(const v1::Mission& mission);

/// Its first few modes on each axis, in which agents report their views. All would fill the disk.
[[nodiscard]] Basis view_basis(const v1::Mission& mission);

}  // namespace ergoswarm
