# Flies a shortened demo with PROGRAM in an empty FOLDER.
file(REMOVE_RECURSE ${FOLDER})
file(MAKE_DIRECTORY ${FOLDER})
execute_process(COMMAND ${PROGRAM} demo --set duration=20 --set events=null
                WORKING_DIRECTORY ${FOLDER} COMMAND_ERROR_IS_FATAL ANY)

file(GLOB run ${FOLDER}/runs/*)
file(READ ${run}/summary.json summary)
string(JSON complete GET "${summary}" complete)
string(JSON heard GET "${summary}" agents 0 messages_heard)
if(NOT complete OR heard EQUAL 0 OR NOT EXISTS ${run}/report.html)
  message(FATAL_ERROR "Expected a report of a whole run in which agents talked:\n${summary}")
endif()
