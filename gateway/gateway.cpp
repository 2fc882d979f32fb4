#include "ergoswarm/gateway/gateway.h"

#include <atomic>
#include <future>
#include <system_error>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/gateway/commands.h"
#include "ergoswarm/gateway/http/addresses.h"
#include "ergoswarm/gateway/refusal.h"
#include "ergoswarm/gateway/state_file.h"
#include "ergoswarm/gateway/swarm/scoreboard.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/report/html/target_picture.h"
#include "ergoswarm/transport/client/swarm_follower.h"
#include "ergoswarm/transport/client/task_in_force.h"
#include "ergoswarm/transport/client/telemetry_feed.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

constexpr auto kBetweenFrames = 100ms;
constexpr auto kBetweenReadings = 1s;

// For a moment after a command, pages hear at once how far it has got.
constexpr auto kBetweenEagerFrames = 15ms;
constexpr auto kEagerness = 500ms;

constexpr auto kPatienceForLoop = 3s;

void check_base_map(const v1::Mission& mission, const BaseMap& base_map) {
  check_tile_address(base_map.address);
  if (base_map.address.empty() || mission.area().has_earth()) return;
  throw BadInput("--tiles: the mission is not on the Earth, so no map fits it; leave this out");
}

Scoreboard scoreboard_for(const v1::Mission& mission, v1::Tally& tally) {
  const TargetPicture picture = target_picture(mission, kGatewayCells);
  return {mission, picture.columns, picture.rows, tally};
}

// Follows the swarm, and keeps the board and the state file up to date. All but command() runs on
// the loop's thread.
class GatewayNode {
 public:
  GatewayNode(EventLoop& loop, const v1::Bundle& bundle, StateFile& file, BaseMap base_map,
              KeepOutCutter cut, Log log)
      : loop_(loop),
        mission_(bundle.mission()),
        file_(file),
        base_map_(std::move(base_map)),
        log_(std::move(log)),
        sightings_(mission_, bundle.speedup(), file.state()),
        scoreboard_(scoreboard_for(mission_, *file.state().mutable_tally())),
        follower_(loop, bundle, {.log = log_, .make_round = [this] { return make_round(); }}),
        feed_(follower_.link(), bundle, std::bind_front(&GatewayNode::hear, this)),
        sender_(follower_.link(), file.state(), std::move(cut)),
        timer_(loop) {
    post_scene();
    post_painting();
    board_.post("links", links_document(follower_.link(), sightings_));
    post_finds();
    post_frame();
  }

  [[nodiscard]] Board& board() { return board_; }

  // For the server's threads. A command that the loop has not begun in time is never carried out.
  std::string command(const std::string& name, const std::string& body) {
    const auto is_claimed = std::make_shared<std::atomic<bool>>(false);
    const auto task = std::make_shared<std::packaged_task<std::string()>>(
        [this, asked = read_command(mission_, name, body)] { return carry_out(asked); });
    std::future<std::string> answer = task->get_future();
    loop_.post([task, is_claimed] {
      if (!is_claimed->exchange(true)) (*task)();
    });
    if (answer.wait_for(kPatienceForLoop) != std::future_status::ready &&
        !is_claimed->exchange(true)) {
      throw Refusal(HttpStatus::kUnavailable,
                    "nothing was sent: the gateway is busy, or is ending");
    }
    return answer.get();
  }

  void sign_off(bool was_signalled) {
    const bool is_over = !was_signalled || follower_.have_all_stopped() ||
                         (has_run_out() && !sightings_.is_any_vehicle_up());
    post_finds();
    board_.post("team", team_document(follower_.link(), sightings_, is_over, fault_));
    save();
  }

 private:
  v1::Inquiry make_round() {
    feed_.follow();
    board_.post("links", links_document(follower_.link(), sightings_));
    post_finds();
    return {};
  }

  // Rows have a status only now and then, but every report has one, with teammates' finds too.
  void post_finds() {
    for (std::uint32_t agent = 0; agent < follower_.link().team_size(); ++agent) {
      if (const std::optional<v1::Report>& report = follower_.link().report(agent))
        sightings_.hear_of_finds(report->telemetry());
    }
    board_.post("finds", finds_document(sightings_));
  }

  void hear(const v1::Telemetry& row) {
    follower_.note(row);
    const double seconds = sightings_.hear(row, SteadyClock::now());
    if (seconds > 0) scoreboard_.add(row, seconds);
    // Real vehicles have yet to fly home, and must be in reach until they have landed.
    if (has_run_out() && !has_real_vehicles(mission_)) loop_.stop();
  }

  [[nodiscard]] bool has_run_out() const {
    return step_at(mission_, sightings_.time_s()) >= last_step(mission_);
  }

  std::string carry_out(const GatewayCommand& asked) {
    const OrderSender::Versions given = asked(sender_);
    eager_until_ = SteadyClock::now() + kEagerness;
    post_painting();
    save();
    timer_.after({}, [this] { post_frame(); });
    return receipt_document(follower_.link(), file_.state().sketch(), given);
  }

  void post_frame() {
    const SteadyClock::time_point now = SteadyClock::now();
    sender_.tend();
    board_.post("team", team_document(follower_.link(), sightings_, /*is_over=*/false, fault_));
    const bool is_eager = now < eager_until_ && sender_.is_delivering();
    if (!is_eager && follower_.link().knows_the_orders() &&
        shown_task_ != versions_in_force(follower_.link()))
      follow_task();
    if (!is_eager && now >= next_reading_) take_reading(now);
    timer_.at(now + (is_eager ? kBetweenEagerFrames : kBetweenFrames), [this] { post_frame(); });
  }

  void follow_task() {
    shown_task_ = versions_in_force(follower_.link());
    post_painting();
    scoreboard_.set_task(*shown_task_, post_scene());
  }

  v1::Mission post_scene() {
    v1::Mission in_force = mission_in_force(follower_.link());
    board_.post("scene", scene_document(in_force, sightings_, base_map_));
    return in_force;
  }

  void post_painting() {
    board_.post("painting",
                painting_document(file_.state().sketch(), sender_.is_painting_in_force()));
  }

  void take_reading(SteadyClock::time_point now) {
    next_reading_ = now + kBetweenReadings;
    scoreboard_.take_reading(sightings_.time_s());
    board_.post("progress", progress_document(file_.state().tally()));
    board_.post("trails", trails_document(sightings_));
    save();
  }

  // A full disk is no reason to leave the swarm without a gateway.
  void save() try {
    sightings_.store(file_.state());
    file_.save();
    fault_.clear();
  } catch (const std::system_error& error) {
    const std::string fault =
        fmt::format("The gateway cannot save its state ({}), so a restart would lose the painting.",
                    error.code().message());
    if (std::exchange(fault_, fault) != fault) log_(fault);
  }

  EventLoop& loop_;
  const v1::Mission& mission_;
  StateFile& file_;
  BaseMap base_map_;
  Log log_;
  Board board_;
  Sightings sightings_;
  Scoreboard scoreboard_;
  SwarmFollower follower_;
  TelemetryFeed feed_;
  OrderSender sender_;
  Timer timer_;
  std::optional<TaskVersions> shown_task_;
  SteadyClock::time_point eager_until_;
  SteadyClock::time_point next_reading_;
  std::string fault_;
};

Guard::Options guard_options(const v1::Bundle& bundle, const v1::GatewayState& state,
                             const GatewayOptions& options) {
  const bool can_sign = !bundle.credentials().signing_key().empty();
  Guard::Options guard{can_sign ? state.control_token() : "", state.view_token(), own_host_names()};
  guard.host_names.insert(guard.host_names.end(), options.host_names.begin(),
                          options.host_names.end());
  guard.host_names.push_back(options.listening.host);
  return guard;
}

// A browser sends no fragment to anybody, so the token reaches no log or tile server.
std::string addresses_text(const GatewayOptions& options, std::uint16_t port,
                           const Guard::Options& guard) {
  const Listening& listening = options.listening;
  std::string text;
  for (const std::string& host :
       options.host_names.empty() ? reachable_hosts(listening.host) : options.host_names) {
    const std::string page =
        fmt::format("{}://{}/#token=", listening.certificate.empty() ? "http" : "https",
                    Endpoint{host, port}.text());
    if (!guard.control_token.empty())
      text += fmt::format("steer  {}{}\n", page, guard.control_token);
    text += fmt::format("watch  {}{}\n", page, guard.view_token);
  }
  return text;
}

}  // namespace

void check_gateway(const v1::Mission& mission, const GatewayOptions& options) {
  check_base_map(mission, options.base_map);
  const WebServer trial(options.listening, 0);
}

void run_gateway(const v1::Bundle& bundle, const GatewayOptions& options, KeepOutCutter cut,
                 const Log& log, const std::function<void(std::string_view)>& print) {
  check_base_map(bundle.mission(), options.base_map);
  StateFile file(options.state_file, bundle);
  if (options.renews_tokens) file.renew_tokens();
  const Guard::Options tokens = guard_options(bundle, file.state(), options);
  Guard guard(tokens);

  EventLoop loop;
  bool was_signalled = false;
  loop.on_stop_signal([&] {
    was_signalled = true;
    loop.stop();
  });
  GatewayNode node(loop, bundle, file, options.base_map, std::move(cut), log);
  WebServer server(options.listening, file.state().port());
  file.state().set_port(server.port());
  file.save();
  server.serve(make_site(options.base_map.address), guard, node.board(),
               std::bind_front(&GatewayNode::command, &node));

  const Listening& listening = options.listening;
  if (!is_loopback(listening.host) && listening.host != "localhost" &&
      listening.certificate.empty()) {
    log("without --tls-cert, anybody who can listen on this network can read the tokens");
  }
  print(addresses_text(options, server.port(), tokens));
  loop.run();
  node.sign_off(was_signalled);
}

}  // namespace ergoswarm
