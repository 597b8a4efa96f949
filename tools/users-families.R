# Fits six families, typed as papers print them, to seeded samples, and holds each fit against a
# search from many starts in plain R. It uses the installed package.
#
#   Rscript tools/users-families.R [SAMPLES] [FAMILY ...]     200 of each, by default
#
# The exit status is 0 only if every sample ends at the optimum or in a true classed condition.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
setwd(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), ".."))
helpers <- new.env()
for (name in c("plain", "data", "families")) {
  sys.source(sprintf("tests/testthat/helper-%s.R", name), helpers)
}

arguments <- commandArgs(trailingOnly = TRUE)
samples <- as.integer(c(arguments, 200L)[1L])
names <- if (length(arguments) > 1L) arguments[-1L] else names(helpers$paper_families)
sound <- vapply(names, function(name) {
  family <- helpers$paper_family(name)
  verdicts <- vapply(seq_len(samples), helpers$judge_paper_sample, "", name = name, family = family)
  counts <- table(verdicts)
  cat(name, ": ", paste(counts, names(counts), collapse = ", "), "\n", sep = "")
  wrong <- which(!verdicts %in% helpers$sound_verdicts)
  cat(sprintf("  seed %d: %s\n", wrong, verdicts[wrong]), sep = "")
  length(wrong) == 0L
}, NA)
quit(status = as.integer(!all(sound)))
