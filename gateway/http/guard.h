#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

namespace ergoswarm {

enum class Access : std::uint8_t { kView, kControl };

/// Decides who may ask what, and how often. Any thread may call it. All checks throw Refusal.
class Guard {
 public:
  struct Options {
    /// Empty: nobody may command.
    std::string control_token;
    std::string view_token;
    /// The names by which this machine may be asked for, beside `localhost` and numbers.
    std::vector<std::string> host_names;
  };

  /// Each has an allowance of its own, so that no amount of one holds up another.
  enum class Use : std::uint8_t { kReading, kPainting, kConduct };

  static constexpr int kMostStreamsEach = 16;

  explicit Guard(Options options);

  /// Keeps other sites' pages out, including those whose names have been pointed at this machine.
  void check_source(std::string_view host, std::string_view origin) const;

  /// From the value of an Authorization header.
  [[nodiscard]] Access access_of(std::string_view authorization) const;

  void spend(Access access, Use use, std::chrono::steady_clock::time_point now);

  /// The place is taken for as long as the result lives, which must not outlive the guard.
  [[nodiscard]] std::shared_ptr<void> open_stream(Access access);

 private:
  struct Allowance {
    /// When all that has been spent will have been earned again.
    std::array<std::chrono::steady_clock::time_point, 3> repaid_at;
    int streams = 0;
  };

  Options options_;
  std::mutex mutex_;
  /// By access.
  std::array<Allowance, 2> allowances_;
};

}  // namespace ergoswarm
