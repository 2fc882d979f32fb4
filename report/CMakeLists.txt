ergoswarm_library(report . PUBLIC ergoswarm::mission_model PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
set_source_files_properties(recording.cpp PROPERTIES COMPILE_DEFINITIONS ERGOSWARM_VERSION="${PROJECT_VERSION}")

file(GLOB_RECURSE page_files CONFIGURE_DEPENDS page/*.js page/*.css page/*.html)
ergoswarm_embed(ergoswarm_report page_files ${page_files})
