#include <algorithm>
#include <map>
#include <sstream>
#include <vector>

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include "ergoswarm/mission/load/limits.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/load/yaml/yaml_tree.h"
#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

using Kind = YamlNode::Kind;

[[noreturn]] void fail(const YamlSource& source, std::optional<int> line,
                       std::string_view problem) {
  if (!source.has_lines || !line) throw BadInput(fmt::format("{}: {}", source.name, problem));
  throw BadInput(fmt::format("{}:{}: {}", source.name, *line, problem));
}

std::string too_deep() {
  return fmt::format("nested too deeply; expected at most {} levels", kMaxNesting);
}

std::string too_many_values() {
  return fmt::format("too many values; expected at most {}", kMaxValues);
}

// yaml-cpp scans a whole bracketed value into memory before it reports any of it, and takes some
// control characters for the end of the file. This refuses both cases first. It also counts what
// is in comments and quotes, so it leaves the exact limits to TreeBuilder.
void screen(std::string_view text, const YamlSource& source) {
  int line = 1;
  size_t depth = 0;
  size_t values = 0;
  for (const unsigned char byte : text) {
    if (byte == '\n') ++line;
    if (byte < ' ' && byte != '\n' && byte != '\t') {
      fail(source, line,
           fmt::format("got the control character 0x{:02X}; expected YAML text in UTF-8 or UTF-16",
                       byte));
    }
    const bool opens = byte == '[' || byte == '{';
    if (opens && ++depth > 32 * kMaxNesting) fail(source, line, too_deep());
    if ((byte == ']' || byte == '}') && depth > 0) --depth;
    if ((opens || byte == ',') && ++values > kMaxValues) fail(source, line, too_many_values());
  }
}

// The usual causes of a syntax error, first those that cannot be seen in an editor.
std::string_view likely_fix(std::string_view text) {
  if (text.find("\u00A0") != std::string_view::npos) {
    return "the text has no-break spaces, and YAML needs plain ones";
  }
  if (text.find("\n\t") != std::string_view::npos) return "indent with spaces, not tabs";
  return "check the brackets, the quotes and the indentation";
}

// Builds the tree from the parser's events, so that limits apply before memory is spent.
class TreeBuilder : public YAML::EventHandler {
 public:
  explicit TreeBuilder(const YamlSource& source) : source_(source) {}

  YamlNode finish() && {
    settle_keys(root_, "");
    return std::move(root_);
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (root_.kind != Kind::kAbsent) refuse(mark, "a second YAML document starts; expected one");
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    anchors_[anchor] = &add(mark, {.kind = Kind::kNull});
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    check_tag(mark, tag);
    if (awaits_key()) {
      keyed_ = &open_.back().node->children.emplace_back(YamlNode{.key = text, .line = line(mark)});
    } else {
      anchors_[anchor] = &add(mark, YamlNode::scalar(text));
    }
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      refuse(mark, "an alias refers to a key or to a value that it is part of");
    }
    count_aliased(mark, *found->second, open_.size());
    add(mark, *found->second);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(mark, tag, anchor, Kind::kList);
  }
  void OnSequenceEnd() override { close(); }

  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(mark, tag, anchor, Kind::kMap);
  }
  void OnMapEnd() override { close(); }

 private:
  struct Collection {
    YamlNode* node;
    YAML::anchor_t anchor;
  };

  [[nodiscard]] std::optional<int> line(const YAML::Mark& mark) const {
    return source_.has_lines ? std::optional(mark.line + 1) : std::nullopt;
  }

  [[noreturn]] void refuse(const YAML::Mark& mark, std::string_view problem) const {
    fail(source_, line(mark), problem);
  }

  [[nodiscard]] bool awaits_key() const {
    return !open_.empty() && open_.back().node->kind == Kind::kMap && keyed_ == nullptr;
  }

  void check_tag(const YAML::Mark& mark, const std::string& tag) const {
    if (tag.size() > 1 && !tag.starts_with("tag:yaml.org,2002:")) {
      refuse(mark, fmt::format("got the tag {}; expected a plain value", shown(tag)));
    }
  }

  YamlNode& add(const YAML::Mark& mark, YamlNode value) {
    if (awaits_key())
      refuse(mark, "not valid YAML; expected `key: value`, with every bracket closed");
    if (++values_ > kMaxValues) refuse(mark, too_many_values());
    YamlNode* node = std::exchange(keyed_, nullptr);
    if (node == nullptr) {
      node = open_.empty() ? &root_ : &open_.back().node->children.emplace_back();
      node->line = line(mark);
    }
    node->assign(std::move(value));
    return *node;
  }

  void open(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor, Kind kind) {
    check_tag(mark, tag);
    if (open_.size() == kMaxNesting) refuse(mark, too_deep());
    open_.push_back({&add(mark, {.kind = kind}), anchor});
  }

  // An anchor counts only from here on, which rules out cycles.
  void close() {
    anchors_[open_.back().anchor] = open_.back().node;
    open_.pop_back();
  }

  void count_aliased(const YAML::Mark& mark, const YamlNode& node, size_t depth) {
    if (depth > kMaxNesting) refuse(mark, too_deep());
    aliased_bytes_ += node.key.size() + node.text.size();
    if (++aliased_values_ > kMaxAliasedValues || aliased_bytes_ > kMaxFileBytes) {
      refuse(mark, fmt::format("aliases stand for too much; expected at most {} values and {} MB",
                               kMaxAliasedValues, kMaxFileBytes >> 20));
    }
    for (const YamlNode& child : node.children) count_aliased(mark, child, depth + 1);
  }

  // Refuses repeated keys, and replaces each `<<` by the keys that it brings and the map lacks.
  void settle_keys(YamlNode& node, const std::string& prefix) const {
    std::map<std::string_view, const YamlNode*> seen;
    size_t index = 0;
    for (YamlNode& child : node.children) {
      const bool in_map = node.kind == Kind::kMap;
      const std::string path = prefix + (in_map ? shown(child.key) : std::to_string(index++));
      if (in_map && !seen.emplace(child.key, &child).second) {
        fail(source_, child.line, path + ": duplicate key; expected each key once");
      }
      if (!child.children.empty()) settle_keys(child, path + '.');
    }

    const auto merge = std::ranges::find(node.children, "<<", &YamlNode::key);
    if (merge == node.children.end()) return;
    const auto take_keys = [&](const YamlNode& map) {
      if (map.kind != Kind::kMap) {
        fail(source_, merge->line, prefix + "<<: expected a map to merge, or a list of maps");
      }
      for (const YamlNode& child : map.children) {
        if (seen.emplace(child.key, &child).second) node.children.push_back(child);
      }
    };
    if (merge->kind == Kind::kList) {
      std::ranges::for_each(merge->children, take_keys);
    } else {
      take_keys(*merge);
    }
    node.children.erase(merge);
  }

  const YamlSource& source_;
  YamlNode root_;
  std::vector<Collection> open_;
  // The entry whose key has been read, and whose value comes next.
  YamlNode* keyed_ = nullptr;
  std::map<YAML::anchor_t, const YamlNode*> anchors_;
  size_t values_ = 0;
  size_t aliased_values_ = 0;
  size_t aliased_bytes_ = 0;
};

}  // namespace

YamlNode parse_yaml(std::string text, const YamlSource& source) {
  // YAML counts a lone CR as a line end, but yaml-cpp does not.
  std::ranges::replace(text, '\r', '\n');
  screen(text, source);

  // yaml-cpp lets an unclosed quote swallow the rest of the text, but not an end marker.
  if (text.find_first_of("\"'") != std::string::npos) text += "\n...\n";

  std::istringstream stream(text);
  TreeBuilder builder(source);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    if (error.msg == YAML::ErrorMsg::DOC_IN_SCALAR) {
      fail(source, std::nullopt, "not valid YAML; a quote is never closed");
    }
    fail(source, error.mark.is_null() ? std::nullopt : std::optional(error.mark.line + 1),
         fmt::format("not valid YAML ({}); {}", shown(error.msg), likely_fix(text)));
  }
  return std::move(builder).finish();
}

}  // namespace ergoswarm
