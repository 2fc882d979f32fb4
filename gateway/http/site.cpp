#include "ergoswarm/gateway/http/site.h"

#include <array>
#include <string_view>

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <sodium.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/report/html/base64.h"
#include "ergoswarm/report/html/page.h"

namespace ergoswarm {

/// The contents of page/, built in by CMake.
std::map<std::string_view, std::string_view> gateway_page_files();

namespace {

// Empty if it has none that is fit for a header.
std::string origin_of(const std::string& address) {
  const size_t host = address.starts_with("https://") ? 8 : address.starts_with("http://") ? 7 : 0;
  const size_t end = address.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-:", host);
  return host > 0 && end > host && end < address.size() && address[end] == '/'
             ? address.substr(0, end)
             : "";
}

std::string digest_of(const std::string& text) {
  std::array<unsigned char, crypto_hash_sha256_BYTES> digest{};
  crypto_hash_sha256(digest.data(), reinterpret_cast<const unsigned char*>(text.data()),
                     text.size());
  return base64(std::string(digest.begin(), digest.end()));
}

}  // namespace

void check_tile_address(const std::string& tiles) {
  const auto has = [&](const char* part) { return tiles.find(part) != std::string::npos; };
  if (tiles.empty() || (!origin_of(tiles).empty() && has("{z}") && has("{x}") && has("{y}")))
    return;
  throw BadInput(
      fmt::format("--tiles: got '{}'; expected an address like https://HOST/{{z}}/{{x}}/{{y}}.png",
                  shown(tiles)));
}

Site make_site(const std::string& tiles) {
  Site site;
  nlohmann::json imports;
  for (const auto& folder : {page_files(), gateway_page_files()}) {
    for (const auto& [name, contents] : folder) {
      const std::string path = fmt::format("/page/{}", name);
      // With a charset, httplib leaves a script uncompressed, which is much quicker than its
      // Brotli.
      if (name.ends_with(".js")) {
        site.files[path] = {"application/javascript; charset=utf-8", std::string(contents)};
        imports["imports"][fmt::format("ergoswarm/{}", name)] = "." + path;
      }
      if (name.ends_with(".css"))
        site.files[path] = {"text/css; charset=utf-8", std::string(contents)};
    }
  }
  constexpr std::string_view kPlaceholder = "{{imports}}";
  std::string page(gateway_page_files().at("gateway.html"));
  page.replace(page.find(kPlaceholder), kPlaceholder.size(), imports.dump());
  site.files["/"] = {"text/html; charset=utf-8", page};
  site.policy = fmt::format(
      "default-src 'self'; script-src 'self' 'sha256-{}'; img-src 'self' data: {}; "
      "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
      digest_of(imports.dump()), origin_of(tiles));
  return site;
}

}  // namespace ergoswarm
