#include "ergoswarm/agent/vehicle/mavlink/codec.h"

#include <random>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "ergoswarm/agent/vehicle/mavlink/autopilot.h"
#include "ergoswarm/tests/flight/rig/test_autopilot.h"

namespace ergoswarm::mavlink {
namespace {

constexpr Sender kOurs{1, 191};
constexpr Heartbeat kOurHeartbeat{.type = 18, .autopilot = 8, .system_status = 4};

std::string hex(const std::string& bytes) {
  return fmt::format("{:02x}",
                     fmt::join(std::vector<unsigned char>(bytes.begin(), bytes.end()), ""));
}

std::string written(const Message& message) { return Codec().write(0, {kOurs, message}); }

std::string stamped(std::uint32_t time_boot_ms) {
  return written(GlobalPosition{.time_boot_ms = time_boot_ms, .latitude_e7 = -0x02020203});
}

std::vector<std::uint32_t> stamps_in(const std::vector<Frame>& frames) {
  std::vector<std::uint32_t> stamps(frames.size());
  for (size_t i = 0; i < frames.size(); ++i)
    stamps[i] = std::get<GlobalPosition>(frames[i].message).time_boot_ms;
  return stamps;
}

TEST(MavlinkCodec, WritesWhatTheReferenceEncoderWrites) {
  EXPECT_EQ(checksum("123456789"), 0x6F91);
  EXPECT_EQ(hex(written(kOurHeartbeat)), "fd0900000001bf000000000000001208000403aec6");
  EXPECT_EQ(hex(written(ExtendedState())), "fd0100000001bff50000007cdb");
  EXPECT_EQ(hex(written(CommandLong{{1}, CommandLong::kArm, 1, 1})),
            "fd2000000001bf4c00000000803f" + std::string(48, '0') + "900101018451");
}

TEST(MavlinkCodec, ReadsVersion1) {
  const std::string bytes = in_version_1({kOurs, kOurHeartbeat});
  ASSERT_EQ(hex(bytes), "fe090001bf00000000001208000403058c");
  const std::vector<Frame> frames = Codec().read(0, bytes);
  ASSERT_EQ(frames.size(), 1);
  EXPECT_EQ(frames[0].sender, kOurs);
  EXPECT_EQ(written(frames[0].message), written(kOurHeartbeat));
}

TEST(MavlinkCodec, FillsInZerosThatWereCutFromInsideAField) {
  const std::string bytes = written(GlobalPosition{.above_home_mm = 7});
  EXPECT_EQ(bytes[1], 17);
  EXPECT_EQ(std::get<GlobalPosition>(Codec().read(0, bytes).at(0).message).above_home_mm, 7);
}

TEST(MavlinkCodec, DropsAFrameWithAnUnknownIncompatibilityAndNoOther) {
  for (const size_t flags_at : {2, 3}) {
    std::string bytes = stamped(1);
    bytes.resize(bytes.size() - 2);
    bytes[flags_at] = 4;
    const std::uint16_t sum =
        checksum(bytes.substr(1) + static_cast<char>(GlobalPosition::kLayout.crc_extra));
    bytes += {static_cast<char>(sum & 0xFF), static_cast<char>(sum >> 8)};
    EXPECT_EQ(Codec().read(0, bytes).size(), flags_at == 2 ? 0 : 1);
  }
}

TEST(MavlinkCodec, FindsNearlyEveryFrameAmongNoiseAndCutFramesInPiecesOfAnySize) {
  std::mt19937 random(1);
  std::string stream;
  constexpr std::uint32_t kFrames = 3000;
  for (std::uint32_t stamp = 0; stamp < kFrames; ++stamp) {
    if (random() % 3 == 0) stream += stamped(kFrames).substr(0, random() % 18);
    for (size_t noise = random() % 2 * (random() % 40); noise > 0; --noise)
      stream += static_cast<char>(random());
    stream += stamped(stamp);
  }
  Codec codec;
  std::vector<std::uint32_t> stamps;
  for (size_t at = 0, length = 0; at < stream.size(); at += length) {
    length = 1 + random() % 60;
    for (const std::uint32_t stamp : stamps_in(codec.read(0, stream.substr(at, length))))
      stamps.push_back(stamp);
  }
  EXPECT_GT(stamps.size(), 0.95 * kFrames);
  EXPECT_TRUE(std::ranges::is_sorted(stamps));
}

TEST(MavlinkCodec, AFalseStartHoldsUpAQuietLinkOnlyBriefly) {
  Codec codec;
  EXPECT_THAT(stamps_in(codec.read(0, stamped(1) + "\xFE\xFF....")), testing::ElementsAre(1));
  EXPECT_THAT(stamps_in(codec.read(1, stamped(2))), testing::ElementsAre(2));
}

TEST(MavlinkCodec, ASignedLinkTakesNoReplayedAlteredOrUnsignedFrame) {
  const Signer signer(signing_key_from("secret"), 1.8e9);
  Codec writer(signer);
  Codec reader(signer);
  const std::string first = writer.write(0, {kOurs, GlobalPosition{.time_boot_ms = 1}});
  const std::string second = writer.write(0, {kOurs, GlobalPosition{.time_boot_ms = 2}});
  std::string altered = second;
  ++altered[altered.size() - 9];
  const std::string stream = first + first + altered + stamped(3) + second;
  EXPECT_THAT(stamps_in(reader.read(0, stream)), testing::ElementsAre(1, 2));
  EXPECT_EQ(reader.forgeries(), 3);
  EXPECT_THAT(stamps_in(Codec().read(0, stream)), testing::ElementsAre(1, 1, 2, 3, 2));
}

TEST(MavlinkCodec, AKeyIsHexadecimalOrAPassphrase) {
  EXPECT_EQ(signing_key_from(" abc\r\n"),
            signing_key_from("BA7816BF8F01CFEA414140DE5DAE2223b00361a396177a9cb410ff61f20015ad\n"));
  EXPECT_THROW(std::ignore = signing_key_from("\n"), std::invalid_argument);
  EXPECT_THROW(std::ignore = signing_key_from("two\nlines"), std::invalid_argument);
}

TEST(MavlinkAutopilot, NoticesASecondVehicleOnlyIfNoneWasChosen) {
  for (const std::uint8_t chosen : {0, 2}) {
    Autopilot autopilot(chosen);
    for (const std::uint8_t system : {1, 2, 1}) {
      autopilot.hear(0, {{system, 1}, Heartbeat{.custom_mode = system, .autopilot = 3}});
      autopilot.hear(0, {{system, 1}, GlobalPosition{.latitude_e7 = system}});
    }
    EXPECT_EQ(autopilot.mode(), chosen == 0 ? 1 : 2);
    EXPECT_EQ(autopilot.position()->latitude_e7, autopilot.mode());
    EXPECT_EQ(autopilot.rival().has_value(), chosen == 0);
  }
}

TEST(MavlinkAutopilot, GoesByItsEmptiestKnownBatteryAndJoinsALongWarning) {
  Autopilot autopilot(0);
  StatusText chunk{.severity = 2, .id = {7}};
  chunk.text.fill('a');
  for (const Message& message : std::vector<Message>{
           Heartbeat{.autopilot = 12}, SysStatus{.battery_percent = -1},
           BatteryStatus{.id = 0, .percent = 40}, BatteryStatus{.id = 1, .percent = 80}, chunk,
           StatusText{2, {"b"}, {7}, 1}, StatusText{6, {"chatter"}}}) {
    autopilot.hear(0, {{1, 1}, message});
  }
  EXPECT_EQ(autopilot.battery(1), 0.4);
  EXPECT_EQ(autopilot.battery(60), std::nullopt);
  EXPECT_EQ(autopilot.warning_since(0), " (\"" + std::string(50, 'a') + "b\")");
}

TEST(SourceClock, ABacklogIsOldAndASlowClockIsNot) {
  SourceClock clock;
  clock.read(100, 5);
  clock.read(104, 5.1);
  EXPECT_LT(clock.measured_at_s(), 101);
  clock.read(104, 9);
  EXPECT_EQ(clock.measured_at_s(), 104);
  clock.read(105, 9.5);
  EXPECT_EQ(clock.measured_at_s(), 105);
  EXPECT_EQ(clock.read(105, 9.4), SourceClock::Reading::kOutdated);
  EXPECT_EQ(clock.read(106, 0.3), SourceClock::Reading::kRestarted);
}

}  // namespace
}  // namespace ergoswarm::mavlink
