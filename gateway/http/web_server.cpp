#include "ergoswarm/gateway/http/web_server.h"

#include <charconv>
#include <cstdlib>
#include <future>
#include <utility>

#include <fmt/core.h>
#include <httplib.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/gateway/http/clock.h"
#include "ergoswarm/gateway/refusal.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/orders/verbs.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/printable.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;
using httplib::Request;
using httplib::Response;
using Handled = httplib::Server::HandlerResponse;

constexpr std::string_view kApi = "/api/v1/";
constexpr std::uint16_t kUsualPort = 8470;
constexpr size_t kMostBodyBytes = 128 << 10;

// Each open stream holds a thread, so half are left for commands whatever the streams do.
constexpr size_t kThreads = 4 * Guard::kMostStreamsEach;

void answer_with(Response& response, HttpStatus status, const std::string& json) {
  response.status = static_cast<int>(status);
  response.set_content(json + '\n', "application/json; charset=utf-8");
}

void refuse_with(Response& response, HttpStatus status, const std::string& cause) {
  if (status == HttpStatus::kUnauthorized) response.set_header("WWW-Authenticate", "Bearer");
  if (status == HttpStatus::kTooMany) response.set_header("Retry-After", "1");
  const nlohmann::json body{{"error", cause}};
  answer_with(response, status,
              body.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
}

void report_failure(const Request& /*request*/, Response& response,
                    const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const Refusal& refusal) {
    refuse_with(response, refusal.status, refusal.what());
  } catch (const BadInput& error) {
    refuse_with(response, HttpStatus::kBadRequest, error.what());
  } catch (const std::exception& error) {
    refuse_with(response, HttpStatus::kFault, error.what());
  }
}

// The library's own limit passes chunked and compressed bodies of any size, and it waits for the
// connection to close if a request has no length.
std::string read_body(const Request& request, const httplib::ContentReader& read) {
  if (request.is_multipart_form_data() || request.has_header("Content-Encoding")) {
    throw Refusal(HttpStatus::kUnsupported, "expected plain JSON as the body");
  }
  std::string body;
  if (!request.has_header("Content-Length") && !request.has_header("Transfer-Encoding"))
    return body;
  const bool is_whole = read([&](const char* bytes, size_t size) {
    return body.append(bytes, size).size() <= kMostBodyBytes;
  });
  if (body.size() > kMostBodyBytes) {
    throw Refusal(
        HttpStatus::kTooLarge,
        fmt::format("the body is too large; expected at most {} kB", kMostBodyBytes >> 10));
  }
  if (!is_whole) throw BadInput("the body was cut short");
  return body;
}

// A request can lie in a queue for minutes after its sender has given up on it.
void require_in_time(const Request& request) {
  constexpr const char* kHeader = "Ergoswarm-Not-After";
  if (!request.has_header(kHeader)) return;
  const std::string text = request.get_header_value(kHeader);
  double last_s = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), last_s).ec != std::errc()) {
    throw BadInput(
        fmt::format("{}: got '{}'; expected a time as in clock_s", kHeader, shown(text)));
  }
  if (!(gateway_clock_s() <= last_s))
    throw Refusal(HttpStatus::kConflict, "it came too late, and was dropped");
}

std::unique_ptr<httplib::Server> make_server(const Listening& listening) {
  if (listening.certificate.empty() && listening.private_key.empty())
    return std::make_unique<httplib::Server>();
  if (listening.certificate.empty() || listening.private_key.empty()) {
    throw BadInput("--tls-cert and --tls-key: got only one; expected both");
  }
  for (const std::filesystem::path& file : {listening.certificate, listening.private_key}) {
    std::ignore = read_whole_file(file, 1 << 20, "a file in PEM");
  }
  auto server = std::make_unique<httplib::SSLServer>(listening.certificate.c_str(),
                                                     listening.private_key.c_str());
  if (!server->is_valid()) {
    fail_in_file(listening.certificate,
                 fmt::format("expected a certificate in PEM, whose key is {}",
                             listening.private_key.string()));
  }
  return server;
}

}  // namespace

class WebServer::Routes {
 public:
  Routes(const Listening& listening, std::uint16_t last_port) : server_(make_server(listening)) {
    // The library's default, SO_REUSEPORT, would let two gateways share a port.
    server_->set_socket_options([this](int socket) {
      const int yes = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
      socket_ = socket;
    });
    bind(listening, last_port);
    // Its queue of five would drop connections while a page loads.
    listen(socket_, SOMAXCONN);
  }

  ~Routes() {
    if (!listener_.valid()) {
      close(socket_);
      return;
    }
    board_->close();
    while (!server_->is_running() && listener_.wait_for(1ms) != std::future_status::ready) {
    }
    server_->stop();
    // A client that sends a byte now and then could hold its thread for ever.
    if (listener_.wait_for(4s) != std::future_status::ready) std::_Exit(EXIT_SUCCESS);
  }

  [[nodiscard]] std::uint16_t port() const { return port_; }

  void serve(Site site, Guard& guard, Board& board, Commander command) {
    site_ = std::move(site);
    guard_ = &guard;
    board_ = &board;
    command_ = std::move(command);

    // With one request a connection, no idle one holds a thread, and no refused body is left to be
    // read as the next request.
    server_->set_keep_alive_max_count(1).set_keep_alive_timeout(2);
    server_->set_read_timeout(3s).set_write_timeout(3s).set_tcp_nodelay(true);
    server_->new_task_queue = [] { return new httplib::ThreadPool(kThreads); };
    server_->set_default_headers({{"Content-Security-Policy", site_.policy},
                                  {"Cache-Control", "no-store"},
                                  {"Referrer-Policy", "strict-origin"},
                                  {"X-Content-Type-Options", "nosniff"}});
    server_->set_exception_handler(report_failure);
    server_->set_pre_routing_handler(std::bind_front(&Routes::route, this));
    server_->Post(
        fmt::format("{}[a-z-]+", kApi),
        httplib::Server::HandlerWithContentReader(std::bind_front(&Routes::take_command, this)));
    listener_ = std::async(std::launch::async, [this] { server_->listen_after_bind(); });
  }

 private:
  void bind(const Listening& listening, std::uint16_t last_port) {
    const bool is_given = listening.port.value_or(0) != 0;
    for (const std::uint16_t port :
         {is_given ? *listening.port : last_port, listening.port.value_or(kUsualPort)}) {
      port_ = port;
      if (port != 0 && server_->bind_to_port(listening.host, port)) return;
    }
    const int any = is_given ? -1 : server_->bind_to_any_port(listening.host);
    if (any < 0) {
      throw BadInput(fmt::format(
          "cannot listen on {}{}; expected an address of this machine, and a port that is free",
          shown(listening.host), is_given ? fmt::format(", port {}", port_) : ""));
    }
    port_ = any;
  }

  // Leaves only commands to the library, which would read any other body into memory.
  Handled route(const Request& request, Response& response) {
    guard_->check_source(request.get_header_value("Host"), request.get_header_value("Origin"));
    const bool is_api = request.path.starts_with(kApi);
    const std::string name = is_api ? request.path.substr(kApi.size()) : "";
    const bool is_name = !name.empty() && name.size() < 32 &&
                         name.find_first_not_of("abcdefghijklmnopqrstuvwxyz-") == std::string::npos;
    if (request.method == "POST" && is_name) return Handled::Unhandled;
    if (request.method != "GET") {
      throw Refusal(HttpStatus::kWrongMethod,
                    fmt::format("expected GET, or POST to a command under {}", kApi));
    }
    if (is_name) {
      show_document(name, request, response);
    } else if (const auto file = site_.files.find(request.path); file != site_.files.end()) {
      response.set_content(file->second.contents, file->second.type);
    } else {
      throw Refusal(HttpStatus::kNotFound,
                    fmt::format("there is nothing at {}", shown(request.path)));
    }
    return Handled::Handled;
  }

  void show_document(const std::string& name, const Request& request, Response& response) {
    const Access access = guard_->access_of(request.get_header_value("Authorization"));
    guard_->spend(access, Guard::Use::kReading, std::chrono::steady_clock::now());
    if (name == "stream") return stream(access, response);
    const std::shared_ptr<const std::string> json = board_->latest(name);
    if (!json) {
      throw Refusal(HttpStatus::kNotFound,
                    fmt::format("there is no document '{}'; a command needs POST", name));
    }
    answer_with(response, HttpStatus::kOk, *json);
  }

  void stream(Access access, Response& response) {
    const std::string greeting =
        fmt::format("event: access\ndata: {{\"may_command\":{}}}\n\n", access == Access::kControl);
    const auto provide = [this, greeting, place = guard_->open_stream(access),
                          number = std::uint64_t{0}](size_t, httplib::DataSink& sink) mutable {
      const bool is_first = number == 0;
      const auto notices = board_->await_after(number, 1s);
      if (!notices) {
        sink.done();
        return true;
      }
      // The comment keeps a quiet line alive. Pages draw trails for themselves, after the first.
      std::string text = is_first ? greeting : notices->empty() ? ":\n\n" : "";
      for (const Board::Notice& notice : *notices) {
        number = notice.number;
        if (notice.name == "trails" && !is_first) continue;
        text += fmt::format("event: {}\ndata: {}\n\n", notice.name, *notice.json);
      }
      return text.empty() || sink.write(text.data(), text.size());
    };
    response.set_chunked_content_provider("text/event-stream", provide);
  }

  void take_command(const Request& request, Response& response,
                    const httplib::ContentReader& read) {
    const Access access = guard_->access_of(request.get_header_value("Authorization"));
    if (access != Access::kControl)
      throw Refusal(HttpStatus::kForbidden, "this token may only watch");
    const std::string name = request.path.substr(kApi.size());
    if (name != "stop" && name != "land") {
      guard_->spend(access,
                    verb_named(name) != nullptr ? Guard::Use::kConduct : Guard::Use::kPainting,
                    std::chrono::steady_clock::now());
    }
    const std::string body = read_body(request, read);
    require_in_time(request);
    answer_with(response, HttpStatus::kOk, command_(name, body));
  }

  std::unique_ptr<httplib::Server> server_;
  int socket_ = -1;
  std::uint16_t port_ = 0;
  Site site_;
  Guard* guard_ = nullptr;
  Board* board_ = nullptr;
  Commander command_;
  std::future<void> listener_;
};

WebServer::WebServer(const Listening& listening, std::uint16_t last_port)
    : routes_(std::make_unique<Routes>(listening, last_port)) {}

WebServer::~WebServer() = default;

std::uint16_t WebServer::port() const { return routes_->port(); }

void WebServer::serve(Site site, Guard& guard, Board& board, Commander command) {
  routes_->serve(std::move(site), guard, board, std::move(command));
}

}  // namespace ergoswarm
