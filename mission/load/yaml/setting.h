#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ergoswarm/mission/load/limits.h"
#include "ergoswarm/mission/load/yaml/yaml_tree.h"
#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {

/// One place in a mission's YAML, whether or not the user wrote it. Each reader throws BadInput
/// with the file, the line and the dotted key. Defaults are written into the tree as they are
/// taken, so a tree that has been read is the resolved mission.
class Setting {
 public:
  /// The whole mission. Both arguments must outlive every Setting in it.
  Setting(YamlNode& root, std::string_view file) : node_(&root), file_(file) {}

  [[nodiscard]] bool given() const { return node_->has_value(); }
  /// Given, or named with no value.
  [[nodiscard]] bool written() const { return node_->kind != YamlNode::Kind::kAbsent; }
  [[nodiscard]] bool is_list() const { return node_->kind == YamlNode::Kind::kList; }
  [[nodiscard]] bool is_map() const { return node_->kind == YamlNode::Kind::kMap; }
  [[nodiscard]] bool is_number() const;
  [[nodiscard]] bool is(std::string_view word) const { return node_->text == word; }

  [[nodiscard]] Setting key(std::string_view name) const;

  /// The rest of a map's keys. Any other is refused here, before its values are read, so that a
  /// misspelt key is reported as such and not by what follows from its absence.
  template <class... Names>
  [[nodiscard]] std::array<Setting, sizeof...(Names)> keys(const Names&... names) const {
    std::array<Setting, sizeof...(Names)> settings{key(names)...};
    refuse_other_keys();
    return settings;
  }
  void refuse_other_keys() const;

  /// A map whose keys are the user's own, and which may be left out. `example` shows its form.
  [[nodiscard]] std::vector<std::pair<std::string, Setting>> entries(
      std::string_view example) const;

  /// Refuses this map unless exactly one of these keys is written.
  void require_one_of(std::initializer_list<Setting> options) const;

  /// A list of `least` to `most` items. `noun` says what they are, in the plural.
  [[nodiscard]] std::vector<Setting> items(std::string_view noun, size_t least, size_t most) const;
  /// A list that may be empty or left out.
  [[nodiscard]] std::vector<Setting> optional_items(std::string_view noun, size_t most) const;

  /// This setting, holding `fallback` unless it was given.
  [[nodiscard]] Setting or_default(YamlNode fallback) const;
  [[nodiscard]] Setting or_default(std::string_view fallback) const;
  [[nodiscard]] Setting or_default(double fallback) const;

  /// Changes what the resolved mission says here.
  void resolve_to(YamlNode value) const { node_->assign(std::move(value)); }

  [[nodiscard]] double number(const Quantity& quantity) const;
  [[nodiscard]] std::uint64_t whole_number(std::uint64_t least, std::uint64_t most) const;
  /// In one dimension a bare number will do.
  [[nodiscard]] std::vector<double> point(int dimensions) const;
  /// The items of a list with one for each axis, or else this setting for each.
  [[nodiscard]] std::vector<Setting> per_axis(int dimensions) const;
  [[nodiscard]] std::string name() const;
  /// Any single value, as it was written.
  [[nodiscard]] std::string text() const;
  /// The same, with spaces for its line ends.
  [[nodiscard]] std::string one_line() const;
  [[nodiscard]] bool flag() const;
  /// An existing file, relative to the mission's own. The resolved mission has its full path.
  [[nodiscard]] std::filesystem::path file() const;

  /// Which of `words` it is. `expected` describes them all.
  [[nodiscard]] size_t index_in(std::span<const std::string_view> words,
                                std::string_view expected) const;

  /// The row of a table that it names. The default is the first.
  template <class Row>
  [[nodiscard]] const Row& choice(std::span<const Row> table) const {
    std::vector<std::string_view> names;
    for (const Row& row : table) names.push_back(row.name);
    return table[choose(names)];
  }

  /// "file:line: key: got ...; expected `expected`"
  [[noreturn]] void refuse(std::string_view expected) const;
  /// "file:line: key: `problem`"
  [[noreturn]] void fail(std::string_view problem) const;

  /// What `read` returns. If it throws BadInput with only a cause, this fails with that cause,
  /// after `subject` if there is one. `read` must not use a Setting.
  template <class Read>
  auto blame(const Read& read, const std::string& subject = {}) const {
    try {
      return read();
    } catch (const BadInput& error) {
      fail(subject + (subject.empty() ? "" : ": ") + error.what());
    }
  }

 private:
  [[nodiscard]] Setting child(YamlNode& node, std::string_view label) const;
  [[nodiscard]] size_t choose(std::span<const std::string_view> names) const;

  YamlNode* node_;
  std::string_view file_;
  std::string path_;
};

}  // namespace ergoswarm
