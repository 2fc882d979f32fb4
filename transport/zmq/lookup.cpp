#include "ergoswarm/transport/zmq/lookup.h"

#include <algorithm>
#include <array>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include <netdb.h>
#include <sys/eventfd.h>
#include <unistd.h>

namespace ergoswarm {
namespace {

constexpr std::size_t kMostAddressesOfName = 4;

std::vector<std::string> addresses_of(const std::string& host) {
  const addrinfo wanted{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), nullptr, &wanted, &found) != 0) return {};
  std::vector<std::string> addresses;
  for (const addrinfo* entry = found; entry != nullptr; entry = entry->ai_next) {
    std::array<char, NI_MAXHOST> text{};
    if (getnameinfo(entry->ai_addr, entry->ai_addrlen, text.data(), text.size(), nullptr, 0,
                    NI_NUMERICHOST) == 0 &&
        addresses.size() < kMostAddressesOfName &&
        std::ranges::find(addresses, text.data()) == addresses.end()) {
      addresses.emplace_back(text.data());
    }
  }
  freeaddrinfo(found);
  return addresses;
}

}  // namespace

struct Lookup::Answer {
  ~Answer() { close(bell); }

  int bell = eventfd(0, EFD_CLOEXEC);
  std::mutex mutex;
  std::vector<std::string> addresses;
};

Lookup::Lookup(EventLoop& loop, std::string host, Callback callback)
    : answer_(std::make_shared<Answer>()) {
  if (answer_->bell < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot look up " + host);
  }
  std::thread([answer = answer_, host = std::move(host)] {
    const std::scoped_lock lock(answer->mutex);
    answer->addresses = addresses_of(host);
    eventfd_write(answer->bell, 1);
  }).detach();
  watch_.emplace(loop, answer_->bell, [this, callback = std::move(callback)] {
    watch_.reset();
    const std::scoped_lock lock(answer_->mutex);
    callback(std::move(answer_->addresses));
  });
}

}  // namespace ergoswarm
