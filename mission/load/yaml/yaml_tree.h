#pragma once

#include <list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace ergoswarm {

/// A YAML value with its aliases and merge keys expanded, so changing one part changes no other.
struct YamlNode {
  /// kAbsent holds the place of a key that was not written; kNull is one written with no value.
  enum class Kind { kAbsent, kNull, kScalar, kList, kMap };

  Kind kind = Kind::kAbsent;
  /// Its key, if it is in a map.
  std::string key;
  std::string text;
  /// A list keeps references to its elements valid as it grows.
  std::list<YamlNode> children;
  /// From 1. Values from the command line have none.
  std::optional<int> line;
  /// Whether to write it in quotes, so that no reader takes a name for a number or for null.
  bool quoted = false;
  /// Whether the loader has asked for its key.
  bool known = false;

  static YamlNode scalar(std::string text) {
    return {.kind = Kind::kScalar, .text = std::move(text)};
  }

  /// Whether it is neither absent nor null.
  [[nodiscard]] bool has_value() const { return kind != Kind::kAbsent && kind != Kind::kNull; }

  /// Where a map holds `name`, after adding it as absent if it did not.
  std::list<YamlNode>::iterator entry(std::string_view name);

  /// Takes another node's value, but keeps its own key and line.
  void assign(YamlNode value);
};

/// Where YAML text came from.
struct YamlSource {
  /// A file's name, or the option that gave the text.
  std::string name;
  bool has_lines = true;
};

/// One document of UTF-8 text; absent if there is none. Throws BadInput if it is malformed, repeats
/// a key or is beyond the limits.
[[nodiscard]] YamlNode parse_yaml(std::string text, const YamlSource& source);

/// A map as a document, without the keys that have no value.
[[nodiscard]] std::string to_yaml(const YamlNode& map);

/// Any value on one line.
[[nodiscard]] std::string to_flow_yaml(const YamlNode& node);

}  // namespace ergoswarm
