# Measures the tables in ?`accelife-coverage`, with the installed package.
#
#   Rscript tools/coverage.R [methods] [calibrated] [forecasts] [compound] [schemes] [degradation]
#     [TESTS]
#
# Without a part it runs all six, in about 95 minutes on two cores. TESTS replaces the number of
# simulated tests in each setting.

library(accelife)
options(accelife.progress = FALSE)

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
folder <- file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "coverage")
for (shared in c("settings.R", "misses.R")) source(file.path(folder, shared))

given <- commandArgs(trailingOnly = TRUE)
counted <- grepl("^[0-9]+$", given)
parts <- c("methods", "calibrated", "forecasts", "compound", "schemes", "degradation")
if (!all(counted)) parts <- match.arg(given[!counted], parts, several.ok = TRUE)
for (part in parts) {
  measure <- source(file.path(folder, paste0(part, ".R")))$value
  do.call(measure, as.list(as.numeric(given[counted])))
}
