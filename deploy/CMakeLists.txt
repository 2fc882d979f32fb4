ergoswarm_library(deploy . PUBLIC ergoswarm::client ergoswarm::process ergoswarm::report PRIVATE fmt::fmt nlohmann_json::nlohmann_json spdlog::spdlog)
ergoswarm_embed(ergoswarm_deploy fleet_files ${CMAKE_CURRENT_SOURCE_DIR}/fleet/playbook.yaml
                ${CMAKE_CURRENT_SOURCE_DIR}/fleet/ergoswarm-agent@.service)
