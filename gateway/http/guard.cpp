#include "ergoswarm/gateway/http/guard.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>
#include <sodium.h>

#include "ergoswarm/gateway/refusal.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/transport/zmq/address.h"

namespace ergoswarm {
namespace {

// By use. Two seconds' worth may come at once.
constexpr std::array kRequestsASecond = {100, 15, 15};
constexpr std::chrono::seconds kLongestBurst{2};

std::string without_port(std::string_view host) {
  if (host.starts_with('[')) return std::string(host.substr(1, host.find(']') - 1));
  return case_folded(host.substr(0, host.find(':')));
}

bool is_same_secret(std::string_view given, std::string_view token) {
  return !token.empty() && given.size() == token.size() &&
         sodium_memcmp(given.data(), token.data(), token.size()) == 0;
}

}  // namespace

Guard::Guard(Options options) : options_(std::move(options)) {
  for (std::string& name : options_.host_names) name = without_port(name);
  options_.host_names.emplace_back("localhost");
}

// No other site can own a numeric host.
void Guard::check_source(std::string_view host, std::string_view origin) const {
  const std::string name = without_port(host);
  if (!is_numeric_host(name) && std::ranges::count(options_.host_names, name) == 0) {
    throw Refusal(
        HttpStatus::kForbidden,
        fmt::format("Host: got '{}'; use the gateway's address, or start it with --host-name",
                    shown(host)));
  }
  const std::string own = case_folded(host);
  if (!origin.empty() && origin != "http://" + own && origin != "https://" + own) {
    throw Refusal(
        HttpStatus::kForbidden,
        fmt::format("Origin: got '{}'; only the gateway's own page may ask", shown(origin)));
  }
}

Access Guard::access_of(std::string_view authorization) const {
  constexpr std::string_view kScheme = "bearer";
  if (authorization.size() <= kScheme.size() ||
      case_folded(authorization.substr(0, kScheme.size() + 1)) != kScheme) {
    throw Refusal(HttpStatus::kUnauthorized,
                  "no token; expected the header `Authorization: Bearer TOKEN`");
  }
  const std::string_view token = authorization.substr(kScheme.size() + 1);
  if (is_same_secret(token, options_.control_token)) return Access::kControl;
  if (is_same_secret(token, options_.view_token)) return Access::kView;
  throw Refusal(HttpStatus::kUnauthorized, "wrong token; expected one that this gateway printed");
}

void Guard::spend(Access access, Use use, std::chrono::steady_clock::time_point now) {
  const int rate = kRequestsASecond.at(static_cast<size_t>(use));
  const std::scoped_lock lock(mutex_);
  auto& repaid_at =
      allowances_.at(static_cast<size_t>(access)).repaid_at.at(static_cast<size_t>(use));
  if (repaid_at >= now + kLongestBurst) {
    throw Refusal(
        HttpStatus::kTooMany,
        fmt::format("too many requests; expected at most {} of this kind a second", rate));
  }
  repaid_at = std::max(repaid_at, now) + std::chrono::microseconds(1'000'000 / rate);
}

std::shared_ptr<void> Guard::open_stream(Access access) {
  const std::scoped_lock lock(mutex_);
  int& streams = allowances_.at(static_cast<size_t>(access)).streams;
  if (streams == kMostStreamsEach) {
    throw Refusal(HttpStatus::kTooMany,
                  fmt::format("{} streams are open with this token; close one", streams));
  }
  ++streams;
  return {&streams, [this](int* count) {
            const std::scoped_lock later_lock(mutex_);
            --*count;
          }};
}

}  // namespace ergoswarm
