#include "ergoswarm/gateway/commands.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/gateway/painting/sketch.h"
#include "ergoswarm/gateway/refusal.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/text/printable.h"

namespace ergoswarm {
namespace {

constexpr size_t kMostPointsInMark = 1000;

// A request's JSON object. A misspelt field must not pass for one that was left out: without
// `agents`, a command is for the whole team.
class RequestBody {
 public:
  RequestBody(const v1::Mission& mission, const std::string& text) : mission_(mission) {
    // The parser's own depth is unbounded, and printing a value recurses.
    const auto limit_depth = [](int depth, nlohmann::json::parse_event_t, const nlohmann::json&) {
      if (depth > 8) throw BadInput("the body is nested too deeply");
      return true;
    };
    try {
      if (!text.empty()) json_ = nlohmann::json::parse(text, limit_depth);
    } catch (const nlohmann::json::exception& error) {
      // It begins with the library's own code for the fault.
      const std::string_view cause = error.what();
      throw BadInput(
          fmt::format("the body is not JSON:{}", cause.substr(cause.find(']') + 1, 200)));
    }
    if (!json_.is_object())
      throw BadInput(fmt::format("got '{}'; expected a JSON object", shown(text)));
  }

  void allow(std::initializer_list<std::string_view> fields) const {
    for (const auto& [field, value] : json_.items()) {
      if (std::ranges::count(fields, field) > 0) continue;
      throw BadInput(
          fmt::format("unknown field '{}'; expected {}", shown(field),
                      fields.size() == 0 ? "none" : fmt::to_string(fmt::join(fields, ", "))));
    }
  }

  [[nodiscard]] bool has(const std::string& field) const { return json_.contains(field); }

  [[noreturn]] void refuse(const std::string& field, std::string_view expected) const {
    throw BadInput(fmt::format("{}: {}; expected {}", field,
                               has(field) ? "got " + shown(json_[field].dump()) : "missing",
                               expected));
  }

  [[nodiscard]] double number(const std::string& field, double least, double most) const {
    const nlohmann::json value = json_.value(field, nlohmann::json());
    if (!value.is_number() || value < least || value > most) {
      refuse(field, fmt::format("a number from {:g} to {:g}", least, most));
    }
    return value;
  }

  [[nodiscard]] std::uint64_t id() const {
    if (!has("id") || !json_["id"].is_number_unsigned() || json_["id"] == 0)
      refuse("id", "a mark's id");
    return json_["id"];
  }

  [[nodiscard]] size_t choice(const std::string& field,
                              std::span<const std::string_view> words) const {
    for (size_t i = 0; i < words.size(); ++i) {
      if (has(field) && json_[field] == std::string(words[i])) return i;
    }
    refuse(field, fmt::format("one of {}", fmt::join(words, ", ")));
  }

  [[nodiscard]] double longest_side_m() const {
    return area_box(mission_).size().head<2>().maxCoeff();
  }

  // A finger may stray past the edge, but a point that is far out is a slip, such as degrees.
  [[nodiscard]] v1::Patch::Ring points(size_t fewest) const {
    const nlohmann::json list = json_.value("points", nlohmann::json());
    if (!list.is_array() || list.size() < fewest || list.size() > kMostPointsInMark) {
      refuse("points",
             fmt::format("a list of {} to {} points, each as [x, y]", fewest, kMostPointsInMark));
    }
    const Box box = area_box(mission_);
    v1::Patch::Ring ring;
    for (const nlohmann::json& pair : list) {
      const bool is_pair =
          pair.is_array() && pair.size() == 2 && pair[0].is_number() && pair[1].is_number();
      const Point point =
          is_pair ? Point(pair[0], box.dimensions > 1 ? pair[1].get<double>() : 0, box.lower.z())
                  : Point::Constant(NAN);
      if (!((point - box.clamp(point)).norm() <= 10 * longest_side_m())) {
        throw BadInput(fmt::format(
            "points: got {}; expected [x, y] in the mission's metres, in or near the area",
            shown(pair.dump())));
      }
      ring.add_x(point.x());
      ring.add_y(point.y());
    }
    return ring;
  }

  [[nodiscard]] std::vector<std::uint32_t> agents() const {
    if (!has("agents")) return {};
    const nlohmann::json& names = json_["agents"];
    if (!names.is_array() || names.empty())
      refuse("agents", "a list of names, or no such field for all");
    std::vector<std::uint32_t> agents;
    for (const nlohmann::json& name : names) {
      const std::vector<std::uint32_t> called =
          name.is_string() ? agents_called(mission_, name.get<std::string>())
                           : std::vector<std::uint32_t>();
      agents.insert(agents.end(), called.begin(), called.end());
      if (called.empty()) {
        throw BadInput(fmt::format("agents: got {}; expected an agent or a group of the mission",
                                   shown(name.dump())));
      }
    }
    std::ranges::sort(agents);
    agents.erase(std::unique(agents.begin(), agents.end()), agents.end());
    return agents;
  }

 private:
  const v1::Mission& mission_;
  nlohmann::json json_ = nlohmann::json::object();
};

GatewayCommand read_stroke(const RequestBody& body) {
  body.allow({"brush", "radius_m", "points", "weight"});
  v1::Mark mark;
  v1::Mark::Stroke& stroke = *mark.mutable_stroke();
  stroke.set_brush(static_cast<v1::Mark::Stroke::Brush>(body.choice("brush", kBrushNames)));
  stroke.set_radius_m(body.number("radius_m", 0, body.longest_side_m()));
  *stroke.mutable_points() = body.points(1);
  if (stroke.brush() == v1::Mark::Stroke::BRUSH_DEMONSTRATE) {
    stroke.set_weight(body.has("weight") ? body.number("weight", -100, 100) : 1);
    if (std::abs(stroke.weight()) < 0.01) body.refuse("weight", "at least 0.01, or at most -0.01");
  } else if (body.has("weight")) {
    body.refuse("weight", "none, as only a demonstration has one");
  }
  return AddMark{std::move(mark)};
}

GatewayCommand read_keep_out(const RequestBody& body) {
  body.allow({"points"});
  v1::Mark mark;
  *mark.mutable_keep_out() = body.points(3);
  return AddMark{std::move(mark)};
}

GatewayCommand read_lift(const RequestBody& body) {
  body.allow({"id"});
  v1::Mark mark;
  mark.set_lift(body.id());
  return AddMark{std::move(mark)};
}

GatewayCommand read_clear(const RequestBody& body) {
  body.allow({});
  v1::Mark mark;
  mark.set_clear(true);
  return AddMark{std::move(mark)};
}

GatewayCommand read_undo(const RequestBody& body) {
  body.allow({"id"});
  const auto id = body.has("id") ? std::optional(body.id()) : std::nullopt;
  return [id](OrderSender& sender) { return sender.undo(id); };
}

GatewayCommand read_blend(const RequestBody& body) {
  body.allow({"painting_share"});
  const double share = body.number("painting_share", 0, 1);
  return [share](OrderSender& sender) { return sender.set_mission_share(1 - share); };
}

GatewayCommand read_conduct(const Verb& verb, const RequestBody& body) {
  body.allow({"agents"});
  return [&verb, agents = body.agents()](OrderSender& sender) { return sender.tell(verb, agents); };
}

using NamedCommand = std::pair<std::string_view, GatewayCommand (*)(const RequestBody&)>;

constexpr auto kPaintingCommands = std::to_array<NamedCommand>({
    {"stroke", read_stroke},
    {"keep-out", read_keep_out},
    {"lift", read_lift},
    {"clear", read_clear},
    {"undo", read_undo},
    {"blend", read_blend},
});

}  // namespace

GatewayCommand read_command(const v1::Mission& mission, const std::string& name,
                            const std::string& body) {
  std::vector<std::string_view> names;
  for (const auto& [known, read] : kPaintingCommands) {
    if (known == name) return read(RequestBody(mission, body));
    names.push_back(known);
  }
  for (const Verb& verb : kVerbs) {
    if (verb.name == name) return read_conduct(verb, RequestBody(mission, body));
    names.push_back(verb.name);
  }
  throw Refusal(HttpStatus::kNotFound, fmt::format("unknown command '{}'; expected one of {}",
                                                   shown(name), fmt::join(names, ", ")));
}

}  // namespace ergoswarm
