#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace ergoswarm {

/// The latest of each document, for any thread. A reader that falls behind skips to the newest, so
/// a slow tablet costs no memory and never shows a backlog.
class Board {
 public:
  struct Notice {
    std::string name;
    std::shared_ptr<const std::string> json;
    std::uint64_t number = 0;
  };

  /// Does nothing if the document is as it was.
  void post(const std::string& name, std::string json);

  /// Null if there is none of that name.
  [[nodiscard]] std::shared_ptr<const std::string> latest(const std::string& name) const;

  /// Those with a higher number, in order, or none if that takes too long. Absent once the board is
  /// closed and all has been read.
  [[nodiscard]] std::optional<std::vector<Notice>> await_after(
      std::uint64_t number, std::chrono::milliseconds patience) const;

  void close();

 private:
  mutable std::mutex mutex_;
  mutable std::condition_variable news_;
  std::map<std::string, Notice> notices_;
  std::uint64_t last_number_ = 0;
  bool is_closed_ = false;
};

}  // namespace ergoswarm
