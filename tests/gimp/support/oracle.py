"""The naive reference, told about alpha by the number of channels as GIMP's pixels imply it."""

import sys
from pathlib import Path

from samples import has_alpha, with_alpha

sys.path.insert(0, str(Path(__file__).parents[2] / "support"))
import reference  # noqa: E402

assert_close = reference.assert_close


def exact_and_tolerance(effect, pixels, **params):
    """Colours come as RGBA, so for a grey image they must be grey."""
    source = with_alpha(pixels) if effect == "shadow" or params.get("grow") else pixels
    if source.shape[2] < 3:
        params = {name: value[2:] if isinstance(value, tuple) else value
                  for name, value in params.items()}
    return reference.expected_and_tolerance(effect, source, alpha=has_alpha(source), **params)


def expected(effect, pixels, **params):
    return exact_and_tolerance(effect, pixels, **params)[0]


def check(result, effect, pixels, **params):
    assert_close(result, *exact_and_tolerance(effect, pixels, **params))


def check_canvas(shown, effect, pixels, **params):
    """The canvas always has alpha, and no colour where it is transparent."""
    exact, tolerance = exact_and_tolerance(effect, pixels, **params)
    if has_alpha(exact):
        tolerance = tolerance.copy()
        tolerance[shown[..., -1] == 0, :-1] = float("inf")
    assert_close(shown[..., :exact.shape[2]], exact, tolerance)


def check_own_shadow(shadow, caster, **params):
    """Both are xcf.Layers. The reference leaves a shadow in the open if it falls far enough."""
    offset_x, offset_y = params.pop("offset_x"), params.pop("offset_y")
    height, width = caster.pixels.shape[:2]
    reach = (shadow.pixels.shape[0] - height) // 2
    exact, tolerance = exact_and_tolerance(
        "shadow", caster.pixels, offset_x=width + 2 * reach, offset_y=0, **params)

    assert shadow.offset == (caster.offset[0] + offset_x - reach,
                             caster.offset[1] + offset_y - reach)
    assert_close(shadow.pixels, exact[:, width + reach:], tolerance[:, width + reach:])
