# Writing a file so that it is either replaced whole or not at all.

#' Write beside a file, then rename the draft over it
#' @param content `raw` bytes, or another object to be saved as `saveRDS()` does.
#' @param path `character(1)`.
#' @param what `character(1)`: what the file holds, for a message.
#' @noRd
write_atomically <- function(content, path, what) {
  draft <- tempfile(".accelife-", dirname(path))
  on.exit(unlink(draft, expand = FALSE))
  reason <- NULL
  keep_reason <- function(condition) {
    reason <<- reason %||% conditionMessage(condition)
    tryInvokeRestart("muffleWarning")
  }
  # A full disk is only a warning, or shows only in the size.
  withCallingHandlers(warning = keep_reason, {
    tryCatch(
      if (is.raw(content)) writeBin(content, draft) else saveRDS(content, draft, compress = FALSE),
      error = keep_reason
    )
    whole <- is.null(reason) && (!is.raw(content) || isTRUE(file.size(draft) == length(content)))
    if (whole && file.exists(path)) Sys.chmod(draft, file.mode(path), use_umask = FALSE)
    done <- whole && file.rename(draft, path)
  })
  if (!done) {
    abort_input(
      "The ", what, " cannot be written to ", quoted(path), " (", reason %||% "it was cut short",
      "). Any file there is unchanged. Choose a folder that exists and has room."
    )
  }
}

#' Can a file be made or replaced? It is tried, since `file.access()` denies usable Windows shares.
#' @param path `character(1)`.
#' @noRd
can_write <- function(path) {
  opens <- function(name) {
    connection <- tryCatch(suppressWarnings(file(name, "ab")), error = function(condition) NULL)
    if (!is.null(connection)) close(connection)
    !is.null(connection)
  }
  trial <- tempfile(".accelife-", dirname(path))
  on.exit(unlink(trial, expand = FALSE))
  opens(trial) && (!file.exists(path) || opens(path))
}
