"""How finely the model divides the config's size classes."""

import math
from statistics import median

from crabstock.config.growth import Moult
from crabstock.config.growth_values import with_numbers
from crabstock.config.parameters import model_parameters
from crabstock.config.settings import ModelSettings

MOST_CLASSES = 400


def parts_of_a_class(config: ModelSettings) -> int:
    return min(parts_needed(config), max(MOST_CLASSES // config.sizes.classes, 1))


def parts_needed(config: ModelSettings) -> int:
    """A jump of whole classes cannot be as even as a curve's increment unless they are no wider
    than β. A moult needs them no wider than its increment's SD."""
    if config.population.classes == "as_given":
        return 1
    sizes, widths = config.sizes, []
    parameters = model_parameters(config)
    starts = {p.name: p.start for p in parameters}
    least = {p.name: p.start if p.fixed else p.lower for p in parameters}
    for _, own in config.every_biology():
        if isinstance(moult := with_numbers(own, starts).growth, Moult):
            widths.append(_typical_sd_mm(moult, sizes.midpoints_mm))
        elif own.growth != "table":
            scale = own.growth.increment_scale_mm or math.inf
            widths.append(least[scale] if isinstance(scale, str) else scale)
    return max(math.ceil(sizes.width_mm / min(widths, default=math.inf) - 1e-9), 1)


def _typical_sd_mm(moult: Moult, sizes_mm: list[float]) -> float:
    if moult.postmoult_scale_mm:
        return math.sqrt(median(sizes_mm) * float(moult.postmoult_scale_mm))
    mean_mm = median(
        [mean for mean in map(moult.mean_increment_mm, sizes_mm) if mean > 0] or [math.inf]
    )
    return float(moult.increment_sd_mm or math.sqrt(mean_mm * float(moult.increment_scale_mm or 0)))
