#include "ergoswarm/transport/zmq/launch/frames.h"

#include <cstdint>

#include <google/protobuf/io/coded_stream.h>

namespace ergoswarm {

std::string framed(std::string_view message) {
  using google::protobuf::io::CodedOutputStream;
  std::string frame(CodedOutputStream::VarintSize64(message.size()), '\0');
  CodedOutputStream::WriteVarint64ToArray(message.size(),
                                          reinterpret_cast<std::uint8_t*>(frame.data()));
  return frame.append(message);
}

void FrameBuffer::add(std::string_view bytes) {
  bytes_.erase(0, taken_);
  taken_ = 0;
  if (bytes_.empty()) bytes_.shrink_to_fit();
  bytes_ += bytes;
}

std::optional<std::string_view> FrameBuffer::next() {
  const std::string_view rest = std::string_view(bytes_).substr(taken_);
  google::protobuf::io::CodedInputStream input(reinterpret_cast<const std::uint8_t*>(rest.data()),
                                               static_cast<int>(rest.size()));
  std::uint64_t length = 0;
  if (!input.ReadVarint64(&length)) return std::nullopt;
  const std::size_t start = input.CurrentPosition();
  if (length > rest.size() - start) return std::nullopt;
  taken_ += start + length;
  return rest.substr(start, length);
}

}  // namespace ergoswarm
