# Writes the values that the tests compare with, so that they need no R themselves.
# Needs car, emmeans, energy and jsonlite. From the project's root:
#     Rscript tests/stats/reference/generate.R
# Data: the course's own sets, and these from R's package datasets, whose help pages give their
# sources: mtcars (Motor Trend, 1974), airquality (New York State Department of Conservation and
# National Weather Service), state (U.S. Bureau of the Census, 1977), warpbreaks (Tippett, 1950)
# and ToothGrowth (Bliss, 1952).

suppressMessages({library(car); library(emmeans); library(energy); library(jsonlite)})
options(contrasts = c("contr.sum", "contr.poly"))
emm_options(msg.interaction = FALSE)
folder <- "tests/stats/reference"

borrowed <- list(
  mtcars = mtcars[c("mpg", "disp", "hp", "wt", "qsec", "cyl", "gear", "am")],
  airquality = airquality[1:5],
  state = data.frame(state.x77, division = state.division),
  warpbreaks = warpbreaks,
  ToothGrowth = ToothGrowth
)
for (name in names(borrowed)) {
  write.csv(borrowed[[name]], file.path(folder, paste0(name, ".csv")), row.names = FALSE)
}

complete_rows <- function(name, responses, factors, without = integer()) {
  home <- if (name %in% names(borrowed)) folder else "lehrmodul/data/datasets"
  data <- read.csv(file.path(home, paste0(name, ".csv")), encoding = "UTF-8")
  data <- na.omit(data[setdiff(seq_len(nrow(data)), without), c(responses, factors)])
  for (f in factors) data[[f]] <- factor(data[[f]], sort(unique(data[[f]]), method = "radix"))
  data
}

comparisons <- function(model, factor) {
  means <- emmeans(model, factor)
  adjusted <- sapply(c("none", "bonferroni", "holm", "tukey"), simplify = FALSE, function(adjust) {
    x <- summary(pairs(means, adjust = adjust), infer = TRUE, level = 0.9)
    list(difference = I(x$estimate), se = I(x$SE), t = I(x$t.ratio), pvalue = I(x$p.value),
         lower = I(x$lower.CL), upper = I(x$upper.CL))
  })
  list(means = summary(means)$emmean, pairs = adjusted)
}

one_way <- function(name, responses, group) {
  data <- complete_rows(name, responses, group)
  y <- as.matrix(data[responses])
  a <- data[[group]]
  fit <- manova(y ~ a)
  tests <- sapply(c("Wilks", "Pillai", "Hotelling-Lawley", "Roy"), simplify = FALSE, function(test) {
    unname(summary(fit, test = test)$stats[1, 2:6])
  })
  components <- lapply(c(0.3, 1, 1.5, 2), function(index) {
    x <- disco(y, a, index = index, R = 0)
    list(index = index, between = x$between, within = x$within, total = x$total,
         statistic = x$statistic)
  })
  first <- y[, 1]
  model <- lm(first ~ a)
  table <- anova(model)
  list(name = name, responses = responses, group = group, n = nrow(y), labels = levels(a),
       means = unname(rowsum(y, a) / as.vector(table(a))), covariance = unname(estVar(fit)),
       between = unname(summary(fit)$SS$a), within = unname(summary(fit)$SS$Residuals),
       eigenvalues = Re(as.vector(summary(fit)$Eigenvalues)),
       manova = setNames(tests, tolower(names(tests))), disco = components,
       anova = list(ss = table$`Sum Sq`, f = table$`F value`[1], pvalue = table$`Pr(>F)`[1]),
       comparisons = comparisons(model, "a"))
}

two_way <- function(name, response, factors, interaction, without = integer()) {
  data <- setNames(complete_rows(name, response, factors, without), c("y", "a", "b"))
  model <- lm(if (interaction) y ~ a * b else y ~ a + b, data)
  tables <- lapply(list(anova(model), Anova(model, type = 2), Anova(model, type = 3)[-1, ]),
                   function(x) list(df = x$Df, ss = x$`Sum Sq`, f = head(x$`F value`, -1),
                                    pvalue = head(x$`Pr(>F)`, -1)))
  effects <- dummy.coef(model)
  list(name = name, response = response, factors = factors, interaction = interaction,
       without = I(without), tables = tables, residuals = unname(head(residuals(model), 12)),
       mean = unname(effects[[1]]), effects_a = unname(effects$a), effects_b = unname(effects$b),
       effects_interaction = unname(effects$`a:b`),
       comparisons = list(a = comparisons(model, "a"), b = comparisons(model, "b")))
}

penguin_sizes <- c("bill_length_mm", "bill_depth_mm", "flipper_length_mm", "body_mass_g")
values <- list(
  versions = c(list(R = as.character(getRversion())),
               sapply(c("car", "emmeans", "energy"), function(p) as.character(packageVersion(p)),
                      simplify = FALSE)),
  one_way = list(
    one_way("iris", c("sepal_length", "sepal_width", "petal_length", "petal_width"), "species"),
    one_way("penguins", penguin_sizes, "species"),
    one_way("penguins", penguin_sizes, "sex"),
    one_way("therapy", c("dBDI", "dGLU"), "COND"),
    one_way("mtcars", c("mpg", "disp", "hp", "wt", "qsec"), "cyl"),
    one_way("airquality", c("Ozone", "Solar.R", "Wind", "Temp"), "Month"),
    one_way("state", c("Income", "Illiteracy", "Life.Exp"), "division")
  ),
  two_way = list(
    two_way("blocks", "response", c("treatment", "block"), FALSE),
    two_way("blocks", "response", c("treatment", "block"), FALSE, without = c(2, 11)),
    two_way("tyres", "km_per_litre", c("car", "tyre"), FALSE, without = 5),
    two_way("warpbreaks", "breaks", c("wool", "tension"), TRUE),
    two_way("ToothGrowth", "len", c("dose", "supp"), FALSE),
    two_way("mtcars", "mpg", c("cyl", "am"), TRUE),
    two_way("mtcars", "mpg", c("cyl", "gear"), FALSE),
    two_way("penguins", "body_mass_g", c("species", "sex"), TRUE),
    two_way("penguins", "bill_length_mm", c("species", "island"), FALSE)
  )
)
write_json(values, file.path(folder, "values.json"), auto_unbox = TRUE, digits = NA, pretty = TRUE)
