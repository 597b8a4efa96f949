# Where a study's chunks run: in this process, or on the workers of a future plan.

#' Choose where a job runs
#' @param job A job.
#' @return A `function` of the numbers of the next chunk and the last, which runs some from the next
#'   on and returns a `list` of their results in order.
#' @noRd
chunk_runner <- function(job) {
  # Nobody can have set a plan without loading future.
  if (isNamespaceLoaded("future") && !inherits(future::plan("next"), "sequential")) {
    return(future_runner(job))
  }
  function(first, last) list(run_chunk(first, job))
}

#' Run a job in rounds, with one future for each worker
#' @inheritParams chunk_runner
#' @noRd
future_runner <- function(job) {
  workers <- min(future::nbrOfWorkers(), 1000)
  rules <- users_rules(lapply(job$scenarios, function(scenario) scenario$source$truth$design))
  needs <- needs_of_functions(c(job$functions, job$derived, rules))
  task <- quote(.accelife$work(.accelife$chunks, .accelife$job, .accelife$crowd))
  crowd <- list(
    workers = workers, home = this_host(), cores = granted_threads(),
    kernel = getOption("accelife.kernel"), fastest = core_kernels()[1L]
  )
  launch <- function(chunks) {
    given <- list(work = work_on_chunks, chunks = chunks, job = job, crowd = crowd)
    future::future(
      task,
      substitute = FALSE, envir = baseenv(), globals = c(list(.accelife = given), needs$globals),
      packages = needs$packages, seed = NULL
    )
  }
  each <- 1
  function(first, last) {
    chunks <- seq(first, min(first + each * workers - 1, last))
    owner <- rep_len(seq_len(workers), length(chunks))
    started <- seconds_now()
    answers <- withCallingHandlers(
      lapply(lapply(split(chunks, owner), launch), future::value),
      FutureError = abort_worker_failed
    )
    crowd$hosts <<- vapply(answers, `[[`, "", "host")
    # A round grows until it dwarfs the wait for a worker, which in a queue may be minutes.
    busy <- max(vapply(answers, `[[`, 0, "seconds"), 1e-3)
    wanted <- max(2, 10 * (seconds_now() - started - busy))
    each <<- min(ceiling(each * min(wanted / busy, 100)), 1e4)
    unsplit(lapply(answers, `[[`, "chunks"), owner)
  }
}

#' Report a worker that died or cannot be reached
#' @param condition The `condition` that future raised.
#' @noRd
abort_worker_failed <- function(condition) {
  failure <- new_condition("accelife_worker_failed", "error", paste0(
    "A worker stopped before it had finished, perhaps for want of memory. Set `future::plan()` ",
    "anew and repeat the call, which resumes from its `checkpoint` if it has one. future said: ",
    conditionMessage(condition)
  ))
  class(failure) <- union(class(failure)[1:2], class(condition))
  stop(failure)
}

#' The global objects and attached packages that users' functions rely on
#' @param functions A `list` of functions and `NULL`s.
#' @noRd
needs_of_functions <- function(functions) {
  functions <- Filter(is.function, functions)
  # No reading of the code shows which methods it will reach.
  methods <- if (length(functions) > 0L) global_methods()
  needs <- lapply(functions, needs_of_function)
  # One may have nothing to do with the study. Without its needs, it fails only if it is reached.
  for (method in methods) {
    own <- tryCatch(needs_of_function(method), error = function(condition) NULL)
    if (utils::object.size(own) < 5e7) needs <- c(needs, list(own))
  }
  globals <- c(methods, unlist(lapply(unname(needs), `[[`, "globals"), recursive = FALSE))
  list(
    globals = globals[!duplicated(names(globals))],
    packages = unique(unlist(lapply(needs, `[[`, "packages")))
  )
}

#' The same for one function
#' @param fun A `function`.
#' @noRd
needs_of_function <- function(fun) {
  found <- future::getGlobalsAndPackages(quote(.fun), list2env(list(.fun = fun)))
  # A closure's own variables travel with it, and must not hide global ones of the same name.
  global <- intersect(names(found$globals), names(globalenv()))
  list(globals = mget(global, globalenv()), packages = found$packages)
}

#' The S3 methods in the global environment
#' @noRd
global_methods <- function() {
  is_method <- function(name) {
    is.function(globalenv()[[name]]) &&
      isTRUE(suppressWarnings(try(utils::isS3method(name, envir = globalenv()), silent = TRUE)))
  }
  mget(Filter(is_method, grep("^[^.]+[.].", names(globalenv()), value = TRUE)), globalenv())
}

#' What a worker does, on its share of the cores
#' @param chunks `numeric`: the chunks' numbers.
#' @inheritParams chunk_runner
#' @inheritParams worker_threads
#' @return A `list` of the `chunks`' results, the `seconds` that they took, and the `host`.
#' @noRd
work_on_chunks <- function(chunks, job, crowd) {
  threads <- Sys.getenv("RCPP_PARALLEL_NUM_THREADS", NA)
  # Kernels differ in their last digits.
  kernel <- crowd$kernel %||% if (crowd$fastest %in% core_kernels()) crowd$fastest
  before <- options(accelife.progress = FALSE, accelife.kernel = kernel)
  on.exit({
    options(before)
    Sys.unsetenv("RCPP_PARALLEL_NUM_THREADS")
    if (!is.na(threads)) Sys.setenv(RCPP_PARALLEL_NUM_THREADS = threads)
  })
  Sys.setenv(RCPP_PARALLEL_NUM_THREADS = worker_threads(crowd))
  started <- seconds_now()
  found <- lapply(chunks, run_chunk, job)
  list(chunks = found, seconds = seconds_now() - started, host = this_host())
}

#' A worker's threads: its machine's cores are divided among the workers there
#' @param crowd A `list` of the number of `workers`; the `home` host and the `cores` that the study
#'   may use there; the `kernel` that the user chose and the `fastest` there; and the workers'
#'   `hosts` in the last round, if there was one.
#' @noRd
worker_threads <- function(crowd) {
  # Within a future this is 1, whatever the machine has.
  before <- options(mc.cores = NULL)
  on.exit(options(before))
  host <- this_host()
  sharing <- if (host %in% crowd$hosts) sum(crowd$hosts == host) else crowd$workers
  cores <- if (host == crowd$home) crowd$cores else future::availableCores(methods = "system")
  min(max(cores %/% sharing, 1), granted_threads())
}

#' The threads that both the user and any scheduler allow this process
#' @noRd
granted_threads <- function() min(thread_count(), future::availableCores())

#' The name of this machine
#' @noRd
this_host <- function() Sys.info()[["nodename"]]
