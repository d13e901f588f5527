# Fits the path in a folder of raw arrays, writes its coefficients there, and prints the seconds that it took.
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
seconds <- system.time(fit <- work(lambda))[["elapsed"]]
writeBin(as.vector(as.matrix(fit$beta)), "w")
cat(seconds)
