# The example's catch-rate model in R. Arguments: the peer, the records, and a file for the results.
arguments <- commandArgs(trailingOnly = TRUE)
records <- read.csv(arguments[2], colClasses = c(cell = "factor", region = "factor", vessel = "factor"))
fixed <- response ~ cell + region + region:lunar + region:lunar_advanced
package <- c(bam = "mgcv", lme4 = "lme4")[[arguments[1]]]
suppressMessages(library(package, character.only = TRUE))

if (package == "mgcv") {
  model <- update(fixed, . ~ . + s(vessel, bs = "re"))
  time <- system.time(fit <- bam(model, data = records, discrete = TRUE, method = "fREML"))
  sds <- c(sqrt(fit$sig2 / fit$sp * fit$smooth[[1]]$S.scale), sqrt(fit$sig2))
  vessels <- coef(fit)[fit$smooth[[1]]$first.para:fit$smooth[[1]]$last.para]
  fixed_part <- fitted(fit) - vessels[as.integer(records$vessel)]
} else {
  model <- update(fixed, . ~ . + (1 | vessel))
  # The derivative check after the fit is extra work that crabstock does not do either.
  time <- system.time(fit <- lmer(model, data = records, control = lmerControl(calc.derivs = FALSE)))
  sds <- as.data.frame(VarCorr(fit))$sdcor
  fixed_part <- predict(fit, re.form = NA)
}

numbers <- sprintf("%.12g", c(time[["elapsed"]], sds, fixed_part))
writeLines(c(as.character(packageVersion(package)), numbers), arguments[3])
