// How the core runs independent tasks. The bindings supply threads, progress and interrupts.
#pragma once

#include <cstddef>
#include <functional>

namespace accelife {

class Executor {
 public:
  using Work = std::function<void(std::size_t begin, std::size_t end)>;

  virtual ~Executor() = default;

  // Calls `work` on ranges that cover the tasks once, in any order and on any thread.
  virtual void run(std::size_t tasks, const Work& work) { work(0, tasks); }

  // The same for a few tasks that are known to be worth a thread each.
  virtual void run_side_by_side(std::size_t tasks, const Work& work) { work(0, tasks); }

  // Runs long tasks one after another on this thread. Each may call run() several times.
  virtual void run_in_turn(std::size_t tasks, const std::function<void(std::size_t task)>& work) {
    for (std::size_t task = 0; task < tasks; ++task) work(task);
  }

  // Throws if the user wants to stop. Long work calls it now and then, from any thread.
  virtual void poll() {}
};

// Runs the tasks of one task in place, and stops when the outer executor does.
class NestedExecutor final : public Executor {
 public:
  explicit NestedExecutor(Executor& outer) : outer_(outer) {}
  void poll() override { outer_.poll(); }

 private:
  Executor& outer_;
};

}  // namespace accelife
