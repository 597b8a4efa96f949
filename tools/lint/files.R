# Finds the files to check and spreads them over the cores.

# The hand-written files in `folders` that match `pattern` and lie under one of `paths`.
source_files <- function(folders, pattern, paths) {
  files <- list.files(folders, pattern, recursive = TRUE, full.names = TRUE)
  prefixes <- paste0(normalizePath(paths, "/"), "/")
  is_under <- function(file) any(startsWith(paste0(normalizePath(file, "/"), "/"), prefixes))
  Filter(is_under, files[!startsWith(basename(files), "RcppExports.")])
}

# Calls `check` on each file, and joins the lines it returns. Where there are many, a process for
# each would cost more than the check, so they are shared out beforehand.
check_each <- function(files, check) {
  cores <- if (.Platform$OS.type == "unix") core_count() else 1L
  check_one <- function(file) {
    tryCatch(as.character(check(file)), error = function(error) paste0(file, ": ", error))
  }
  many <- length(files) > 50L
  findings <- parallel::mclapply(files, check_one, mc.cores = cores, mc.preschedule = many)
  died <- vapply(findings, is.null, NA)
  c(unlist(findings), sprintf("%s: the check ended without a result.", files[died]))
}
