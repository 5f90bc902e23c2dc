#include "report/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <utility>

#include "ledger/ledger_mark.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil {

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (has_ledger_mark(path_ == "-" ? "/dev/stdout" : path_))
    throw Refusal(ErrorKind::file, name() + " is a ledger, and a ledger is never overwritten");
  struct stat found {};
  const bool exists = stat(path_.c_str(), &found) == 0;
  if (path_ == "-") {
    descriptor_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  } else if (exists && (!S_ISREG(found.st_mode) || path_.starts_with("/dev/std") ||
                        path_.starts_with("/dev/fd/"))) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  } else {
    require(!exists || access(path_.c_str(), W_OK) == 0);
    open_draft();
    if (exists && descriptor_ >= 0) fchmod(descriptor_, found.st_mode & 0777);
  }
  require(descriptor_ >= 0);
  stream_ = gzdopen(fcntl(descriptor_, F_DUPFD_CLOEXEC, 0), path_.ends_with(".gz") ? "wb" : "wbT");
  require(stream_ != nullptr);
}

/// A draft with no name vanishes even if the process is killed. Not every file system has them.
void OutputFile::open_draft() {
  namespace fs = std::filesystem;
  std::error_code ignored;
  fs::path target = fs::absolute(path_, ignored);
  for (int links = 0; links < 40 && fs::is_symlink(target, ignored); ++links) {
    target = target.parent_path() / fs::read_symlink(target, ignored);
  }
  target_ = target;
  draft_ = target.parent_path() / (".nodeveil-" + std::to_string(gettid()) + ".part");
  if (fs::exists("/proc/self/fd", ignored)) {
    descriptor_ = open(target.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  }
  if (descriptor_ >= 0) return;
  descriptor_ = open(draft_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
  draft_named_ = descriptor_ >= 0;
}

OutputFile& OutputFile::operator<<(std::string_view text) {
  pending_ += text;
  if (pending_.size() > (1U << 16)) flush();
  return *this;
}

void OutputFile::flush() {
  require(gzfwrite(pending_.data(), 1, pending_.size(), stream_) == pending_.size());
  pending_.clear();
}

void OutputFile::finish() {
  flush();
  require(gzclose(std::exchange(stream_, nullptr)) == Z_OK);
  if (target_.empty()) return;
  // Some file systems report a full disk only here.
  require(fdatasync(descriptor_) == 0 || errno == EINVAL);
  if (!draft_named_) {
    const std::string unnamed = "/proc/self/fd/" + std::to_string(descriptor_);
    require(linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, draft_.c_str(), AT_SYMLINK_FOLLOW) == 0);
    draft_named_ = true;
  }
  require(std::rename(draft_.c_str(), target_.c_str()) == 0);
  draft_named_ = false;
}

void OutputFile::discard() {
  if (stream_ != nullptr) gzclose(std::exchange(stream_, nullptr));
  if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
  if (std::exchange(draft_named_, false)) unlink(draft_.c_str());
}

void OutputFile::require(bool succeeded) {
  if (succeeded) return;
  const std::string cause = std::generic_category().message(errno);
  discard();
  throw Refusal(ErrorKind::file, name() + ": cannot write: " + cause);
}

}  // namespace nodeveil
