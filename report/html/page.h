#pragma once

#include <map>
#include <string>
#include <string_view>

namespace ergoswarm {

/// The contents of page/ by name, built in by CMake.
std::map<std::string_view, std::string_view> page_files();

/// One HTML file that needs no other. `entry_module` is "run_report.js", "sweep_report.js" or
/// "preview.js", and page/data.d.ts describes the JSON that each expects.
[[nodiscard]] std::string render_page(std::string_view title, std::string_view entry_module,
                                      std::string_view data_json);

}  // namespace ergoswarm
