#pragma once

#include <optional>
#include <string>
#include <string_view>

// Messages in a stream or a growing file, each after its length as a varint.
namespace ergoswarm {

[[nodiscard]] std::string framed(std::string_view message);

/// Takes bytes in whatever pieces they come, and gives back whole messages.
class FrameBuffer {
 public:
  void add(std::string_view bytes);

  /// Valid until the next add(). Absent until all of a message has come.
  [[nodiscard]] std::optional<std::string_view> next();

  /// The bytes that next() has not yet given back.
  [[nodiscard]] std::size_t size() const { return bytes_.size() - taken_; }

 private:
  std::string bytes_;
  std::size_t taken_ = 0;
};

}  // namespace ergoswarm
