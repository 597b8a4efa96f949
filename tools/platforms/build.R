# Builds tools/platforms/fits.cpp and the core, with any compiler.

# The lines that a command prints. It is an error if the command fails.
output_of <- function(command) {
  logs <- tempfile(c("output", "errors"))
  status <- system2(command[1L], shQuote(command[-1L]), logs[1L], logs[2L])
  if (status != 0L) {
    said <- c(utils::tail(readLines(logs[1L], warn = FALSE), 3L), readLines(logs[2L], warn = FALSE))
    stop(
      paste(c(said, paste(command[1L], "ended with status", status)), collapse = "\n"),
      call. = FALSE
    )
  }
  readLines(logs[1L])
}

# Builds write nothing to the checkout, and their paths are relative, so that ccache knows them.
enter_copy_of_sources <- function() {
  files <- c(
    "DESCRIPTION", "tools/platforms/fits.cpp", "src/Makevars.win", "src/Makevars.common",
    source_files("src/core", "\\.(cpp|h)$", ".")
  )
  copy <- tempfile("platforms")
  for (folder in unique(dirname(file.path(copy, files)))) {
    dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  }
  stopifnot(file.copy(files, file.path(copy, files)))
  setwd(copy)
}

# Compiles each unit of sources into `folder`, and returns the objects.
compile_units <- function(units, folder, compiler, optimised) {
  stems <- file.path(folder, tools::file_path_sans_ext(basename(names(units))))
  names(stems) <- names(units)
  cache <- if (nzchar(Sys.which("ccache"))) "ccache"
  findings <- check_with(names(units), function(name) {
    unit <- paste0(stems[[name]], c(".cpp", ".o"))
    writeLines(sprintf('#include "../%s"', units[[name]]), unit[1L])
    level <- if (optimised || startsWith(name, "src/core/isa/")) "-O2" else "-O0"
    flags <- c(compiler_flags(name), "-Werror", "-DNDEBUG", level)
    c(cache, compiler, flags, "-c", unit[1L], "-o", unit[2L])
  })
  if (length(findings) > 0L) stop(paste(findings, collapse = "\n"), call. = FALSE)
  paste0(stems, ".o")
}

# Returns the program's path. `objects` may name a src/ folder in which the core is built already.
build_driver <- function(folder, compiler, flags = NULL, optimised = FALSE, objects = NULL) {
  dir.create(folder)
  built <- list.files(file.path(objects, "core"), "\\.o$", recursive = TRUE, full.names = TRUE)
  units <- source_units(if (length(built) > 0L) "tools" else ".")
  compiled <- compile_units(units, folder, c(compiler, flags), optimised)
  program <- file.path(folder, "fits.exe")
  output_of(c(compiler, "-static", "-pthread", compiled, built, "-o", program))
  program
}
