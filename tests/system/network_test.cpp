#include "ergoswarm/transport/zmq/network.h"

#include <numeric>
#include <optional>
#include <vector>

#include <gmock/gmock.h>
#include <zmq.hpp>

#include "ergoswarm/deploy/local/reserved_port.h"
#include "ergoswarm/tests/system/harness.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr std::uint64_t kSwarmId = 7;

v1::Envelope numbered(std::uint32_t number) {
  v1::Envelope envelope;
  envelope.mutable_telemetry()->set_agent(number);
  return envelope;
}

class Sockets : public testing::Test {
 protected:
  Connection::Handler collect() {
    return [this](const v1::Envelope& envelope) {
      if (envelope.has_telemetry()) heard.push_back(envelope.telemetry().agent());
      return envelope.has_telemetry();
    };
  }

  // A publisher that sends whatever bytes it is told to, once it has a subscriber.
  zmq::socket_t raw_publisher() {
    zmq::socket_t socket(context, zmq::socket_type::xpub);
    socket.set(zmq::sockopt::linger, 0);
    socket.bind(port.endpoint().url());
    zmq::message_t subscription;
    EXPECT_TRUE(eventually(
        loop, [&] { return socket.recv(subscription, zmq::recv_flags::dontwait).has_value(); }));
    return socket;
  }

  static void send(zmq::socket_t& socket, const std::string& frame,
                   zmq::send_flags flags = zmq::send_flags::none) {
    EXPECT_TRUE(socket.send(zmq::buffer(frame), flags));
  }

  EventLoop loop;
  Network network{loop, {.swarm_id = kSwarmId}};
  zmq::context_t context;
  ReservedPort port;
  std::vector<std::uint32_t> heard;
};

TEST_F(Sockets, ABurstOfManyBatchesArrivesWholeAndInOrder) {
  bool subscribed = false;
  Publisher publisher(network, {.endpoint = port.endpoint(),
                                .queue = kTelemetryQueue,
                                .on_recorder = [&] { subscribed = true; }});
  const Connection connection(network, {.endpoint = port.endpoint(), .is_recorder = true},
                              collect());
  ASSERT_TRUE(eventually(loop, [&] { return subscribed; }));

  std::vector<std::uint32_t> sent(5000);
  std::iota(sent.begin(), sent.end(), 0);
  for (const std::uint32_t number : sent) publisher.send(numbered(number));

  ASSERT_TRUE(eventually(loop, [&] { return heard.size() == sent.size(); }));
  EXPECT_EQ(heard, sent);
}

TEST_F(Sockets, BadMessagesAreCountedAndTheNextGoodOneArrives) {
  const Connection connection(network, {.endpoint = port.endpoint()}, collect());
  zmq::socket_t publisher = raw_publisher();
  v1::Envelope later = numbered(1);
  later.set_swarm_id(kSwarmId);
  later.set_format_version(v1::FORMAT_VERSION + 1);
  v1::Envelope oversized = numbered(2);
  oversized.mutable_telemetry()->mutable_position()->Resize(kMostEnvelopeBytes / sizeof(double), 0);

  send(publisher, "");
  send(publisher, "\xff\xff not an envelope");
  send(publisher, later.SerializeAsString());
  send(publisher, seal(oversized, kSwarmId));
  send(publisher, seal(numbered(3), kSwarmId + 1));
  send(publisher, seal({}, kSwarmId));
  send(publisher, seal(numbered(4), kSwarmId), zmq::send_flags::sndmore);
  send(publisher, seal(numbered(5), kSwarmId));
  send(publisher, seal(numbered(6), kSwarmId));

  ASSERT_TRUE(eventually(loop, [&] { return !heard.empty(); }));
  EXPECT_THAT(heard, ElementsAre(6));
  EXPECT_EQ(network.rejected(), 7);
}

TEST_F(Sockets, TheWatchdogRevivesALineThatLibzmqCutAtAHugeFrame) {
  const Connection connection(network, {.endpoint = port.endpoint(), .patience = {{300ms, 300ms}}},
                              collect());
  zmq::socket_t publisher = raw_publisher();
  send(publisher, std::string(3 * kMostEnvelopeBytes, 'x'));

  EXPECT_TRUE(eventually(loop, [&] {
    send(publisher, seal(numbered(1), kSwarmId));
    return !heard.empty();
  }));
}

TEST_F(Sockets, APublisherMayStartLateAndComeBackOnItsReservedPort) {
  const Connection connection(network, {.endpoint = port.endpoint()}, collect());
  for (const std::uint32_t start : {1, 2}) {
    Network own(loop, {.swarm_id = kSwarmId});
    Publisher publisher(own, {.endpoint = port.endpoint()});
    EXPECT_TRUE(eventually(loop, [&] {
      publisher.send(numbered(start));
      return !heard.empty() && heard.back() == start;
    }));
  }
}

TEST_F(Sockets, AServerAnswersOnlyTheClientThatAskedAndCountsWhatItRefuses) {
  const Connection::Options options{.role = Connection::Role::kClient, .endpoint = port.endpoint()};
  Connection client(network, options, collect());
  int overheard = 0;
  const Connection bystander(network, options, [&](const v1::Envelope&) { return ++overheard; });
  client.send({});
  client.send(numbered(20));

  Server server(network, port.endpoint(), [&](const Caller& caller, const v1::Envelope& request) {
    return request.has_telemetry() &&
           server.send(caller, network.seal(numbered(request.telemetry().agent() + 1)));
  });

  ASSERT_TRUE(eventually(loop, [&] { return !heard.empty(); }));
  EXPECT_THAT(heard, ElementsAre(21));
  EXPECT_EQ(overheard, 0);
  EXPECT_EQ(network.rejected(), 1);
}

TEST_F(Sockets, APortThatIsTakenIsNamed) {
  const Publisher first(network, {.endpoint = port.endpoint()});
  EXPECT_THAT(
      [&] { const Publisher second(network, {.endpoint = port.endpoint()}); },
      ThrowsMessage<std::runtime_error>(HasSubstr("cannot listen on " + port.endpoint().url())));
}

TEST_F(Sockets, ListeningBeyondLoopbackWithoutKeysIsRefused) {
  const Endpoint everywhere{std::string(kEveryInterface), port.endpoint().port};
  const auto is_refused = ThrowsMessage<std::invalid_argument>(HasSubstr("--insecure"));
  EXPECT_THAT([&] { const Publisher publisher(network, {.endpoint = everywhere}); }, is_refused);
  EXPECT_THAT([&] { const Server server(network, everywhere, {}); }, is_refused);
}

TEST(Frames, WithTextThatIsNotUtf8AreDroppedWithoutALineOfTheLibrarysOwn) {
  v1::Envelope envelope;
  envelope.mutable_hello()->mutable_address()->set_host("host");
  std::string frame = seal(envelope, kSwarmId);
  frame[frame.find("host")] = '\xff';
  testing::internal::CaptureStderr();
  EXPECT_FALSE(unseal(frame, kSwarmId));
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

TEST(Complaints, EachKindIsLoggedOnceInItsQuietTimeAndTheRestAreCounted) {
  std::vector<std::string> log;
  Complaints complaints([&](const std::string& line) { log.push_back(line); });
  const SteadyClock::time_point start;
  for (int i = 0; i < 1000; ++i)
    complaints.add(Complaints::Kind::kUnknownKey, "key", start + i * 1ms);
  complaints.add(Complaints::Kind::kForgedOrder, "order", start + 1s);
  complaints.add(Complaints::Kind::kUnknownKey, "key", start + Complaints::kQuietTime);
  EXPECT_THAT(log, ElementsAre("key", "order", HasSubstr("999")));
}

}  // namespace
}  // namespace ergoswarm
