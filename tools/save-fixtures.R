# Saves an example of each stored object and checkpoint, as fixtures of the installed package's
# format. Run it from the package's root:
#
#   Rscript tools/save-fixtures.R
#
# It adds the fixtures that are missing and replaces none, since later releases must open what a
# released format wrote. While a format is unreleased, delete its folder to write it afresh.
source("tools/seeded.R")

examples <- c(stored_examples(data_a), combined_examples())
folder <- sprintf("tests/testthat/fixtures/format-%d", examples$fit$format)
dir.create(folder, showWarnings = FALSE)
for (name in c(names(examples), names(checkpointed))) {
  file <- file.path(folder, paste0(name, ".rds"))
  if (file.exists(file)) next
  if (name %in% names(examples)) {
    saveRDS(examples[[name]], file)
  } else {
    stopifnot(is.null(checkpointed[[name]](file, interrupted = TRUE)))
  }
}
