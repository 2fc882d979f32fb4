#include "ergoswarm/mission/load/geo/gdal.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <utility>
#include <vector>

#include <cpl_http.h>
#include <cpl_vsi_virtual.h>
#include <fmt/format.h>
#include <gdal_frmts.h>
#include <gdal_pam.h>
#include <ogrsf_frmts.h>

#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

// GDAL opens sidecars, such as masks and overviews, with any driver that it has. So those that
// follow references (VRT, WMS, the databases) are never registered.
void register_local_drivers() {
  for (const auto add :
       {GDALRegister_GTiff, GDALRegister_AAIGrid, GDALRegister_PNG, GDALRegister_JPEG,
        GDALRegister_PNM, GDALRegister_BMP, GDALRegister_MEM, RegisterOGRGeoJSON, RegisterOGRLIBKML,
        RegisterOGRGPX, RegisterOGRShape, RegisterOGRGeoPackage, RegisterOGRMEM}) {
    add();
  }
}

CPLHTTPResult* refuse_request(const char* /*url*/, CSLConstList /*options*/,
                              GDALProgressFunc /*progress*/, void* /*progress_data*/,
                              CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/,
                              void* /*data*/) {
  auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  result->pszErrBuf = CPLStrdup("the network is not used");
  return result;
}

// Puts an empty file system in the place of /vsicurl/, /vsis3/ and their like.
void remove_remote_file_systems() {
  // GDAL keeps a pointer to each prefix, and does not free the handlers that are replaced.
  static auto& prefixes = *new CPLStringList(VSIGetFileSystemsPrefixes());
  static auto& replaced = *new std::vector<VSIFilesystemHandler*>;
  constexpr auto kLocal = std::to_array<std::string_view>(
      {"/vsimem/", "/vsizip/", "/vsigzip/", "/vsitar/", "/vsisubfile/"});
  prefixes.AddString("/vsicurl?");

  VSIFilesystemPluginCallbacksStruct* empty = VSIAllocFilesystemPluginCallbacksStruct();
  empty->open = [](void*, const char*, const char*) -> void* { return nullptr; };
  empty->stat = [](void*, const char*, VSIStatBufL*, int) { return -1; };
  for (int i = 0; i < prefixes.size(); ++i) {
    if (std::ranges::find(kLocal, prefixes[i]) != kLocal.end()) continue;
    replaced.push_back(VSIFileManager::GetHandler(prefixes[i]));
    VSIInstallPluginHandler(prefixes[i], empty);
  }
  VSIFreeFilesystemPluginCallbacksStruct(empty);
}

Dataset open_dataset(const std::filesystem::path& file, unsigned kind, Drivers drivers,
                     std::initializer_list<const char*> options) {
  confine_gdal();
  const auto terminated = [](std::vector<const char*> list) {
    list.push_back(nullptr);
    return list;
  };
  CPLErrorReset();
  // Drivers take some relative names for addresses or for the data itself.
  Dataset dataset(GDALDataset::Open(std::filesystem::absolute(file).c_str(),
                                    kind | GDAL_OF_READONLY, terminated(drivers).data(),
                                    terminated(options).data()));
  if (!dataset) {
    fail_with_gdal_error(fmt::format("cannot be read as {}", fmt::join(drivers, " or ")));
  }
  CPLErrorReset();
  return dataset;
}

}  // namespace

void confine_gdal() {
  static std::once_flag once;
  std::call_once(once, [] {
    CPLSetErrorHandler([](CPLErr, CPLErrorNum, const char*) {});
    CPLHTTPSetFetchCallback(refuse_request, nullptr);
    remove_remote_file_systems();
    OSRSetPROJEnableNetwork(FALSE);
    // A picture laid on the ground is no outline.
    CPLSetConfigOption("LIBKML_READ_GROUND_OVERLAY", "NO");
    CPLSetConfigOption("LIBKML_EXTERNAL_STYLE", "NO");
    CPLSetConfigOption("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
    CPLSetConfigOption("SHAPE_RESTORE_SHX", "NO");
    register_local_drivers();
  });
}

void DatasetCloser::operator()(GDALDataset* dataset) const {
  // Otherwise statistics that were worked out would be saved beside the user's file.
  if (auto* with_sidecar = dynamic_cast<GDALPamDataset*>(dataset)) {
    with_sidecar->SetPamFlags(with_sidecar->GetPamFlags() | GPF_NOSAVE);
  }
  GDALClose(dataset);
}

Dataset open_raster(const std::filesystem::path& file, Drivers drivers,
                    std::initializer_list<const char*> options) {
  return open_dataset(file, GDAL_OF_RASTER, drivers, options);
}

Dataset open_vector(const std::filesystem::path& file, Drivers drivers) {
  return open_dataset(file, GDAL_OF_VECTOR, drivers, {});
}

void fail_with_gdal_error(std::string_view problem) {
  constexpr size_t kMostBytes = 300;
  std::string reason(clipped(CPLGetLastErrorMsg(), kMostBytes));
  // The name of a MemoryFile would mean nothing to the user.
  if (const size_t name = reason.find("/vsimem/"); name != std::string::npos) {
    reason.erase(name, reason.find(' ', name) - name);
  }
  // It may repeat any part of the file.
  std::ranges::replace_if(
      reason, [](char byte) { return byte < ' ' || byte > '~'; }, ' ');
  CPLErrorReset();
  throw BadInput(reason.empty() ? std::string(problem) : fmt::format("{} ({})", problem, reason));
}

void check_gdal(std::string_view problem) {
  if (CPLGetLastErrorType() >= CE_Failure) fail_with_gdal_error(problem);
}

std::string read_bytes(const std::filesystem::path& file, size_t most_bytes) {
  confine_gdal();
  CPLErrorReset();
  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> stream(
      VSIFOpenExL(file.c_str(), "rb", TRUE), VSIFCloseL);
  if (!stream) throw BadInput(fmt::format("cannot be read ({})", VSIGetLastErrorMsg()));
  std::string bytes;
  std::array<char, 65536> block{};
  while (const size_t size = VSIFReadL(block.data(), 1, block.size(), stream.get())) {
    bytes.append(block.data(), size);
    if (bytes.size() > most_bytes) {
      throw BadInput(fmt::format("too large; expected at most {} MB", most_bytes >> 20));
    }
  }
  check_gdal("cannot be read");
  return bytes;
}

MemoryFile::MemoryFile(std::string bytes, std::string_view extension) : bytes_(std::move(bytes)) {
  // No name is used twice, since GDAL remembers an archive's listing by its name.
  static std::atomic<std::uint64_t> made = 0;
  path_ = fmt::format("/vsimem/{}/file{}", ++made, extension);
  confine_gdal();
  VSIFCloseL(VSIFileFromMemBuffer(path_.c_str(), reinterpret_cast<GByte*>(bytes_.data()),
                                  bytes_.size(), FALSE));
}

MemoryFile::~MemoryFile() { VSIRmdirRecursive(path_.parent_path().c_str()); }

}  // namespace ergoswarm
