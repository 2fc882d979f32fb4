#include "ergoswarm/mission/load/describe.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/geometry.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

using Json = nlohmann::ordered_json;
using Lines = std::vector<std::string>;

// The layer's coefficients along one axis, summed over the others.
Coefficients marginal(v1::TargetLayer layer, Box box, int axis) {
  constexpr int kModes = 1024;
  if (layer.has_gaussian()) {
    // A slanted Gaussian is integrated axis within axis. Fine modes are cheap on the outermost.
    v1::TargetLayer::Gaussian& gaussian = *layer.mutable_gaussian();
    Eigen::Map<Eigen::MatrixXd> covariance(gaussian.mutable_covariance()->mutable_data(),
                                           box.dimensions, box.dimensions);
    covariance.row(0).swap(covariance.row(axis));
    covariance.col(0).swap(covariance.col(axis));
    gaussian.mutable_mean()->SwapElements(0, axis);
    std::swap(box.lower[0], box.lower[axis]);
    std::swap(box.upper[0], box.upper[axis]);
    axis = 0;
  }
  Modes modes{1, 1, 1};
  modes[axis] = kModes;
  return layer_coefficients(layer, Basis(box, modes));
}

// On the unit interval x = 1/2 − Σ 4 cos(kπx) / (kπ)² over odd k, so its mean is a sum over φₖ.
Point target_centroid(const v1::Mission& mission) {
  const Box box = area_box(mission);
  Point centroid = (box.lower + box.upper) / 2;
  for (int axis = 0; axis < box.dimensions; ++axis) {
    double mass = 0;
    double moment = 0;
    for (const v1::TargetLayer& layer : mission.target()) {
      const Coefficients phi = layer.weight() * marginal(layer, box, axis);
      mass += phi[0];
      for (int k = 1; k < phi.size(); k += 2) {
        moment -= 4 * phi[k] / std::numbers::sqrt2 / std::pow(k * std::numbers::pi, 2);
      }
    }
    centroid[axis] += box.size()[axis] * moment / mass;
  }
  return centroid;
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string percent(double share) { return fmt::format("{:.3g}%", 100 * share); }

// A long list would push everything else off the screen.
Lines shortened(Lines lines) {
  constexpr size_t kMost = 12;
  if (lines.size() <= kMost) return lines;
  const size_t hidden = lines.size() - (kMost - 1);
  lines.resize(kMost - 1);
  lines.push_back(fmt::format("and {} more", hidden));
  return lines;
}

std::string shape_of(const v1::TargetLayer& layer, int dimensions) {
  if (layer.has_gaussian()) {
    std::vector<double> deviations(dimensions);
    for (int axis = 0; axis < dimensions; ++axis) {
      deviations[axis] = std::sqrt(layer.gaussian().covariance(axis * (dimensions + 1)));
    }
    return fmt::format("Gaussian at ({:g}), sigma {:.3g} m",
                       fmt::join(layer.gaussian().mean(), ", "), fmt::join(deviations, " x "));
  }
  if (layer.has_grid()) {
    return fmt::format("grid of {} cells", fmt::join(layer.grid().cells(), " x "));
  }
  if (layer.has_samples()) {
    return counted(layer.samples().coordinates_size() / dimensions, "sample");
  }
  return "uniform";
}

Lines target_lines(const v1::Mission& mission) {
  const Basis mass_only(area_box(mission), {1, 1, 1});
  const int dimensions = mass_only.box().dimensions;
  Eigen::VectorXd masses(mission.target_size());
  for (int i = 0; i < masses.size(); ++i) {
    masses[i] = mission.target(i).weight() * layer_coefficients(mission.target(i), mass_only)[0];
  }
  Lines lines;
  for (int i = 0; i < masses.size(); ++i) {
    lines.push_back(fmt::format("{:.1f}% {}", 100 * masses[i] / masses.sum(),
                                shape_of(mission.target(i), dimensions)));
  }
  lines = shortened(lines);
  const Point centroid = target_centroid(mission);
  lines.push_back(fmt::format("centroid ({:.4g})",
                              fmt::join(centroid.data(), centroid.data() + dimensions, ", ")));
  return lines;
}

Lines team_lines(const v1::Mission& mission) {
  Lines lines;
  const auto& agents = mission.agents();
  for (auto first = agents.begin(); first != agents.end();) {
    const auto end = std::find_if(first, agents.end(), [&](const v1::Member& member) {
      return member.group() != first->group();
    });
    std::string& line =
        lines.emplace_back(fmt::format("{} x {}: {}, {:g} m/s", end - first, first->group(),
                                       first->dynamics(), first->max_speed_mps()));
    if (!first->max_accel_mps2().empty()) {
      line += fmt::format(", {:g} m/s^2", fmt::join(first->max_accel_mps2(), " x "));
    }
    first = end;
  }
  return shortened(lines);
}

std::string planner_line(const v1::Planner& planner) {
  std::string line =
      fmt::format("{}, {} modes", planner.method(), fmt::join(planner.modes(), " x "));
  if (planner.has_horizon_s()) line += fmt::format(", looking {:g} s ahead", planner.horizon_s());
  return line;
}

Lines link_lines(const v1::Comms& comms) {
  std::string scheme = fmt::format("{}, every {:g} s", comms.scheme(), comms.period_s());
  if (comms.has_range_m()) scheme += fmt::format(", within {:g} m", comms.range_m());
  if (comms.has_bandwidth_bytes_per_s()) {
    scheme += fmt::format(", at most {:g} bytes/s", comms.bandwidth_bytes_per_s());
  }
  Lines lines{scheme};
  if (comms.has_patience_s()) {
    lines.push_back(
        fmt::format("a teammate silent for {:g} s is taken for dead", comms.patience_s()));
  }
  if (comms.loss() > 0) lines.push_back(percent(comms.loss()) + " lost");
  if (comms.has_burst()) {
    const v1::Comms::Burst& burst = comms.burst();
    lines.push_back(fmt::format("{} lost in bursts of {:g} s, {:g} s apart", percent(burst.loss()),
                                burst.mean_bad_s(), burst.mean_good_s()));
  }
  if (comms.latency_s() > 0) lines.push_back(fmt::format("{:g} s of latency", comms.latency_s()));
  if (comms.jitter_s() > 0) lines.push_back(fmt::format("{:g} s of jitter", comms.jitter_s()));
  if (comms.reorder() > 0) lines.push_back(percent(comms.reorder()) + " reordered");
  if (comms.duplicate() > 0) lines.push_back(percent(comms.duplicate()) + " duplicated");
  if (!comms.one_way().empty()) lines.push_back(counted(comms.one_way_size(), "one-way link"));
  if (!comms.jammed().empty()) lines.push_back(counted(comms.jammed_size(), "jammed region"));
  return lines;
}

Lines event_lines(const v1::Mission& mission) {
  Lines lines;
  for (const v1::Event& event : mission.events()) {
    lines.push_back(fmt::format("{:.12g} s: {}", event.at_s(), describe(mission, event)));
  }
  return lines.empty() ? Lines{"none"} : shortened(lines);
}

std::string section(std::string_view title, const Lines& lines) {
  return fmt::format("{:9}{}\n", title, fmt::join(lines, "\n         "));
}

Json to_json(const Point& point, int dimensions) {
  Json json = {{"x", point.x()}, {"y", point.y()}};
  if (dimensions == 3) json["z"] = point.z();
  return json;
}

}  // namespace

std::string describe_mission(const v1::Mission& mission) {
  const Box box = area_box(mission);
  const Point size = box.size();
  return section("Mission", {fmt::format("{}: {:.12g} s in {} of {:g} s, seed {}", mission.name(),
                                         mission.duration_s(), counted(last_step(mission), "step"),
                                         mission.time_step_s(), mission.seed())}) +
         section("Area",
                 {fmt::format("{:.12g} m",
                              fmt::join(size.data(), size.data() + box.dimensions, " x "))}) +
         section("Target", target_lines(mission)) + section("Team", team_lines(mission)) +
         section("Planner", {planner_line(mission.planner())}) +
         section("Link", link_lines(mission.comms())) + section("Events", event_lines(mission));
}

std::string describe_mission_json(const v1::Mission& mission) {
  const Box box = area_box(mission);
  const Point size = box.size();
  const auto& modes = mission.planner().modes();
  Json json = {
      {"format_version", mission.format_version()},
      {"name", mission.name()},
      {"seed", mission.seed()},
      {"duration_s", mission.duration_s()},
      {"time_step_s", mission.time_step_s()},
      {"steps", last_step(mission)},
      {"dimensions", box.dimensions},
      {"size_m", std::vector(size.data(), size.data() + box.dimensions)},
      {"area_m2", size.x() * size.y()},
      {"area_centroid", to_json((box.lower + box.upper) / 2, box.dimensions)},
      {"target_centroid", to_json(target_centroid(mission), box.dimensions)},
      {"agents", mission.agents_size()},
      {"method", mission.planner().method()},
      {"modes", std::vector(modes.begin(), modes.end())},
      {"scheme", mission.comms().scheme()},
      {"events", mission.events_size()},
  };
  if (box.dimensions == 3) json["volume_m3"] = size.prod();
  return json.dump(2) + '\n';
}

}  // namespace ergoswarm
