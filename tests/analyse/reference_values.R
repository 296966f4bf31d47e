# Prints the values that test_command.py quotes. Run from the project's root.
options(digits = 10)
read <- function(name) read.csv(file.path("lehrmodul/data/datasets", paste0(name, ".csv")), na.strings = c("", "NA"), stringsAsFactors = TRUE)

penguins <- subset(read("penguins"), !is.na(body_mass_g))
fit <- manova(cbind(bill_length_mm, bill_depth_mm) ~ species, penguins)
print(summary(fit, test = "Wilks")$stats[1, ])
print(summary(fit, test = "Pillai")$stats[1, ])
print(p.adjust(apply(residuals(fit), 2, function(r) shapiro.test(r)$p.value), "holm"))
print(p.adjust(sapply(summary.aov(fit), function(table) table[1, 5]), "holm"))
print(with(penguins, pairwise.t.test(bill_depth_mm, species, "holm"))$p.value)
print(unlist(oneway.test(body_mass_g ~ species, penguins)[1:3]))
print(unlist(kruskal.test(body_mass_g ~ species, penguins)[1:3]))
print(unlist(car::leveneTest(body_mass_g ~ species, penguins)[1, ]))
print(as.matrix(car::Anova(lm(body_mass_g ~ species * sex, penguins))))

tyres <- read("tyres")
additive <- lm(km_per_litre ~ factor(tyre) + factor(car), tyres)
print(unlist(anova(additive, update(additive, ~ . + I(fitted(additive)^2)))[2, 5:6]))
