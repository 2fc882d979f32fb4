# Apart from the rest, as agents write checkpoints and recordings too.
ergoswarm_library(files files PUBLIC ergoswarm::mission_model PRIVATE fmt::fmt)
target_compile_definitions(ergoswarm_files PRIVATE ERGOSWARM_VERSION="${PROJECT_VERSION}")

if(ERGOSWARM_AGENT_ONLY)
  return()
endif()

ergoswarm_library(report . EXCEPT files PUBLIC ergoswarm::files PRIVATE fmt::fmt nlohmann_json::nlohmann_json)

file(GLOB_RECURSE page_files CONFIGURE_DEPENDS page/*.js page/*.css page/*.html)
ergoswarm_embed(ergoswarm_report page_files ${page_files})
