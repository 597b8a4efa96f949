# A compromise plan for several stresses. Its main levels serve the criterion. Its check levels
# complete a quadratic surface in the stresses, so that the test can show that any two interact, or
# that the law of one is curved.

# The main levels lean this far towards the D criterion, so that they estimate every coefficient.
compromise_spread <- 0.05

#' The number of coefficients of a quadratic surface in a task's stresses
#' @inheritParams plan_rules
#' @noRd
surface_terms <- function(task) choose(length(task$variable) + 2L, 2L)

#' The columns of a quadratic surface
#' @param position `numeric`: a matrix of positions in the cube.
#' @noRd
surface_columns <- function(position) {
  x <- cbind(1, 2 * position - 1)
  pairs <- which(upper.tri(diag(ncol(x)), diag = TRUE), arr.ind = TRUE)
  x[, pairs[, 1L], drop = FALSE] * x[, pairs[, 2L], drop = FALSE]
}

#' What sites tell about a quadratic surface that is added to the rate's law
#' @inheritParams site_information
#' @param main The sites of the main levels.
#' @inherit site_information return
#' @noRd
surface_information <- function(task, main) {
  chances <- site_chances(task)
  modest <- min(chances(main), 0.5)
  working <- site_information(task)
  terms <- seq_len(surface_terms(task))
  function(sites) {
    x <- surface_columns(sites$position)
    products <- x[, rep(terms, length(terms)), drop = FALSE] *
      x[, rep(terms, each = length(terms)), drop = FALSE]
    weight <- c(crossprod(working(sites), c(tcrossprod(task$rate_direction))))
    # Large samples would justify a level that hardly ever sees a failure. A check level has few
    # units, so it counts for little if they fail less often than at the mildest main level.
    weight <- weight / (1 + (modest / chances(sites))^4)
    # The ridge lets too few levels complete as much of the surface as they can.
    t(products * weight) + outer(c(diag(1e-7, length(terms))), weight)
  }
}

#' The main levels of a compromise, followed by check levels without positions
#' @inheritParams plan_rules
#' @return Sites, with `least`, `most` and `check`.
#' @noRd
main_sites <- function(task) {
  if (!task$proportional) {
    sites <- c(unplaced_sites(task), list(check = task$checks))
    main <- best_sites(task, take_sites(sites, !sites$check), compromise_spread)
    sites$position[!sites$check, ] <- main$position
    sites$share[!sites$check] <- main$share
    return(sites)
  }
  main <- best_sites(task, spread = compromise_spread)
  # A level that is all but in line with others adds nothing that a real test could show.
  known <- sum(svd(surface_columns(main$position))$d > 0.01)
  added <- max(surface_terms(task) - known, 1L)
  check <- rep(c(FALSE, TRUE), c(length(main$share), added))
  share <- c(main$share * (1 - task$middle), rep.int(task$middle / added, added))
  list(
    position = rbind(main$position, matrix(NA_real_, added, ncol(main$position))), share = share,
    # The surface needs the main levels too, so none may dwindle away.
    least = ifelse(check, share, pmin(task$middle / added, (1 - task$middle) / sum(!check) / 2)),
    most = ifelse(check, share, 1), rule = numeric(length(share)), check = check
  )
}

#' The sites of a compromise: main levels, then check levels, and then the main levels' shares again
#' @inheritParams plan_rules
#' @noRd
compromise_sites <- function(task) {
  sites <- main_sites(task)
  spare <- pmax(sites$share - sites$least, 0)
  if (any(spare > 0)) sites$share <- sites$least + spare * (1 - sum(sites$least)) / sum(spare)
  held <- replace(sites, c("least", "most"), list(sites$share))
  no_targets <- matrix(0, surface_terms(task), 0L)
  surface <- surface_information(task, take_sites(sites, !sites$check))
  sites$position <- search_sites(task, surface, no_targets, held)$position
  sites$share <- best_sites(task, sites, spread = 1e-4)$share
  sites
}
