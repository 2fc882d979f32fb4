# Debian's own Python, which is the one that sees Debian's packages.
add_test(NAME figures.Command COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/figures_test.py)
set_tests_properties(figures.Command PROPERTIES TIMEOUT 300
                     ENVIRONMENT "PYTHONPATH=${PROJECT_SOURCE_DIR}/bench;ERGOSWARM_BUILD=${PROJECT_BINARY_DIR}")
