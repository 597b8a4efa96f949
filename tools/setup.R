# Installs the package and what it needs, with base R alone and no administrator's rights.
# The other scripts in this folder source it and run from the root of the checkout.

# Current RcppParallel and fs (which testthat needs) build their bundled libraries with CMake.
# These releases from CRAN's archive need only make.
releases_without_cmake <- c(RcppParallel = "5.1.10", fs = "1.6.6")

core_count <- function() {
  max(1L, parallel::detectCores(), na.rm = TRUE)
}

# Runs an R program such as "R" or "Rscript", and shows its output only if it fails.
run_r <- function(program, arguments) {
  log <- tempfile(fileext = ".log")
  status <- system2(file.path(R.home("bin"), program), shQuote(arguments), log, log)
  if (status != 0L) {
    writeLines(readLines(log), stderr())
    stop("`", paste(c(program, arguments), collapse = " "), "` failed: see above.", call. = FALSE)
  }
}

# The entries of DESCRIPTION's dependency fields, as least versions named by package.
declared_packages <- function(fields) {
  text <- read.dcf("DESCRIPTION", fields)
  entries <- trimws(unlist(strsplit(text[!is.na(text)], ",")))
  versions <- ifelse(grepl(">=", entries), gsub(".*>=|[[:space:])]", "", entries), "0.0")
  names(versions) <- sub("[[:space:](].*", "", entries)
  versions[!names(versions) %in% c("R", "")]
}

# Reads versions from disk, since a loaded package could not be replaced.
missing_packages <- function(versions) {
  is_present <- function(package, least) {
    nzchar(system.file(package = package)) && utils::packageVersion(package) >= least
  }
  unique(names(versions)[!as.logical(Map(is_present, names(versions), versions))])
}

# Puts a library first on the search path, for this process and those it starts.
prefer_library <- function(path) {
  .libPaths(c(path, .libPaths()))
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
}

# Installs go to the first writable library in R_LIBS or R_LIBS_USER, which R creates only when
# it can ask.
use_user_library <- function() {
  paths <- unlist(strsplit(Sys.getenv(c("R_LIBS", "R_LIBS_USER")), .Platform$path.sep))
  for (path in setdiff(path.expand(paths), c("", "NULL"))) {
    dir.create(path, recursive = TRUE, showWarnings = FALSE)
    # file.access() denies usable Windows shares.
    trial <- tempfile(tmpdir = path)
    if (dir.create(trial, showWarnings = FALSE)) {
      unlink(trial, recursive = TRUE)
      return(prefer_library(path))
    }
  }
  stop("No library is writable. Set R_LIBS_USER to a folder you can write to.", call. = FALSE)
}

use_cran_mirror <- function() {
  repositories <- getOption("repos")
  if (length(repositories) == 0L || "@CRAN@" %in% repositories) {
    utils::chooseCRANmirror(ind = 1L, local.only = TRUE)
  }
  options(timeout = max(600L, getOption("timeout")))
}

# A mirror without the archive is no reason to stop: the current release may still build.
install_archived <- function(package, version) {
  file <- sprintf("%s_%s.tar.gz", package, version)
  tarball <- file.path(tempdir(), file)
  for (source in utils::contrib.url(getOption("repos"), "source")) {
    url <- paste(source, "Archive", package, file, sep = "/")
    status <- tryCatch(
      utils::download.file(url, tarball, mode = "wb", quiet = TRUE),
      warning = function(condition) 1L,
      error = function(condition) 1L
    )
    if (status == 0L) {
      message("CMake is absent, so installing ", package, " ", version, ", which does without it.")
      return(run_r("R", c("CMD", "INSTALL", "-l", .libPaths()[1L], tarball)))
    }
  }
  message("CMake is absent, and the mirror has no ", file, ". Trying the current release.")
}

# Spares a source build the system libraries and tools that a bare machine lacks.
avoid_system_requirements <- function(packages, available) {
  if (nzchar(Sys.which("cmake"))) {
    Sys.setenv(USE_BUNDLED_LIBUV = "1")
  } else if (.Platform$pkgType == "source") {
    indirect <- unlist(tools::package_dependencies(packages, available, recursive = TRUE))
    releases <- releases_without_cmake[names(releases_without_cmake) %in% c(packages, indirect)]
    for (package in missing_packages(releases)) {
      install_archived(package, releases[[package]])
    }
  }
}

# Installs those of `versions` (least versions named by package) that are absent or too old.
install_missing <- function(versions) {
  packages <- missing_packages(versions)
  if (length(packages) == 0L) {
    return(invisible())
  }
  use_user_library()
  use_cran_mirror()
  message("Installing ", toString(packages), " into ", .libPaths()[1L], ".")
  message("Building them from source can take up to ten minutes.")
  avoid_system_requirements(packages, utils::available.packages())
  packages <- missing_packages(versions)
  # A quiet parallel install still shows the log of each failure; a quiet serial one does not.
  in_parallel <- length(packages) > 1L && core_count() > 1L
  if (length(packages) > 0L) {
    utils::install.packages(packages, .libPaths()[1L], Ncpus = core_count(), quiet = in_parallel)
  }
  failed <- missing_packages(versions)
  if (length(failed) > 0L) {
    stop(
      "Could not install ", toString(failed), ". The output above gives the cause: ",
      "most often no network, no C++ compiler, or no CMake.",
      call. = FALSE
    )
  }
}

# The tarball leaves out object files, so none that is stale or unoptimised can be linked, and
# nothing is written to the checkout.
build_tarball <- function(vignettes = FALSE) {
  folder <- tempfile("build")
  dir.create(folder)
  checkout <- setwd(folder)
  on.exit(setwd(checkout))
  flags <- c("--no-manual", "--no-resave-data", if (!vignettes) "--no-build-vignettes")
  run_r("R", c("CMD", "build", flags, checkout))
  list.files(folder, "\\.tar\\.gz$", full.names = TRUE)
}

# Installs a clean build of the checkout, after its dependencies and any `extra` packages. The
# sources and their objects are left in `folder`.
install_checkout <- function(extra = character(), vignettes = FALSE, folder = tempfile("sources")) {
  use_user_library()
  if (!nzchar(Sys.getenv("MAKEFLAGS"))) {
    Sys.setenv(MAKEFLAGS = paste0("-j", core_count()))
  }
  install_missing(c(declared_packages(c("Depends", "Imports", "LinkingTo")), extra))
  message("Compiling accelife into ", .libPaths()[1L], ".")
  utils::untar(build_tarball(vignettes), exdir = folder, tar = "internal")
  run_r("R", c("CMD", "INSTALL", "-l", .libPaths()[1L], file.path(folder, "accelife")))
}
