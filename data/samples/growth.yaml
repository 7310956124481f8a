# The `prepared` template's SIMULATED stock, with growth estimated from tags and sizes, and weight and
# maturity fitted to measured crabs.
extends: ../templates/prepared.yaml

data:
  tags: bundled:samples/tags.csv
  specimens: bundled:samples/specimens.csv

tags: {gear: commercial, crabs: caught}

biology:
  sexes:
    male:
      weight: fitted
      maturity: fitted
      growth: {asymptotic_size_mm: linf, rate_per_year: k, increment_scale_mm: beta}
