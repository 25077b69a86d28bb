# What needs no command.
to_json <- function(x) gsub("\n", " ", whamts:::to_json(x, tempdir()))
from_json <- function(text) {
  file <- tempfile()
  writeLines(enc2utf8(text), file, useBytes = TRUE)
  whamts:::from_json(file)
}
fails <- function(work, message) grepl(message, tryCatch({ work; "" }, error = conditionMessage))

stopifnot(
  to_json(list(ages = 6, fbarAges = 5, years = c(1990, 2000))) == '{"ages": 6, "fbarAges": [5], "years": [1990, 2000]}',
  to_json(list(a = list(estimate = 2, ages = 3), b = list(estimate = FALSE))) == '{"a": {"estimate": [2], "ages": [3]}, "b": {"estimate": false}}',
  to_json(list(estimate = list(1, 2:3))) == '{"estimate": [1, [2, 3]]}',
  to_json(list(deviations = c(year = "iid"))) == '{"deviations": {"year": "iid"}}',
  to_json(list(weight = c(a = 1, b = NA))) == '{"weight": [1, null]}',
  to_json(list(weight = matrix(1:4, 2))) == '{"weight": [[1, 3], [2, 4]]}',
  to_json(list(referencePoints = list(), a = NULL)) == '{"referencePoints": {}, "a": null}',
  to_json(list(name = "a \"b\"\\\n")) == '{"name": "a \\"b\\"\\\\\\u000a"}',
  to_json(list(data = "~/a.xlsx#b")) == sprintf('{"data": "%s/a.xlsx#b"}', path.expand("~")),
  to_json(list(catchOptions = list(f = 1, mohnsRho = 0.5))) == '{"catchOptions": {"f": [1], "mohnsRho": 0.5}}',
  to_json(list(catchOptions = list(interim = list(catch = c(a = 1))))) == '{"catchOptions": {"interim": {"catch": {"a": 1}}}}',
  to_json(list(knownSd = I(c(a = 1, b = 2)))) == '{"knownSd": [1, 2]}',
  to_json(list(projections = list(p = list(naturalMortality = "average")))) == '{"projections": {"p": {"naturalMortality": "average"}}}',
  fails(to_json(list(a = list(b = Inf))), "model\\$a\\$b is infinite"),
  fails(to_json(list(a = mean)), "must hold numbers")
)

set.seed(1)
numbers <- c(0.1, 1 / 3, 1e-300, exp(rnorm(200, 0, 20)))
stopifnot(
  all(abs(from_json(to_json(numbers)) / numbers - 1) < 4e-16),
  identical(
    from_json('{"a":[1,null,-2e-3],"b":[[1,2],[3,4]],"c":{"d":"\u00e5 \\"[1]\\"\\n\\u0041","e":true,"f":null},"g":[],"h":["x","y"],"i":[{"j":1}]}'),
    list(
      a = c(1, NA, -0.002), b = rbind(c(1, 2), c(3, 4)), c = list(d = "\u00e5 \"[1]\"\nA", e = TRUE, f = NA_real_),
      g = list(), h = c("x", "y"), i = list(list(j = 1))
    )
  ),
  fails(from_json('{"a":[1,'), "is damaged")
)

table <- tempfile()
writeLines(c("stock,tags,release,value", "NA,T,01,1"), table)
stopifnot(identical(as.list(whamts:::read_table(table)), list(stock = "NA", tags = "T", release = "01", value = 1L)))

options(whamts.command = "no/such/wham")
stopifnot(is.null(whamts::wham_command(required = FALSE)), fails(whamts::wham_command(), "no/such/wham"))
