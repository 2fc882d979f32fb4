#include "ergoswarm/gateway/http/board.h"

#include <algorithm>
#include <utility>

namespace ergoswarm {

void Board::post(const std::string& name, std::string json) {
  const std::scoped_lock lock(mutex_);
  Notice& notice = notices_[name];
  if (notice.json && *notice.json == json) return;
  notice = {name, std::make_shared<const std::string>(std::move(json)), ++last_number_};
  news_.notify_all();
}

std::shared_ptr<const std::string> Board::latest(const std::string& name) const {
  const std::scoped_lock lock(mutex_);
  const auto found = notices_.find(name);
  return found == notices_.end() ? nullptr : found->second.json;
}

std::optional<std::vector<Board::Notice>> Board::await_after(
    std::uint64_t number, std::chrono::milliseconds patience) const {
  std::unique_lock lock(mutex_);
  news_.wait_for(lock, patience, [&] { return is_closed_ || last_number_ > number; });
  if (is_closed_ && last_number_ <= number) return std::nullopt;
  std::vector<Notice> fresh;
  for (const auto& [name, notice] : notices_) {
    if (notice.number > number) fresh.push_back(notice);
  }
  std::ranges::sort(fresh, {}, &Notice::number);
  return fresh;
}

void Board::close() {
  const std::scoped_lock lock(mutex_);
  is_closed_ = true;
  news_.notify_all();
}

}  // namespace ergoswarm
