file(GLOB schemas CONFIGURE_DEPENDS *.proto)
set(generated ${ERGOSWARM_INCLUDE_DIR}/ergoswarm/proto)
file(MAKE_DIRECTORY ${generated})
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/finds.h ${generated}/finds.h SYMBOLIC)

add_library(ergoswarm_proto STATIC)
add_library(ergoswarm::proto ALIAS ergoswarm_proto)
foreach(schema IN LISTS schemas)
  cmake_path(GET schema STEM name)
  add_custom_command(
    OUTPUT ${generated}/${name}.pb.cc ${generated}/${name}.pb.h
    COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out ${generated} ${schema}
    DEPENDS ${schemas})
  target_sources(ergoswarm_proto PRIVATE ${generated}/${name}.pb.cc)
endforeach()
target_compile_features(ergoswarm_proto PUBLIC cxx_std_20)
target_include_directories(ergoswarm_proto PUBLIC ${ERGOSWARM_INCLUDE_DIR})
target_link_libraries(ergoswarm_proto PUBLIC protobuf::libprotobuf-lite)
