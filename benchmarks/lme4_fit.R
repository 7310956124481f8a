# The example's catch-rate model in lme4. Arguments: the records, and a file for the results.
suppressMessages(library(lme4))
files <- commandArgs(trailingOnly = TRUE)
records <- read.csv(files[1], colClasses = c(cell = "factor", region = "factor", vessel = "factor"))

seconds <- system.time(
  fit <- lmer(
    response ~ cell + region + region:lunar + region:lunar_advanced + (1 | vessel),
    data = records,
    # The derivative check after the fit is extra work that crabstock does not do either.
    control = lmerControl(calc.derivs = FALSE)
  )
)[["elapsed"]]

sds <- as.data.frame(VarCorr(fit))$sdcor
writeLines(
  c(as.character(packageVersion("lme4")), sprintf("%.12g", c(seconds, sds, predict(fit, re.form = NA)))),
  files[2]
)
