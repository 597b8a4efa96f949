# Builds accelife afresh and times it beside its peers, through the public functions and on one
# thread unless a row says otherwise. Run it on an idle machine.
#
#   Rscript tools/benchmark.R                  every part
#   Rscript tools/benchmark.R study million    the parts named
#   Rscript tools/benchmark.R --installed      with the package that is installed already
#
# The exit status is 0 only if every row reaches its floor and the answers agree.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
setwd(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), ".."))
source("tools/setup.R")
bench <- new.env()
for (file in list.files("tools/benchmark", full.names = TRUE)) sys.source(file, bench)

parts <- c(
  "study", "tables", "grid", "one_fit", "bootstrap", "million", "unused_status", "loocv",
  "shapes", "formulas", "families", "counts", "profile", "calibrated", "forecast", "intervals",
  "bayes", "histories", "compound", "step", "plan", "plans", "schemes", "estimators", "one_shot",
  "degradation", "scaling", "memory", "reading", "loading"
)
arguments <- commandArgs(trailingOnly = TRUE)
chosen <- setdiff(arguments, "--installed")
if (!all(chosen %in% parts)) stop("The parts are ", toString(parts), ".", call. = FALSE)
if (length(chosen) == 0L) chosen <- parts
if (!"--installed" %in% arguments) {
  install_checkout(extra = c(
    callr = "3.0", if ("one_fit" %in% chosen) c(flexsurv = "2.0"),
    if ("bayes" %in% chosen) c(posterior = "1.0"),
    if (any(c("compound", "degradation") %in% chosen)) c(nlme = "3.1")
  ))
}

library(accelife)
options(accelife.progress = FALSE)
RcppParallel::setThreadOptions(1)
cat(R.version.string, ", kernel ", bench$kernel_in_use(), "\n\n", sep = "")
cat(sprintf("%-52s %9s %9s\n", "Work; peer", "accelife", "peer"))
met <- unlist(lapply(chosen, function(part) {
  set.seed(1)
  bench[[paste0("bench_", part)]]()
}))
quit(status = as.integer(!all(met)))
