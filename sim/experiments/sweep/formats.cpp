#include "ergoswarm/sim/experiments/sweep/formats.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <system_error>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/proto/mission.pb.h"
#include "ergoswarm/report/files/csv.h"
#include "ergoswarm/report/html/page.h"
#include "ergoswarm/report/text/text_table.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

constexpr int kVersion = v1::FORMAT_VERSION;

// Not an object if the file is missing or damaged.
Json read_json(const fs::path& file) {
  std::error_code ignored;
  if (!fs::is_regular_file(file, ignored)) return {};
  return Json::parse(std::ifstream(file), nullptr, /*allow_exceptions=*/false);
}

// JavaScript and jq would round it as a number.
std::string id_text(const SweepPlan& plan) { return fmt::format("{:016x}", plan.id); }

Json keys_json(const SweepPlan& plan) {
  Json keys = Json::array();
  for (const auto& [key, values] : plan.variations) {
    keys.push_back({{"key", key}, {"values", values}});
  }
  return keys;
}

SweepPlan to_plan(const Json& json) {
  SweepPlan plan{.name = json.at("name"),
                 .first_seed = json.at("first_seed"),
                 .seeds = json.at("seeds"),
                 .program_version = json.at("program_version"),
                 .id = std::stoull(json.at("id").get<std::string>(), nullptr, 16)};
  for (const Json& key : json.at("keys")) {
    plan.variations.push_back({key.at("key"), key.at("values")});
  }
  plan.check();
  return plan;
}

// A negative number would otherwise be marked as text.
std::string csv_value(const std::string& text) {
  double number = 0;
  const char* last = text.data() + text.size();
  const bool is_number = std::from_chars(text.data(), last, number).ptr == last;
  return is_number && std::isfinite(number) ? text : csv_field(text);
}

// Quantiles interpolate linearly, as NumPy's and R's do by default.
Json spread_json(std::vector<double> values) {
  if (values.empty()) return {};
  std::ranges::sort(values);
  const auto quantile = [&](double share) {
    const double place = share * static_cast<double>(values.size() - 1);
    const double below = std::floor(place);
    return std::lerp(values[below], values[std::ceil(place)], place - below);
  };
  return {{"min", values.front()},
          {"q1", quantile(0.25)},
          {"median", quantile(0.5)},
          {"q3", quantile(0.75)},
          {"max", values.back()}};
}

Json cell_json(const SweepPlan& plan, const SweepResults& results, size_t combination) {
  const auto first = results.lower_bound(combination * plan.seeds);
  const auto last = results.lower_bound((combination + 1) * plan.seeds);
  Json figures;
  for (size_t i = 0; i < kFigures.size(); ++i) {
    std::vector<double> values;
    for (auto run = first; run != last; ++run) {
      if (const std::optional<double> value = run->second.figures[i]) values.push_back(*value);
    }
    figures[kFigures[i].id] = spread_json(std::move(values));
  }
  return {{"values", plan.values(combination)},
          {"runs", std::distance(first, last)},
          {"figures", std::move(figures)}};
}

// Places in kFigures.
std::vector<size_t> shown_figures(const SweepResults& results) {
  std::vector<size_t> shown;
  for (size_t i = 0; i < kFigures.size(); ++i) {
    const auto has_it = [i](const auto& run) { return run.second.figures[i].has_value(); };
    if (!kFigures[i].is_rare || std::ranges::any_of(results, has_it)) shown.push_back(i);
  }
  return shown;
}

}  // namespace

std::string plan_json(const SweepPlan& plan) {
  const Json json = {{"format_version", kVersion}, {"program_version", plan.program_version},
                     {"id", id_text(plan)},        {"name", plan.name},
                     {"keys", keys_json(plan)},    {"first_seed", plan.first_seed},
                     {"seeds", plan.seeds}};
  return json.dump(2) + '\n';
}

SweepPlan read_plan(const fs::path& file) {
  if (std::error_code error; !fs::is_regular_file(file, error)) {
    throw BadInput(fmt::format("{}: {}; expected the file that `sweep` leaves", file.string(),
                               error ? error.message() : "not a file"));
  }
  const Json json = read_json(file);
  int version = 0;
  try {
    version = json.at("format_version");
    if (version == kVersion) return to_plan(json);
  } catch (const std::exception&) {
    version = 0;
  }
  if (version > kVersion) {
    throw BadInput(fmt::format(
        "{}: the sweep is of version {} and this program reads up to {}; use a later ergoswarm",
        file.string(), version, kVersion));
  }
  throw BadInput(file.string() +
                 ": is damaged or unreadable; expected the file that `sweep` leaves");
}

std::string result_json(const SweepPlan& plan, size_t run, const RunResult& result) {
  Json json = {{"format_version", kVersion},
               {"sweep", id_text(plan)},
               {"run", run},
               {"settings", plan.settings(plan.combination_of(run))},
               {"seed", plan.seed_of(run)},
               {"simd_target", result.simd_target}};
  for (size_t i = 0; i < kFigures.size(); ++i) {
    const std::optional<double> value = result.figures[i];
    json[kFigures[i].id] = value ? Json(*value) : Json();
  }
  return json.dump(2) + '\n';
}

std::optional<RunResult> read_result(const fs::path& file, const SweepPlan& plan, size_t run) {
  const Json json = read_json(file);
  if (!json.is_object()) return std::nullopt;
  try {
    if (json.at("format_version") != kVersion || json.at("sweep") != id_text(plan) ||
        json.at("run") != run) {
      return std::nullopt;
    }
    RunResult result{.simd_target = json.at("simd_target")};
    for (size_t i = 0; i < kFigures.size(); ++i) {
      // Results from before there were batteries are still good.
      if (kFigures[i].is_rare && !json.contains(kFigures[i].id)) continue;
      const Json& value = json.at(kFigures[i].id);
      if (!value.is_null()) result.figures[i] = value.get<double>();
    }
    return result;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

std::string sweep_csv(const SweepPlan& plan, const SweepResults& results) {
  std::string csv;
  for (const Variation& variation : plan.variations) csv += csv_field(variation.key) + ',';
  csv += "seed";
  const std::vector<size_t> shown = shown_figures(results);
  for (const size_t i : shown) csv += fmt::format(",{}", kFigures[i].id);
  csv += '\n';

  for (const auto& [run, result] : results) {
    for (const std::string& value : plan.values(plan.combination_of(run))) {
      csv += csv_value(value) + ',';
    }
    csv += std::to_string(plan.seed_of(run));
    for (const size_t i : shown) {
      const std::optional<double>& value = result.figures[i];
      csv += value ? fmt::format(",{}", *value) : ",";
    }
    csv += '\n';
  }
  return csv;
}

std::string search_medians(const SweepPlan& plan, const SweepResults& results) {
  constexpr size_t kMostRows = 40;
  std::vector<size_t> columns = shown_figures(results);
  std::erase_if(columns, [](size_t i) { return i >= kSearchFigures; });
  if (columns.empty() || plan.combinations() > kMostRows) return "";

  std::vector<std::vector<std::string>> rows(1);
  for (const Variation& variation : plan.variations) rows[0].push_back(variation.key);
  for (const size_t i : columns) rows[0].emplace_back(kFigures[i].id);
  for (size_t combination = 0; combination < plan.combinations(); ++combination) {
    const Json figures = cell_json(plan, results, combination).at("figures");
    std::vector<std::string>& row = rows.emplace_back();
    for (const std::string& value : plan.values(combination)) row.push_back(shown(value));
    for (const size_t i : columns) {
      const Json& spread = figures.at(kFigures[i].id);
      row.push_back(spread.is_null() ? "-"
                                     : fmt::format("{:.5g}", spread.at("median").get<double>()));
    }
  }
  return fmt::format("Medians over the seeds:\n{}\n", text_table(rows));
}

std::string sweep_page(const SweepPlan& plan, const SweepResults& results) {
  Json data = {{"name", plan.name},
               {"seeds", plan.seeds},
               {"runs_done", results.size()},
               {"runs_planned", plan.runs()},
               {"keys", keys_json(plan)}};
  for (const size_t i : shown_figures(results)) {
    const Figure& figure = kFigures[i];
    data["figures"].push_back(
        {{"id", figure.id}, {"label", figure.label}, {"log", figure.log_scale}});
  }
  for (size_t combination = 0; combination < plan.combinations(); ++combination) {
    data["cells"].push_back(cell_json(plan, results, combination));
  }
  return render_page(plan.name, "sweep_report.js", data.dump());
}

}  // namespace ergoswarm
