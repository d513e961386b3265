# gstat's side of the Scaling benchmark: Rscript kriging.R POINTS.csv OUT.bin
# It writes the clipped estimates and then their standard deviations, by rows from the top, as big-endian doubles.
suppressPackageStartupMessages(library(gstat))
paths <- commandArgs(trailingOnly = TRUE)
points <- transform(read.csv(paths[1]), above = as.numeric(count > 50))
centres <- (1:1000 - 0.5) / 10
cells <- expand.grid(x = centres, y = rev(centres))
seconds <- system.time(
  found <- krige(above ~ 1, ~ x + y, points, cells, vgm(0.2, "Sph", 10, 0.05), nmax = 32, debug.level = 0)
)
cat("kriged in", seconds[["elapsed"]], "\n")
writeBin(c(pmin(1, pmax(0, found$var1.pred)), sqrt(found$var1.var)), paths[2], endian = "big")
