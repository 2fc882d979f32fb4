#include "ergoswarm/report/html/page.h"

#include <map>
#include <stdexcept>

#include <fmt/core.h>

#include "ergoswarm/report/html/base64.h"
#include "ergoswarm/report/html/markup.h"

namespace ergoswarm {

using Files = std::map<std::string_view, std::string_view>;

namespace {

// No string in it can then end the script element.
std::string without_tags(std::string_view json) {
  std::string result;
  for (const char letter : json) result += letter == '<' ? "\\u003c" : std::string_view(&letter, 1);
  return result;
}

std::string import_map(const Files& files) {
  std::string entries;
  for (const auto& [name, source] : files) {
    if (!name.ends_with(".js")) continue;
    entries += fmt::format(R"({}"ergoswarm/{}":"data:text/javascript;base64,{}")",
                           entries.empty() ? "" : ",", name, base64(source));
  }
  return R"({"imports":{)" + entries + "}}";
}

// In one pass, so that a value which looks like a {{placeholder}} stays as it is.
std::string filled(std::string_view shell, const std::map<std::string_view, std::string>& values) {
  std::string page;
  for (size_t open = shell.find("{{"); open != std::string_view::npos; open = shell.find("{{")) {
    const size_t close = shell.find("}}", open);
    page += shell.substr(0, open);
    page += values.at(shell.substr(open + 2, close - open - 2));
    shell.remove_prefix(close + 2);
  }
  return page += shell;
}

}  // namespace

std::string render_page(std::string_view title, std::string_view entry_module,
                        std::string_view data_json) {
  const Files files = page_files();
  if (!files.contains(entry_module)) {
    throw std::invalid_argument(fmt::format("there is no page module '{}'", entry_module));
  }
  return filled(files.at("shell.html"), {{"title", markup_text(title)},
                                         {"style", std::string(files.at("style.css"))},
                                         {"imports", import_map(files)},
                                         {"data", without_tags(data_json)},
                                         {"entry", fmt::format("ergoswarm/{}", entry_module)}});
}

}  // namespace ergoswarm
