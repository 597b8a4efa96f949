// What must hold at every tested stress, and so is no bound on any one coefficient: a linear law's
// rate is positive, and a shape that follows stress stays within its family's bounds.
#pragma once

#include <vector>

#include "core/model/coding.h"

namespace accelife {

// The rows among which a predictor's factor is least and greatest, whatever its slopes are.
std::vector<std::size_t> extreme_rows(const Predictor& predictor, const Stresses& stresses);

class Walls {
 public:
  // Keeps pointers to both.
  void set(const Coding& coding, const Stresses& stresses);

  // From now on, shapes must also stay within their family's domain under these histories, in place
  // of any given before. It keeps a pointer to the stresses.
  void extend_to(const Stresses& stresses, std::initializer_list<std::size_t> histories);

  bool empty() const { return walls_.empty(); }

  // The room left at one row: a rate over that at the centre, or a difference in a shape's link.
  struct Slack {
    double room = kInfinity;
    std::size_t row = 0;
    int side = 0;  // -1 for a lower wall, 1 for an upper one
  };
  Slack least_slack(const Predictor& predictor, const Vector& working) const;
  bool enclose(const Vector& working) const;

  // Minus `height` times each wall's mean log slack. Infinite beyond a wall, even at height 0.
  double barrier(const Vector& working, double height) const;
  void add_barrier_derivatives(const Vector& working, double height, Expansion& total) const;

  // Where the box fixes all of a shape's slopes, its walls are bounds on its intercept.
  void narrow(Box& box) const;
  // Takes each shape this far inside its walls, as well as the box allows.
  void step_inside(Vector& working, const Box& box, double margin) const;

 private:
  struct Wall {
    const Predictor* predictor;
    int side;
    double level;
    const Stresses* stresses;
    std::vector<std::size_t> rows;
  };

  void add_ends(const Predictor& shape, Range range, const Stresses& stresses,
                const std::vector<std::size_t>& rows);
  double slack(const Wall& wall, const Vector& working, std::size_t row) const;
  // The intercepts that keep a shape within its walls, given its slopes.
  Range room_for_intercept(const Predictor& shape, Vector working) const;

  const Coding* coding_ = nullptr;
  const Stresses* stresses_ = nullptr;
  std::vector<Wall> walls_;
  std::size_t tested_ = 0;  // how many of them stand at the tested stresses
};

// A function with the walls' barrier added.
class BehindBarrier final : public Function {
 public:
  BehindBarrier(Function& inner, const Walls& walls, double height)
      : inner_(inner), walls_(walls), height_(height) {}

  double value(const Vector& working) override;
  void expand(const Vector& working, Expansion& result) override;

 private:
  Function& inner_;
  const Walls& walls_;
  double height_;
};

}  // namespace accelife
