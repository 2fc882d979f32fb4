#include <nlohmann/json.hpp>

#include "ergoswarm/deploy/operator/swarm_status.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/report/json/search_json.h"
#include "ergoswarm/report/json/vehicle_json.h"

namespace ergoswarm {
namespace {

using StatusJson = nlohmann::ordered_json;

StatusJson number_if(bool is_known, double number) {
  return is_known ? StatusJson(number) : StatusJson();
}

void add_report(const SwarmStatus& status, const v1::Report& report, StatusJson& agent) {
  const v1::Telemetry& row = report.telemetry();
  agent["mode"] = report.has_started() ? mode_name(row.mode()) : "waiting";
  agent["time_s"] = row.time_s();
  agent["position"] = has_position(row) ? StatusJson(row.position()) : StatusJson();
  agent["battery"] = number_if(row.has_battery(), row.battery());
  agent["station"] = row.has_station() ? StatusJson(row.station()) : StatusJson();
  agent["vehicle"] = vehicle_json(row);
  agent["advice_version"] = row.advice_version();
  agent["messages_heard"] = row.status().messages_heard();
  agent["messages_lost"] = row.status().messages_lost();
  agent["messages_unsent"] = report.messages_unsent();
  agent["messages_rejected"] = row.status().messages_rejected();
  agent["missed_ticks"] = row.status().missed_ticks();
  for (int other = 0; const v1::Report::Link& link : report.links()) {
    agent["links"].push_back(
        {{"name", status.agents.at(other++).name},
         {"connected", link.processes() > 0},
         {"age_s", number_if(link.has_age_s(), link.age_s())},
         {"record_age_s", number_if(link.has_record_age_s(), link.record_age_s())},
         {"covered_s", link.covered_s()}});
  }
}

StatusJson order_list(const std::vector<OrderStatus>& orders) {
  StatusJson list = StatusJson::array();
  for (const OrderStatus& order : orders) {
    list.push_back({{"version", order.version},
                    {"command", order.text},
                    {"held_by", order.holders},
                    {"not_held_by", order.lacking}});
  }
  return list;
}

std::string as_text(const StatusJson& json, bool indented) {
  return json.dump(indented ? 2 : -1, ' ', false, StatusJson::error_handler_t::replace) + '\n';
}

}  // namespace

std::string status_json(const SwarmStatus& status, bool indented) {
  StatusJson json = {{"format_version", 1},
                     {"mission", status.mission},
                     {"time_s", status.time_s},
                     {"duration_s", status.duration_s}};
  for (const AgentStatus& agent : status.agents) {
    StatusJson entry = {
        {"name", agent.name},
        {"address", agent.address.empty() ? StatusJson() : StatusJson(agent.address)},
        {"answers", agent.report.has_value()},
        {"news_age_s", number_if(agent.news_age_s.has_value(), agent.news_age_s.value_or(0))},
        {"warnings", agent.warnings},
        {"mode", "silent"}};
    if (agent.report) add_report(status, *agent.report, entry);
    json["agents"].push_back(std::move(entry));
  }
  json["commands"] = order_list(status.orders);
  json["search"] = status.discoveries ? discoveries_json(*status.discoveries) : StatusJson();
  return as_text(json, indented);
}

std::string orders_json(const std::vector<OrderStatus>& orders) {
  return as_text({{"format_version", 1}, {"commands", order_list(orders)}}, /*indented=*/true);
}

}  // namespace ergoswarm
