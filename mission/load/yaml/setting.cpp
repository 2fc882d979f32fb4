#include "ergoswarm/mission/load/yaml/setting.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

using Kind = YamlNode::Kind;

template <class Number>
std::optional<Number> parse(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number number{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end() ? std::optional(number) : std::nullopt;
}

std::string suggestion(std::string_view word, std::span<const std::string_view> known) {
  const auto meant = nearest(word, known);
  return meant ? fmt::format(" (did you mean {}?)", *meant) : "";
}

}  // namespace

Setting Setting::child(YamlNode& node, std::string_view label) const {
  Setting setting(node, file_);
  setting.path_ = path_.empty() ? shown(label) : path_ + '.' + shown(label);
  return setting;
}

bool Setting::is_number() const { return parse<double>(node_->text).has_value(); }

Setting Setting::key(std::string_view name) const {
  if (given() && node_->kind != Kind::kMap) refuse(fmt::format("a map, as in {{{}: ...}}", name));
  const auto entry = node_->entry(name);
  entry->known = true;
  // The resolved mission then has its keys in the order in which they are declared.
  node_->children.splice(node_->children.end(), node_->children, entry);
  return child(*entry, name);
}

void Setting::refuse_other_keys() const {
  if (given() && node_->kind != Kind::kMap) refuse("{}");
  node_->kind = Kind::kMap;
  std::vector<std::string_view> known;
  for (const YamlNode& entry : node_->children) {
    if (entry.known) known.emplace_back(entry.key);
  }
  for (YamlNode& entry : node_->children) {
    if (entry.known) continue;
    const Setting other = child(entry, entry.key);
    if (const size_t colon = entry.key.find(':');
        colon != std::string::npos && std::ranges::count(known, entry.key.substr(0, colon)) > 0)
      other.fail("unknown key; expected a space after the colon");
    other.fail(fmt::format("unknown key{}; expected {}", suggestion(entry.key, known),
                           known.empty() ? "none here" : alternatives(known)));
  }
}

std::vector<std::pair<std::string, Setting>> Setting::entries(std::string_view example) const {
  if (given() && !is_map()) refuse(fmt::format("a map, as in {}", example));
  std::vector<std::pair<std::string, Setting>> settings;
  for (YamlNode& entry : node_->children) {
    if (!is_printable(entry.key)) refuse("keys in UTF-8 with no control characters");
    settings.emplace_back(entry.key, child(entry, entry.key));
    // Keys are written as they stand, and these may hold anything.
    entry.key = to_flow_yaml({.kind = Kind::kScalar, .text = entry.key, .quoted = true});
  }
  return settings;
}

void Setting::require_one_of(std::initializer_list<Setting> options) const {
  std::vector<std::string_view> all;
  std::vector<std::string_view> found;
  for (const Setting& option : options) {
    all.emplace_back(option.node_->key);
    if (option.written()) found.push_back(all.back());
  }
  if (found.empty()) fail(fmt::format("incomplete; expected one of {}", alternatives(all)));
  if (found.size() > 1) {
    fail(fmt::format("got {}; expected only one of {}", fmt::join(found, " and "),
                     alternatives(all)));
  }
}

std::vector<Setting> Setting::items(std::string_view noun, size_t least, size_t most) const {
  const size_t size = node_->children.size();
  if (!is_list() || size < least || size > most) {
    if (least == most) refuse(fmt::format("a list of {} {}", least, noun));
    if (!is_list()) refuse(fmt::format("a list of {}", noun));
    refuse(fmt::format("a list of {} to {} {}", least, most, noun));
  }
  std::vector<Setting> settings;
  settings.reserve(size);
  for (YamlNode& item : node_->children) {
    settings.push_back(child(item, std::to_string(settings.size())));
  }
  return settings;
}

std::vector<Setting> Setting::optional_items(std::string_view noun, size_t most) const {
  return or_default(YamlNode{.kind = Kind::kList}).items(noun, 0, most);
}

Setting Setting::or_default(YamlNode fallback) const {
  if (!given()) resolve_to(std::move(fallback));
  return *this;
}

Setting Setting::or_default(std::string_view fallback) const {
  return or_default(YamlNode::scalar(std::string(fallback)));
}

Setting Setting::or_default(double fallback) const { return or_default(fmt::to_string(fallback)); }

double Setting::number(const Quantity& quantity) const {
  const std::optional<double> value = parse<double>(node_->text);
  if (value && *value >= quantity.least && *value <= quantity.most) return *value;
  if (quantity.least > 0 && !(value && *value > 0)) {
    refuse(fmt::format("a positive {}", quantity.noun));
  }
  refuse(fmt::format("a {} from {} to {}", quantity.noun, quantity.least, quantity.most));
}

std::uint64_t Setting::whole_number(std::uint64_t least, std::uint64_t most) const {
  std::optional<std::uint64_t> value = parse<std::uint64_t>(node_->text);
  // Programs that write YAML often spell 8 as 8.0.
  constexpr double kLargestExact = 0x1p53;
  const std::optional<double> real = parse<double>(node_->text);
  if (!value && real && *real >= 0 && *real < kLargestExact && *real == std::floor(*real)) {
    value = static_cast<std::uint64_t>(*real);
  }
  if (!value || *value < least || *value > most) {
    refuse(fmt::format("a whole number from {} to {}", least, most));
  }
  return *value;
}

std::vector<double> Setting::point(int dimensions) const {
  if (dimensions == 1 && !is_list()) return {number(kCoordinate)};
  std::vector<double> coordinates;
  for (const Setting& axis :
       items(dimensions == 1 ? "coordinate" : "coordinates", dimensions, dimensions)) {
    coordinates.push_back(axis.number(kCoordinate));
  }
  return coordinates;
}

std::vector<Setting> Setting::per_axis(int dimensions) const {
  if (!is_list()) return std::vector<Setting>(dimensions, *this);
  if (std::ssize(node_->children) != dimensions) {
    refuse(fmt::format("a number, or a list of {} with one for each axis", dimensions));
  }
  return items("numbers", dimensions, dimensions);
}

std::string Setting::name() const {
  const std::string& text = node_->text;
  if (text.find_first_not_of(' ') == std::string::npos || text.size() > kMaxNameBytes) {
    refuse(fmt::format("a name of 1 to {} bytes", kMaxNameBytes));
  }
  if (!is_printable(text)) refuse("a name in UTF-8 with no control characters");
  node_->quoted = true;
  return text;
}

std::string Setting::text() const {
  if (node_->kind != Kind::kScalar) refuse("a single value");
  node_->quoted = true;
  return node_->text;
}

std::string Setting::one_line() const {
  std::ranges::replace(node_->text, '\n', ' ');
  return text();
}

bool Setting::flag() const {
  if (is("true") || is("True") || is("TRUE")) return true;
  if (is("false") || is("False") || is("FALSE")) return false;
  refuse("true or false");
}

std::filesystem::path Setting::file() const {
  namespace fs = std::filesystem;
  if (node_->text.empty() || node_->text.find('\0') != std::string::npos) refuse("a file's path");
  const fs::path path = fs::absolute(fs::path(file_).parent_path() / node_->text);
  std::error_code error;
  const fs::path folder = fs::canonical(path.parent_path(), error);
  if (error || !fs::is_regular_file(path, error)) {
    fail(fmt::format("there is no file {}; expected a path, relative to the mission's folder",
                     path.lexically_normal().string()));
  }
  node_->text = (folder / path.filename()).string();
  return text();
}

size_t Setting::index_in(std::span<const std::string_view> words, std::string_view expected) const {
  const std::string& word = node_->text;
  if (word.empty()) refuse(expected);
  const auto found = std::ranges::find(words, word);
  if (found != words.end()) {
    node_->quoted = true;
    return found - words.begin();
  }
  fail(fmt::format("got {}{}; expected {}", shown(word), suggestion(word, words), expected));
}

size_t Setting::choose(std::span<const std::string_view> names) const {
  return or_default(names.front()).index_in(names, alternatives(names));
}

void Setting::refuse(std::string_view expected) const {
  if (!written()) fail(fmt::format("missing; expected {}", expected));
  const std::string value = given() ? shown(to_flow_yaml(*node_)) : "";
  fail(fmt::format("got {}; expected {}", value.empty() ? "nothing" : value, expected));
}

void Setting::fail(std::string_view problem) const {
  const std::string place = node_->line ? fmt::format("{}:{}", file_, *node_->line) : "--set";
  throw BadInput(fmt::format("{}: {}{}{}", place, path_, path_.empty() ? "" : ": ", problem));
}

}  // namespace ergoswarm
