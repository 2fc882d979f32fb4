#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/planner/box.h"
#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// Adds the nearest place in the area, in the encoding that page/map/tracks.js describes.
void append_place(const Box& area, const Point& position, std::string& bytes);

/// The agents' paths at evenly spaced times, few enough for a browser however long the run.
class PathFrames {
 public:
  PathFrames(const v1::Mission& mission, double end_s);

  /// Each agent's rows must come in order. Rows lost on the way are interpolated.
  void add(const v1::Telemetry& row);

  /// Frame i shows the time i · step_s.
  [[nodiscard]] double step_s() const { return step_s_; }

  /// One of each for each agent, in the encodings that page/map/tracks.js describes.
  [[nodiscard]] std::vector<std::string> tracks() const;
  [[nodiscard]] std::vector<std::string> modes() const;

 private:
  struct Fix {
    std::uint32_t incarnation = 0;
    double time_s = 0;
    Point position;
  };

  struct Path {
    std::optional<Fix> last;
    std::string bytes;
    std::string modes;
  };

  [[nodiscard]] size_t frames_until(double time_s) const;

  Box area_;
  double end_s_;
  double time_step_s_;
  double step_s_;
  std::vector<Path> paths_;
};

}  // namespace ergoswarm
