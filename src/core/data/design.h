// How a test is run: which units go to which stress history, and how they are watched.
#pragma once

#include <vector>

#include "core/data/sample.h"
#include "core/data/stopping_rule.h"

namespace accelife {

// Failures are found at these times. After the last, they are found at intervals of `period`, or
// as they happen if that is 0.
struct Inspections {
  std::vector<double> times;
  double period = 0;
};

// A distribution of censoring times: the chance of outlasting times[k] is exp(-cumhaz[k]).
struct EndDistribution {
  std::vector<double> times;
  std::vector<double> cumhaz;
};

// Units that share a history and a way of being watched.
struct Cohort {
  std::size_t history = 0;
  double units = 0;
  double entry = 0;
  StoppingRule stop = {};

  int inspections = -1;  // of the design's, if not negative
  // If not negative, each unit draws its end from this distribution, among the times from
  // `first_end` on.
  int end_distribution = -1;
  std::size_t first_end = 0;
};

struct Design {
  Stresses stresses;
  std::vector<Cohort> cohorts;  // those of one history are adjacent
  std::vector<Inspections> inspections;
  std::vector<EndDistribution> end_distributions;
  // Is every cohort declared to stop at a failure? A sample alone cannot show that.
  bool ends_at_failures = false;
  // For each history, the chance that a failure's mode is not found out. Empty if all are.
  std::vector<double> unknown_causes;
  // In a test of degradation, the rows to be read, in place of any cohort.
  Sample schedule;
};

// The design that a sample seems to have come from, whatever the order of its rows. A survivor
// keeps its censoring time; a failure draws a later one from the Kaplan-Meier estimate of their
// distribution (Davison and Hinkley, 1997, section 3.5). Histories must number the levels.
Design design_of(const Sample& sample);

// The share of each history's failures whose mode is not known. One without any has the sample's.
std::vector<double> shares_of_unknown_causes(const Sample& sample);

}  // namespace accelife
