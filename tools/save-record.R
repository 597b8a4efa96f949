# Writes the installed package's answers into the record of the release. Run it from the package's
# root:
#
#   Rscript tools/save-record.R            adds the entries that the record lacks
#   Rscript tools/save-record.R PATTERN    also rewrites those whose names match
#
# Rewrite an entry only if it was wrong, or if a refusal has become an answer, and say why in the
# commit. Add entries with the build of the release that they are to hold later ones to.
library(accelife)
for (name in c("plain", "data", "expect", "verdict", "record")) {
  source(sprintf("tests/testthat/helper-%s.R", name))
}
file <- "tests/testthat/fixtures/release-record.tsv"
record <- if (file.exists(file)) read_record(file)
answers <- unlist(lapply(all_dists, record_answers))
rewritten <- unlist(lapply(commandArgs(trailingOnly = TRUE), grep, names(answers), value = TRUE))
kept <- setdiff(intersect(names(answers), names(record)), rewritten)
answers[kept] <- record[kept]
writeLines(paste(names(answers), answers, sep = "\t"), file)
cat(length(answers) - length(kept), "entries written,", length(kept), "kept\n")
