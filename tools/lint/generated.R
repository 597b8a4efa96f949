# Checks that the generated files are what tools/document.R would write now.

generated_contents <- function(root) {
  help_pages <- file.path("man", list.files(file.path(root, "man"), "\\.Rd$"))
  exports <- c("R/RcppExports.R", "src/RcppExports.cpp")
  files <- c("NAMESPACE", exports, "src/Makevars.common", help_pages)
  files <- files[file.exists(file.path(root, files))]
  sapply(files, function(file) readLines(file.path(root, file)), simplify = FALSE)
}

# Always covers the whole package, on a copy.
check_generated <- function(paths) {
  copy <- tempfile("checkout")
  dir.create(copy)
  file.copy(list.files(), copy, recursive = TRUE)
  run_r("Rscript", file.path(copy, "tools", "document.R"))
  committed <- generated_contents(".")
  current <- generated_contents(copy)
  is_stale <- function(file) !identical(committed[[file]], current[[file]])
  stale <- Filter(is_stale, union(names(committed), names(current)))
  sprintf("%s is out of date. Run `Rscript tools/document.R`.", stale)
}
