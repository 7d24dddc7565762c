"""The pictures that the manual's effects are shown on."""

import numpy as np
from PIL import Image, ImageDraw

WIDTH, HEIGHT = 360, 240
OVERSAMPLING = 4
HORIZON = 0.3

Color = tuple[int, int, int]


class Street:
    """Draws in perspective, and keeps each pixel's distance beside its colour."""

    def __init__(self) -> None:
        size = (WIDTH * OVERSAMPLING, HEIGHT * OVERSAMPLING)
        rows = np.linspace(0, 1, size[1])
        sky = [np.interp(rows, (0, HORIZON), ends) for ends in ((30, 235), (45, 140), (110, 95))]
        self.color = Image.fromarray(np.uint8(np.stack(sky, -1)[:, None].repeat(size[0], 1)))
        self.depth = Image.new("L", size, 255)

    def project(self, x: float, y: float, distance: float) -> tuple[float, float]:
        """The eye is 1 above the ground, which comes into view at distance 1."""
        scale = (1 - HORIZON) * self.color.height / distance
        return self.color.width / 2 + x * scale, HORIZON * self.color.height + (1 - y) * scale

    def paint(self, corners: list[tuple[float, float, float]], color: Color) -> None:
        points = [self.project(*corner) for corner in corners]
        distance = np.mean([corner[2] for corner in corners])
        ImageDraw.Draw(self.color).polygon(points, color)
        ImageDraw.Draw(self.depth).polygon(points, round(255 * (1 - 1 / distance)))

    def wall(self, x: float, y: float, size: tuple[float, float], z: float, color: Color) -> None:
        right, top = x + size[0], y + size[1]
        self.paint([(x, y, z), (right, y, z), (right, top, z), (x, top, z)], color)

    def house(self, x: float, z: float, random: np.random.Generator) -> None:
        floors = int(random.integers(2, 5))
        top = 0.04 + 0.13 * floors
        walls = [(150, 84, 70), (84, 116, 140), (164, 140, 96), (96, 128, 96)]
        self.wall(x, 0, (0.4, top), z, walls[random.integers(len(walls))])
        self.paint([(x - 0.04, top, z), (x + 0.44, top, z), (x + 0.2, top + 0.16, z)], (70, 36, 44))
        for window in range(3 * floors):
            light = (255, 236, 170) if random.random() < 0.4 else (28, 32, 52)
            place = (x + 0.05 + 0.12 * (window % 3), 0.05 + 0.13 * (window // 3))
            self.wall(*place, (0.06, 0.08), z, light)


def street() -> tuple[Image.Image, Image.Image]:
    """Houses on a paved square at dusk, and their depth map."""
    scene = Street()
    scene.paint([(-900, 0, 900), (900, 0, 900), (900, 0, 40), (-900, 0, 40)], (70, 66, 82))
    for z in np.arange(39.75, 0.9, -0.25):
        for column in range(-int(5 * z) - 1, int(5 * z) + 1):
            left, right, far = column / 4, (column + 1) / 4, z + 0.25
            stone = (92, 86, 102) if (column + round(4 * z)) % 2 else (48, 46, 62)
            scene.paint([(left, 0, z), (right, 0, z), (right, 0, far), (left, 0, far)], stone)
    random = np.random.default_rng(3)
    for z in (9, 6, 4, 2.6, 1.7):
        for x in np.arange(-z, z, 0.8 + z / 30):
            scene.house(x + random.uniform(0, 0.25), z, random)
    scene.house(-0.75, 1.08, random)
    size = (WIDTH, HEIGHT)
    return scene.color.resize(size, Image.BOX), scene.depth.resize(size, Image.NEAREST)


def with_grain(picture: Image.Image) -> Image.Image:
    """As a camera takes it in poor light."""
    samples = np.asarray(picture)
    grain = np.random.default_rng(1).normal(0, 8, samples.shape)
    return Image.fromarray(np.clip(samples + grain, 0, 255).round().astype(np.uint8))


def with_lamps(picture: Image.Image) -> Image.Image:
    """At night, under two strings of small lamps."""
    night = picture.point(lambda level: round(0.7 * level))
    colors = [(255, 250, 225), (255, 225, 150), (215, 240, 255)]
    for string, (top, sag) in enumerate(((18, 40), (196, 26))):
        for lamp, x in enumerate(range(14 + 12 * string, WIDTH, 30)):
            y = top + sag * (1 - (2 * x / WIDTH - 1) ** 2)
            ImageDraw.Draw(night).ellipse((x - 1, y - 1, x + 1, y + 1), colors[lamp % len(colors)])
    return night


def cut_out() -> Image.Image:
    """A few shapes on transparency."""
    unit = OVERSAMPLING * 10
    picture = Image.new("RGBA", (WIDTH * OVERSAMPLING, HEIGHT * OVERSAMPLING))
    draw = ImageDraw.Draw(picture)
    draw.rounded_rectangle((4 * unit, 4 * unit, 17 * unit, 18 * unit), unit, (84, 140, 200))
    draw.ellipse((19 * unit, 5 * unit, 31 * unit, 17 * unit), None, (235, 150, 70), 3 * unit)
    return picture.resize((WIDTH, HEIGHT), Image.BOX)


def balloon() -> Image.Image:
    """A bright subject on transparency, to stand before the street."""
    unit = OVERSAMPLING * 10
    picture = Image.new("RGBA", (WIDTH * OVERSAMPLING, HEIGHT * OVERSAMPLING))
    draw = ImageDraw.Draw(picture)
    draw.line((20 * unit, 18 * unit, 19.4 * unit, 24 * unit), (235, 235, 235), unit // 6)
    draw.ellipse((14.5 * unit, 6 * unit, 25.5 * unit, 18.5 * unit), (255, 40, 30))
    draw.ellipse((16.8 * unit, 8.4 * unit, 18.4 * unit, 10.6 * unit), (255, 190, 180))
    return picture.resize((WIDTH, HEIGHT), Image.BOX)
