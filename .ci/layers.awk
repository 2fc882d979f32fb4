# Holds #include lines to the table of layers: awk -f .ci/layers.awk .ci/layers.txt SOURCE...

function complain(text) {
  print FILENAME ":" FNR ": " text
  failed = 1
}

function layer_of(path) {
  while (!(path in layers) && sub(/\/[^\/]*$/, "", path)) continue
  return (path in layers) ? path : ""
}

FILENAME == ARGV[1] {
  if (!sub(/:$/, "", $1) || $1 ~ /^#/) next
  layers[$1]
  may[$1, $1]
  for (i = 2; i <= NF; i++) {
    if (!($i in layers)) complain($i " is not a layer above this line")
    for (lower in layers) if (($i, lower) in may) may[$1, lower]
  }
  next
}

FNR == 1 {
  layer = layer_of(FILENAME)
  if (layer == "") complain("this folder is not in " ARGV[1])
}

layer != "" && /^#include ["<]ergoswarm\// {
  header = substr($2, 12, length($2) - 12)
  if (!((layer, layer_of(header)) in may)) complain(layer " may not include " header)
  next
}

# A relative path would get round the table.
/^#include "/ && $2 !~ /^"ergoswarm\// && layer !~ /^(tests|bench)$/ {
  complain("spell this include from the root, as \"ergoswarm/...\"")
}

/^#include <yaml-cpp/ && layer != "mission/load" { complain("only mission/load reads YAML") }

/^#include <(asio|zmq)/ && layer !~ /^(transport\/(zmq|port)|tests)$/ {
  complain("only transport/zmq and transport/port use Asio and ZeroMQ")
}

/^#include <(asio|CLI|nlohmann\/json\.hpp)/ && FILENAME ~ /\.h$/ && layer != "tests" {
  complain("keep " $2 " out of headers: it is slow to compile")
}

/^namespace ergoswarm/ { space = $2 }

# The linker would silently give both types the destructor of one.
/^(class|struct) [A-Za-z]+ .*\{/ && FILENAME ~ /\.h$/ {
  if ((space, $2) in defined_in) complain($2 " is also defined in " defined_in[space, $2])
  defined_in[space, $2] = FILENAME
}

END { exit failed }
