#include "bind/threads.h"

#include <algorithm>
#include <chrono>
#include <exception>
#include <mutex>

#include "bind/convert.h"
#include "bind/parallel.h"

namespace accelife {
namespace {

using Clock = std::chrono::steady_clock;

constexpr double kWorthThreads = 3e-4;  // seconds of work still to do
constexpr double kBatchSeconds = 0.2;
constexpr double kShortWait = 0.005;
constexpr double kProgressAfter = 2;
constexpr std::size_t kSharesPerThread = 16;

std::atomic<int> main_thread_holds = 0;

int allowed_threads() {
  return main_thread_holds > 0 ? 1 : Rcpp::as<int>(package_function("thread_count")());
}

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

// RcppParallel's fallback backend swallows exceptions, so they are carried out by hand.
class Shares final : public RcppParallel::Worker {
 public:
  Shares(std::size_t begin, std::size_t end, std::size_t size, const Executor::Work& work,
         std::atomic<bool>& stopping, Executor& executor)
      : next_(begin),
        done_(begin),
        end_(end),
        size_(size),
        work_(work),
        stopping_(stopping),
        executor_(executor) {}

  void operator()(std::size_t /*first_thread*/, std::size_t /*last_thread*/) override {
    try {
      for (std::size_t begin = 0; !stopping_ && (begin = next_.fetch_add(size_)) < end_;) {
        work_(begin, std::min(begin + size_, end_));
        done_ += size_;
      }
      if (std::this_thread::get_id() == main_thread_) watch_others();
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
      stopping_ = true;
    }
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  // Only R's thread can see an interrupt, so it keeps looking while the others finish.
  void watch_others() {
    const Clock::time_point started = Clock::now();
    while (done_ < end_ && !stopping_) {
      if (seconds_since(started) < kShortWait) {
        std::this_thread::yield();
      } else {
        std::this_thread::sleep_for(std::chrono::microseconds(200));
        executor_.poll();
      }
    }
  }

  std::thread::id main_thread_ = std::this_thread::get_id();
  std::atomic<std::size_t> next_;
  std::atomic<std::size_t> done_;
  std::size_t end_;
  std::size_t size_;
  const Executor::Work& work_;
  std::atomic<bool>& stopping_;
  Executor& executor_;
  std::mutex mutex_;
  std::exception_ptr failure_;
};

}  // namespace

OnMainThread::OnMainThread() { ++main_thread_holds; }

OnMainThread::~OnMainThread() { --main_thread_holds; }

// A bar that is shown once work has run for a while, and closed however the work ends. Work within
// other work reports to that one's bar.
class Threads::Progress {
 public:
  explicit Progress(Threads& threads) : threads_(threads), outer_(threads.progress_) {
    if (outer_ == nullptr) threads.progress_ = this;
  }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() {
    if (outer_ != nullptr) outer_->passes_ += 1;
    threads_.progress_ = outer_;
    if (!update_.isNULL()) R_ToplevelExec(close, update_);
  }

  void show(std::size_t done, std::size_t tasks) {
    tasks_ = static_cast<double>(tasks);
    done_ = static_cast<double>(done);
    passes_ = 0;
    if (outer_ == nullptr) return draw(done_ / tasks_);
    // How many passes a task takes is not known, so each covers a share of what is left.
    const double within = 1 - std::pow(0.75, outer_->passes_ + done_ / tasks_);
    outer_->draw((outer_->done_ + within) / outer_->tasks_);
  }

 private:
  void draw(double share) {
    const double seconds = seconds_since(started_);
    if (seconds < kProgressAfter) return;
    if (update_.isNULL()) update_ = package_function("open_progress")(seconds);
    const Rcpp::Function update(update_);
    update(share);
  }

  static void close(void* update) {
    SEXP call = PROTECT(Rf_lang1(static_cast<SEXP>(update)));
    Rf_eval(call, R_BaseEnv);
    UNPROTECT(1);
  }

  Threads& threads_;
  Progress* outer_;
  Clock::time_point started_ = Clock::now();
  double tasks_ = 1;
  double done_ = 0;
  double passes_ = 0;  // of inner work, within the task in hand
  Rcpp::RObject update_;
};

void Threads::run_in_turn(std::size_t tasks, const std::function<void(std::size_t task)>& work) {
  Progress progress(*this);
  for (std::size_t task = 0; task < tasks; ++task) {
    poll();
    progress.show(task, tasks);
    work(task);
  }
}

void Threads::poll() {
  if (stopping_) throw Rcpp::internal::InterruptedException();
  if (std::this_thread::get_id() == main_thread_) Rcpp::checkUserInterrupt();
}

void Threads::run_batch(std::size_t begin, std::size_t end, int threads, const Work& work) {
  if (threads == 1) return work(begin, end);
  const std::size_t size = (end - begin) / (threads * kSharesPerThread) + 1;
  Shares shares(begin, end, size, work, stopping_, *this);
  RcppParallel::parallelFor(0, threads, shares, 1, threads);
  shares.rethrow();
}

void Threads::run_side_by_side(std::size_t tasks, const Work& work) {
  const auto threads = static_cast<std::size_t>(allowed_threads());
  run_batch(0, tasks, static_cast<int>(std::min(threads, tasks)), work);
}

// Batches grow until each takes a moment, between which R looks for an interrupt.
void Threads::run(std::size_t tasks, const Work& work) {
  Progress progress(*this);
  int threads = 1;
  bool asked = false;
  for (std::size_t done = 0, batch = 1; done < tasks;) {
    const std::size_t end = std::min(done + batch, tasks);
    const Clock::time_point batch_started = Clock::now();
    run_batch(done, end, threads, work);
    const double each =
        std::max(seconds_since(batch_started), 1e-7) / static_cast<double>(end - done);
    done = end;
    if (done == tasks) break;
    if (!asked && each * static_cast<double>(tasks - done) > kWorthThreads && tasks - done > 1) {
      threads = allowed_threads();
      asked = true;
    }
    const double affordable = std::min(kBatchSeconds / each, 64.0 * static_cast<double>(batch));
    batch = std::max<std::size_t>(static_cast<std::size_t>(affordable), threads);
    poll();
    progress.show(done, tasks);
  }
}

}  // namespace accelife
