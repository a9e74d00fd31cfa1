#include "client/command/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "client/formats/errors.h"
#include "client/formats/text.h"

namespace elbow::command {
namespace {

namespace fs = std::filesystem;

absl::Status SystemError(std::string_view verb, std::string_view name) {
  const int error = errno;
  return absl::ErrnoToStatus(error, fmt::format("cannot {} {}", verb, formats::Printable(name)));
}

bool WriteAll(int fd, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(fd, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

mode_t NewFileMode() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

// The file that a path names, even through a link to one that is not there yet.
fs::path FollowLinks(fs::path path) {
  constexpr int kMaxLinks = 40;
  for (int i = 0; i < kMaxLinks; ++i) {
    std::error_code not_a_link;
    const fs::path target = fs::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = path.parent_path() / target;
  }
  return path;
}

// `old` is null for a new file.
absl::Status Replace(const std::string& path, std::string_view bytes, const struct stat* old) {
  const fs::path target = FollowLinks(path);
  std::string temporary = target.parent_path() / ".elbow-XXXXXX";
  const int fd = mkstemp(temporary.data());
  if (fd < 0) return SystemError("write", path);
  const absl::Cleanup closer = [fd] { close(fd); };
  // Only root may give a file away, and for others it is no fault to become its owner.
  const bool owned = old == nullptr || fchown(fd, old->st_uid, old->st_gid) == 0 || errno == EPERM;
  if (owned && fchmod(fd, old != nullptr ? old->st_mode & 0777 : NewFileMode()) == 0 &&
      WriteAll(fd, bytes) && fsync(fd) == 0 && rename(temporary.c_str(), target.c_str()) == 0) {
    return absl::OkStatus();
  }
  absl::Status error = SystemError("write", path);
  unlink(temporary.c_str());
  return error;
}

}  // namespace

absl::StatusOr<std::string> ReadFile(const std::string& path) {
  const int fd = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY);
  if (fd < 0) return SystemError("read", InputName(path));
  const absl::Cleanup closer = [fd] { close(fd); };
  std::string bytes;
  std::array<char, 1 << 16> buffer;
  while (const ssize_t count = read(fd, buffer.data(), buffer.size())) {
    if (count < 0 && errno != EINTR) return SystemError("read", InputName(path));
    if (count > 0) bytes.append(buffer.data(), count);
    if (bytes.size() > formats::kMaxFileBytes) return formats::TooLarge(InputName(path));
  }
  return bytes;
}

absl::Status WriteFile(const std::string& path, std::string_view bytes) {
  if (path == "-") {
    return WriteAll(STDOUT_FILENO, bytes) ? absl::OkStatus()
                                          : SystemError("write", "standard output");
  }
  // Opening it first refuses what is read-only, which a rename would replace regardless.
  const int fd = open(path.c_str(), O_WRONLY);
  if (fd < 0) return errno == ENOENT ? Replace(path, bytes, nullptr) : SystemError("write", path);
  const absl::Cleanup closer = [fd] { close(fd); };
  struct stat old = {};
  if (fstat(fd, &old) == 0 && S_ISREG(old.st_mode)) return Replace(path, bytes, &old);
  return WriteAll(fd, bytes) ? absl::OkStatus() : SystemError("write", path);
}

bool SameFile(const std::string& a, const std::string& b) {
  std::error_code missing;
  return a != "-" && b != "-" && fs::equivalent(a, b, missing);
}

std::string InputName(const std::string& path) {
  return path == "-" ? "standard input" : formats::Printable(path);
}

}  // namespace elbow::command
