#include <atomic>
#include <cstdlib>
#include <thread>

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include "ergoswarm/mission/load/geo/gdal.h"
#include "ergoswarm/tests/mission/areas/area_files.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

// Counts the connections to a port on this machine, and closes each at once.
class LoopbackListener {
 public:
  LoopbackListener() : socket_(socket(AF_INET, SOCK_STREAM, 0)) {
    socklen_t size = sizeof address_;
    if (bind(socket_, address(), size) != 0 || getsockname(socket_, address(), &size) != 0 ||
        listen(socket_, 16) != 0) {
      throw std::runtime_error("cannot listen");
    }
    // A proxy would hide a request from it.
    setenv("no_proxy", "*", 1);
    server_ = std::thread([this] {
      for (int client = 0; (client = accept(socket_, nullptr, nullptr)) >= 0; close(client)) {
        ++connections_;
      }
    });
  }
  ~LoopbackListener() {
    shutdown(socket_, SHUT_RDWR);
    server_.join();
    close(socket_);
  }

  [[nodiscard]] std::string url(std::string_view name) const {
    return fmt::format("http://127.0.0.1:{}/{}", ntohs(address_.sin_port), name);
  }

  // Makes one of its own and waits for it to be closed, which shows that it counts.
  [[nodiscard]] int others_connections() {
    const int own = socket(AF_INET, SOCK_STREAM, 0);
    char none = 0;
    const bool served = connect(own, address(), sizeof address_) == 0 && read(own, &none, 1) == 0;
    close(own);
    return served ? connections_ - 1 : -1;
  }

 private:
  sockaddr* address() { return reinterpret_cast<sockaddr*>(&address_); }

  int socket_;
  sockaddr_in address_{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  std::atomic<int> connections_ = 0;
  std::thread server_;
};

TEST_F(AreaFiles, NoFileCausesAConnection) {
  LoopbackListener listener;
  // PROJ would fetch the grid for a shift of datum, if its user let it.
  setenv("PROJ_NETWORK_ENDPOINT", listener.url("grids").c_str(), 1);
  setenv("PROJ_NETWORK", "ON", 1);
  EXPECT_GT(area_m2(file("a.json", polygon(box(-100, 40, -99.99, 40.01)), "crs: NAD27")), 9e5);
  unsetenv("PROJ_NETWORK");

  const std::string links = fmt::format(
      "<NetworkLink><Link><href>{0}</href></Link></NetworkLink>"
      "<Placemark><styleUrl>{0}#s</styleUrl></Placemark>",
      listener.url("more.kml"));
  EXPECT_NEAR(area_m2(file("a.kml", kml(links + placemark(kFieldTuples)))), kFieldM2, 1);
  EXPECT_THAT(refusal(file("a.kml", kml(links))), HasSubstr("network links are not followed"));

  const std::string crs_link =
      fmt::format(R"("crs": {{"type": "link", "properties": {{"href": "{}", "type": "proj4"}}}}, )",
                  listener.url("crs"));
  EXPECT_THAT(refusal(file("a.json", collection({polygon(field())}, crs_link))),
              HasSubstr("links are not followed; set crs"));
  // Left to itself, GDAL would fetch that.
  EXPECT_NE(open_vector(folder_ / "a.json", {"GeoJSON"}), nullptr);
  EXPECT_THAT(refusal(fmt::format("{{file: a.json, crs: '{}'}}", listener.url("crs"))),
              HasSubstr("no known coordinate system"));

  const std::string remote = "/vsicurl/" + listener.url("a.tif");
  const std::string raster = fmt::format(
      R"(<VRTDataset rasterXSize="1" rasterYSize="1"><VRTRasterBand dataType="Byte" band="1">
      <SimpleSource><SourceFilename>{}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>)",
      remote);
  const std::string vector = fmt::format(
      R"(<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>{}</SrcDataSource></OGRVRTLayer>
      </OGRVRTDataSource>)",
      remote);
  for (const std::string& area :
       {file("a.tif", raster), file("a.gpkg", vector), file("a.json", listener.url("a.json")),
        fmt::format("{{file: '{}'}}", remote)}) {
    EXPECT_THAT(refusal(area), HasSubstr("area.file: ")) << area;
  }
  EXPECT_THROW(std::ignore = open_raster(folder_ / "a.tif", {"VRT"}), BadInput);
  for (const std::string& path :
       {remote, "/vsicurl_streaming/" + listener.url("a.tif"),
        "/vsicurl?url=" + listener.url("a.tif"), "/vsizip/" + remote + ".zip/a.tif"}) {
    EXPECT_THROW(std::ignore = open_raster(path, {"GTiff"}), BadInput) << path;
  }
  EXPECT_EQ(listener.others_connections(), 0);
}

}  // namespace
}  // namespace ergoswarm
