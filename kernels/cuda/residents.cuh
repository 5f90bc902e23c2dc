#pragma once

#include <memory>
#include <mutex>
#include <vector>

namespace nodeveil::gpu {

/// One GPU's copies of host data that never changes. A copy lasts as long as its original.
class Residents {
 public:
  /// The copy is made from `original` and `more`, unless the GPU has one.
  template <class Copy, class Original, class... More>
  std::shared_ptr<const Copy> copy_of(const std::shared_ptr<const Original>& original,
                                      const More&... more) {
    const std::scoped_lock lock(mutex_);
    std::erase_if(entries_, [](const Entry& entry) { return entry.original.expired(); });
    for (const Entry& entry : entries_) {
      if (entry.original.lock() == original)
        return std::static_pointer_cast<const Copy>(entry.copy);
    }
    auto copy = std::make_shared<const Copy>(*original, more...);
    entries_.push_back({original, copy});
    return copy;
  }

 private:
  struct Entry {
    std::weak_ptr<const void> original;
    std::shared_ptr<const void> copy;
  };

  std::mutex mutex_;
  std::vector<Entry> entries_;
};

}  // namespace nodeveil::gpu
