"""GIMP with its whole interface, on a desktop where the tests can use it."""

import xcf
from gimp_session import VERSION, Gimp

# One grey behind transparency makes the preview's pixels predictable.
PREFERENCES = """
(check-updates no)
(transparency-type gray-only)
(color-profile-policy keep)
(save-session-info no)
"""
PREFERENCES_OF_VERSION = {
    2: '(theme "{Theme}")',
    3: '(theme-color-scheme {theme}) (show-welcome-dialog no) (config-version "99.0.0")',
}


class Session(Gimp):
    def __init__(self, desktop, folder, theme="dark", env=None):
        """Starting again in the same folder is a restart of the same GIMP."""
        self.desktop = desktop
        self.dialog = None
        (folder / "profile").mkdir(parents=True, exist_ok=True)
        (folder / "profile" / "gimprc").write_text(
            PREFERENCES + PREFERENCES_OF_VERSION[VERSION].format(theme=theme, Theme=theme.title()))
        super().__init__(folder, desktop.display, env)

    def remembered_files(self):
        return list(self.profile.glob({2: "boxblur/*", 3: "plug-in-settings/*boxblur*"}[VERSION]))

    def forget_values(self):
        for path in self.remembered_files():
            path.unlink()

    def open_layer(self, pixels, **properties):
        """Returns the ids of a new image and of its layer."""
        image = self.open(xcf.Image([xcf.Layer(pixels)], **properties))
        return image, self.layers(image)[0]

    def pixels(self, image):
        return self.read(image).layers[0].pixels

    def display(self, image):
        """Shows the image in GIMP's window, which gets the keyboard."""
        self.eval(f"(gimp-display-new {image}) (gimp-displays-flush)")
        return self.desktop.window(".* [0-9]+x[0-9]+ .*GIMP")
