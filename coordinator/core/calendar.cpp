#include "ergoswarm/coordinator/core/calendar.h"

#include <iterator>

namespace ergoswarm {

void Calendar::book(const Span& span) {
  if (!(span.from < span.to)) return;
  const auto split_at = [this](double time) {
    return booked_.emplace(time, std::prev(booked_.upper_bound(time))->second).first;
  };
  const auto end = split_at(span.to);
  for (auto stretch = split_at(span.from); stretch != end; ++stretch) ++stretch->second;
}

std::optional<Calendar::Span> Calendar::clash(const Span& span) const {
  std::optional<Span> full;
  for (auto stretch = std::prev(booked_.upper_bound(span.from)); stretch->first < span.to;
       ++stretch) {
    if (stretch->second < capacity_) continue;
    full = Span{full ? full->from : stretch->first, std::next(stretch)->first};
  }
  return full;
}

}  // namespace ergoswarm
