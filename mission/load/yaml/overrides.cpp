#include "ergoswarm/mission/load/yaml/overrides.h"

#include <algorithm>
#include <charconv>
#include <iterator>
#include <vector>

#include <fmt/format.h>

#include "ergoswarm/mission/load/limits.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

using Kind = YamlNode::Kind;

std::vector<std::string_view> split_at_dots(std::string_view path) {
  std::vector<std::string_view> parts;
  for (size_t from = 0; from <= path.size(); from += parts.back().size() + 1) {
    parts.push_back(path.substr(from, path.find('.', from) - from));
  }
  return parts;
}

std::optional<size_t> as_index(std::string_view part) {
  size_t index = 0;
  const auto [end, error] = std::from_chars(part.begin(), part.end(), index);
  return error == std::errc() && end == part.end() ? std::optional(index) : std::nullopt;
}

// Finds or makes the child that one part of a path names.
std::list<YamlNode>::iterator step_into(YamlNode& parent, std::string_view part,
                                        const std::string& place) {
  const std::optional<size_t> index = as_index(part);
  if (!parent.has_value()) {
    parent.kind = index ? Kind::kList : Kind::kMap;
    parent.line.reset();
  }
  if (parent.kind == Kind::kMap) {
    const auto child = parent.entry(part);
    if (child->kind == Kind::kAbsent) child->line.reset();
    return child;
  }
  if (parent.kind == Kind::kScalar) {
    throw BadInput(fmt::format("{}: the single value {} has no part '{}'; set it as a whole", place,
                               shown(parent.text), shown(part)));
  }
  const size_t size = parent.children.size();
  if (!index || *index > size) {
    throw BadInput(fmt::format(
        "{}: got '{}' in a list of {}; expected an index from 0 to {}, the last to add an item",
        place, shown(part), size, size));
  }
  if (*index == size) parent.children.emplace_back();
  return std::next(parent.children.begin(), static_cast<std::ptrdiff_t>(*index));
}

}  // namespace

void apply_override(YamlNode& root, std::string_view assignment) {
  const size_t equals = assignment.find('=');
  const std::string_view path = assignment.substr(0, equals);
  const std::vector<std::string_view> parts = split_at_dots(path);
  if (equals == std::string_view::npos || parts.size() > kMaxNesting ||
      std::ranges::any_of(parts, &std::string_view::empty)) {
    throw BadInput(fmt::format("--set: got '{}'; expected dotted.key=value, as in comms.loss=0.5",
                               shown(assignment)));
  }

  const std::string place = "--set: " + shown(path);
  YamlNode value = parse_yaml(std::string(assignment.substr(equals + 1)), {place, false});
  if (value.kind == Kind::kAbsent) {
    throw BadInput(place + ": got nothing; expected a value, or null to remove the key");
  }

  YamlNode* parent = &root;
  for (size_t i = 0; i + 1 < parts.size(); ++i) parent = &*step_into(*parent, parts[i], place);
  const auto node = step_into(*parent, parts.back(), place);
  if (value.has_value()) {
    node->assign(std::move(value));
    node->line.reset();
  } else if (node->kind != Kind::kAbsent || parent->kind == Kind::kList) {
    // A key that was not there stays as absent, so that a misspelt one is still refused.
    parent->children.erase(node);
  }
}

}  // namespace ergoswarm
