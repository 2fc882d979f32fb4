#include "ergoswarm/mission/load/yaml/yaml_tree.h"

#include <algorithm>

namespace ergoswarm {
namespace {

using Kind = YamlNode::Kind;

std::string in_quotes(std::string_view text) {
  std::string quoted = "\"";
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') quoted += '\\';
    quoted += byte;
  }
  return quoted + '"';
}

bool fits_one_line(const YamlNode& node) {
  if (node.kind == Kind::kMap) return std::ranges::none_of(node.children, &YamlNode::has_value);
  return std::ranges::all_of(node.children,
                             [](const YamlNode& item) { return item.kind == Kind::kScalar; });
}

// The first line goes on from where the caller stopped; the others start with `indent`.
std::string to_block_yaml(const YamlNode& node, const std::string& indent) {
  if (fits_one_line(node)) return to_flow_yaml(node) + '\n';
  const std::string deeper = indent + "  ";
  std::string text;
  for (const YamlNode& child : node.children) {
    if (!child.has_value()) continue;
    if (!text.empty()) text += indent;
    if (node.kind == Kind::kList) {
      text += "- ";
    } else {
      text += child.key + (fits_one_line(child) ? ": " : ":\n" + deeper);
    }
    text += to_block_yaml(child, deeper);
  }
  return text;
}

}  // namespace

std::list<YamlNode>::iterator YamlNode::entry(std::string_view name) {
  kind = Kind::kMap;
  const auto found = std::ranges::find(children, name, &YamlNode::key);
  if (found != children.end()) return found;
  return children.insert(found, {.key = std::string(name), .line = line});
}

void YamlNode::assign(YamlNode value) {
  kind = value.kind;
  text = std::move(value.text);
  children = std::move(value.children);
  quoted = value.quoted;
}

std::string to_yaml(const YamlNode& map) { return to_block_yaml(map, ""); }

std::string to_flow_yaml(const YamlNode& node) {
  if (!node.has_value()) return "null";
  if (node.kind == Kind::kScalar) return node.quoted ? in_quotes(node.text) : node.text;
  const bool is_map = node.kind == Kind::kMap;
  std::string text;
  for (const YamlNode& child : node.children) {
    if (is_map && !child.has_value()) continue;
    if (!text.empty()) text += ", ";
    if (is_map) text += child.key + ": ";
    text += to_flow_yaml(child);
  }
  return is_map ? '{' + text + '}' : '[' + text + ']';
}

}  // namespace ergoswarm
