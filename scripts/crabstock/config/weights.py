"""What a crab can weigh."""

DENSITY_G_PER_MM3 = 4e-6, 4e-3
"""Weight over size cubed. A fish has about 1e-5, a swimming crab 1e-4 and a king crab 1e-3."""


def weight_doubt(weight_g: float, size_mm: float) -> str:
    """Words for a weight that is impossible at a size, or none."""
    lightest, heaviest = (density * size_mm**3 for density in DENSITY_G_PER_MM3)
    if lightest <= weight_g <= heaviest:
        return ""
    return f"a crab of {size_mm:g} mm weighs {weight_g:,.3g} g, which no crab does"
