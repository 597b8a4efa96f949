#!/usr/bin/env Rscript
# Fits small tests whose shapes follow stress, in every family and by every estimator, and holds
# each against a search from many starts in plain R. Run it from the package's root, with the
# package installed:
#
#   Rscript tools/hard-shapes.R [SAMPLES=2000] [FIRST=1]
#
# A fault is shown with its seed; do.call(alt_fit, shapes_case(seed)) repeats it.
library(accelife)
helpers <- new.env()
for (name in c("plain", "data", "shapes")) {
  sys.source(sprintf("tests/testthat/helper-%s.R", name), helpers)
}
sizes <- c(2000, 1)
given <- as.numeric(commandArgs(trailingOnly = TRUE))
sizes[seq_along(given)] <- given
seeds <- sizes[2] - 1 + seq_len(sizes[1])

cores <- if (.Platform$OS.type == "unix") 2L else 1L
found <- do.call(rbind, parallel::mclapply(seeds, mc.cores = cores, function(seed) {
  case <- helpers$shapes_case(seed)
  shape <- paste(case$dist, names(case$shapes))
  data.frame(seed, shape, outcome = helpers$judge_shapes(case))
}))
print(table(found$shape, found$outcome))
faults <- found[!found$outcome %in% c("optimum", "refused"), ]
for (kind in unique(faults$outcome)) {
  cat(kind, ": seeds ", toString(head(faults$seed[faults$outcome == kind], 30)), "\n", sep = "")
}
quit(status = as.integer(nrow(faults) > 0L))
