// The helpers behind parallel_for(). OpenMP's barriers wait for every thread, so one that has lost
// its core to another process stalls the rest. Here the caller waits only for tasks that have been
// taken, and sleeps while it does, which frees its core for them.

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "core/base/runtime.h"

namespace correspond {
namespace {

class Helpers {
 public:
  // Runs work(0) here, and work(1) to work(count) on any helpers that arrive before it returns.
  void share(int count, const std::function<void(int)>& work) {
    if (in_use_.exchange(true)) return work(0);
    {
      const std::lock_guard<std::mutex> lock(mutex_);
      hire(count);
      work_ = &work;
      seats_ = count;
      ++round_;
    }
    posted_.notify_all();
    work(0);
    {
      const std::lock_guard<std::mutex> lock(mutex_);
      seats_ = 0;
    }
    wait(finished_, [this] { return busy_ == 0; });
    in_use_ = false;
  }

  void dismiss() {
    if (in_use_.exchange(true)) return;
    {
      const std::lock_guard<std::mutex> lock(mutex_);
      dismissed_ = true;
    }
    posted_.notify_all();
    for (std::thread& thread : threads_) thread.join();
    threads_.clear();
    dismissed_ = false;
    in_use_ = false;
  }

 private:
  void hire(int count) {
    try {
      while (static_cast<int>(threads_.size()) < count) threads_.emplace_back([this] { serve(); });
    } catch (const std::system_error&) {
      // The work goes on with the threads that there are.
    }
  }

  void serve() {
    for (std::uint64_t seen = 0;;) {
      wait(posted_, [&] { return round_ != seen || dismissed_; });
      if (dismissed_) return;
      std::unique_lock<std::mutex> lock(mutex_);
      seen = round_;
      if (seats_ == 0) continue;
      const int seat = seats_--;
      const std::function<void(int)>& work = *work_;
      ++busy_;
      lock.unlock();
      work(seat);
      lock.lock();
      if (--busy_ == 0) finished_.notify_one();
    }
  }

  // Looks for a moment before sleeping, since waking takes longer than many a task.
  void wait(std::condition_variable& signal, const std::function<bool()>& ready) {
    const auto until = std::chrono::steady_clock::now() + std::chrono::microseconds(100);
    while (std::chrono::steady_clock::now() < until) {
      if (ready()) return;
    }
    std::unique_lock<std::mutex> lock(mutex_);
    signal.wait(lock, ready);
  }

  std::mutex mutex_;
  std::condition_variable posted_, finished_;
  const std::function<void(int)>* work_ = nullptr;
  std::vector<std::thread> threads_;
  int seats_ = 0;
  std::atomic<std::uint64_t> round_{0};
  std::atomic<int> busy_{0};
  std::atomic<bool> in_use_{false}, dismissed_{false};
};

// Never destroyed, as threads may sleep in it until the process ends.
Helpers& helpers() {
  static auto* const instance = new Helpers;
  return *instance;
}

}  // namespace

void stop_threads() { helpers().dismiss(); }

void parallel_for(const Runtime& runtime, Index count,
                  const std::function<void(Index, int)>& task) {
  std::atomic<Index> next{0};
  std::atomic<bool> stopped{false};
  std::exception_ptr failure;
  const auto work = [&](int worker) {
    try {
      for (Index index = next++; index < count && !stopped; index = next++) {
        task(index, worker);
        if (worker == 0) runtime.poll(static_cast<double>(index + 1) / static_cast<double>(count));
      }
    } catch (...) {
      if (!stopped.exchange(true)) failure = std::current_exception();
    }
  };
  if (runtime.threads > 1 && count > 1) {
    helpers().share(static_cast<int>(std::min<Index>(runtime.threads, count)) - 1, work);
  } else {
    work(0);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace correspond
