# Times one of R's functions for benchmarks/reference.py, and prints the best time in seconds.
# Usage: Rscript peers.R eqdist|disco REPEATS FILE, or Rscript peers.R manova REPEATS REPLICATIONS
arguments <- commandArgs(trailingOnly = TRUE)

if (arguments[1] == "manova") {
  work <- function() {
    for (scenario in list(c(3, 4), c(3, 9), c(4, 4), c(9, 4))) {
      groups <- gl(scenario[2], 15)
      for (i in seq_len(as.integer(arguments[3]))) {
        y <- matrix(rnorm(length(groups) * scenario[1]), ncol = scenario[1])
        summary(manova(y ~ groups), test = "Wilks")
      }
    }
  }
} else {
  library(energy)
  y <- as.matrix(read.table(arguments[3]))
  groups <- gl(3, nrow(y) / 3)
  work <- switch(arguments[1],
    eqdist = function() eqdist.etest(y, as.vector(table(groups)), R = 999),
    disco = function() disco(y, groups, R = 999)
  )
}

seconds <- replicate(as.integer(arguments[2]), {
  start <- Sys.time()
  work()
  as.numeric(Sys.time() - start, units = "secs")
})
cat(min(seconds), "\n")
