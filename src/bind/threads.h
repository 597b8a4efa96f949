// The Executor of a call from R: RcppParallel's threads, interrupts and a progress bar.
#pragma once

#include <atomic>
#include <thread>

#include "bind/r.h"
#include "core/numeric/executor.h"

namespace accelife {

// While one exists, all work stays on R's thread, and so may call R.
class OnMainThread {
 public:
  OnMainThread();
  OnMainThread(const OnMainThread&) = delete;
  OnMainThread& operator=(const OnMainThread&) = delete;
  ~OnMainThread();
};

// Make it on R's thread. Work on other threads may not call R.
class Threads final : public Executor {
 public:
  void run(std::size_t tasks, const Work& work) override;
  void run_side_by_side(std::size_t tasks, const Work& work) override;
  void run_in_turn(std::size_t tasks, const std::function<void(std::size_t task)>& work) override;
  void poll() override;

 private:
  class Progress;

  void run_batch(std::size_t begin, std::size_t end, int threads, const Work& work);

  std::thread::id main_thread_ = std::this_thread::get_id();
  std::atomic<bool> stopping_ = false;
  Progress* progress_ = nullptr;  // of the outermost work in hand
};

}  // namespace accelife
