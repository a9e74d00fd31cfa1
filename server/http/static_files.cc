#include "server/http/static_files.h"

#include <fstream>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "wire/percent.h"

namespace elbow {
namespace {

namespace fs = std::filesystem;

constexpr size_t kPieceBytes = size_t{128} << 10;

std::optional<fs::path> Locate(const fs::path& root, std::string_view url_path) {
  const std::string decoded = PercentDecoded(url_path);
  if (!decoded.starts_with('/') || decoded.find("/.") != std::string::npos ||
      decoded.find('\0') != std::string::npos) {
    return std::nullopt;
  }
  std::error_code error;
  const fs::path real_root = fs::canonical(root, error);
  if (error) return std::nullopt;
  fs::path file = real_root / fs::path(decoded).relative_path();
  if (fs::is_directory(file, error)) file /= "index.html";
  const fs::path real_file = fs::canonical(file, error);
  if (error || !fs::is_regular_file(real_file, error) ||
      *real_file.lexically_relative(real_root).begin() == "..") {
    return std::nullopt;
  }
  return file;
}

std::string ContentType(const fs::path& file) {
  static const auto* const types = new std::map<std::string, std::string>{
      {".css", "text/css; charset=utf-8"},
      {".html", "text/html; charset=utf-8"},
      {".ico", "image/x-icon"},
      {".jpg", "image/jpeg"},
      {".js", "text/javascript; charset=utf-8"},
      {".json", "application/json"},
      {".map", "application/json"},
      {".mjs", "text/javascript; charset=utf-8"},
      {".png", "image/png"},
      {".svg", "image/svg+xml"},
      {".txt", "text/plain; charset=utf-8"},
      {".wasm", "application/wasm"},
      {".webp", "image/webp"},
      {".woff2", "font/woff2"},
  };
  const auto found = types->find(file.extension().string());
  return found == types->end() ? "application/octet-stream" : found->second;
}

std::string ReadPiece(std::ifstream& file) {
  std::string piece(kPieceBytes, '\0');
  file.read(piece.data(), kPieceBytes);
  piece.resize(file.gcount());
  return piece;
}

// What sends the rest of the file; null at its end.
std::function<void()> Rest(const std::shared_ptr<std::ifstream>& file, HttpResponder& responder) {
  if (file->eof()) return nullptr;
  return [file, &responder] {
    const std::string piece = ReadPiece(*file);
    if (file->bad()) return responder.Close();
    responder.Continue(piece, Rest(file, responder));
  };
}

}  // namespace

bool ServeFile(const fs::path& root, std::string_view url_path, HttpResponder& responder,
               HttpHeaders headers) {
  const std::optional<fs::path> path = Locate(root, url_path);
  if (!path) return false;
  const auto file = std::make_shared<std::ifstream>(*path, std::ios::binary);
  if (!file->is_open()) return false;
  headers.emplace_back("Cache-Control", "no-cache");
  HttpResponse response{200, ContentType(*path), ReadPiece(*file), std::move(headers)};
  responder.Respond(std::move(response), Rest(file, responder));
  return true;
}

}  // namespace elbow
