ergoswarm_library(gateway . PUBLIC ergoswarm::client ergoswarm::report
                  PRIVATE fmt::fmt nlohmann_json::nlohmann_json PkgConfig::httplib sodium::sodium)

file(GLOB_RECURSE page_files CONFIGURE_DEPENDS page/*.js page/*.css page/*.html)
ergoswarm_embed(ergoswarm_gateway gateway_page_files ${page_files})
