# Fits the path in a folder of raw arrays, writes its coefficients there, and prints the seconds and the megabytes.
suppressMessages(library(glmnet))
arguments <- commandArgs(trailingOnly = TRUE)
setwd(arguments[1])
numbers <- function(name) readBin(name, "double", file.size(name) / 8)
y <- numbers("y")
x <- if (file.exists("p")) {
  Matrix::sparseMatrix(i = numbers("i") + 1, p = numbers("p"), x = numbers("x"), dims = c(length(y), length(numbers("p")) - 1))
} else {
  matrix(numbers("x"), length(y))
}
lambda <- numbers("lambda")
work <- function(lambda) glmnet(x, y, lambda = lambda, standardize = FALSE, thresh = as.numeric(arguments[2]), maxit = 1e7)
invisible(work(lambda[1:2]))
peak <- function() as.numeric(gsub("\\D", "", grep("VmHWM", readLines("/proc/self/status"), value = TRUE))) / 1024
invisible(gc())
cat("5", file = "/proc/self/clear_refs")
before <- peak()
seconds <- system.time(fit <- work(lambda))[["elapsed"]]
megabytes <- peak() - before
writeBin(as.vector(as.matrix(fit$beta)), "w")
cat(seconds, megabytes)
